import type { Quantities } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { betaText, quantityText, temperatureText } from './quantity-text.ts';
import { isSuccess } from './status.ts';

/** Up to this size, the quantities come in a moment. */
const MAX_QUBITS_UNASKED = 6;

const storedOf = ({ setup, result }: RunDetail): Quantities | undefined =>
  setup.quantities?.sites ? undefined : result?.quantities;

/** Whether those of the whole state are worth computing without being asked for. */
export function wantsQuantities(run: RunDetail): boolean {
  return isSuccess(run.status) && !storedOf(run) && (run.qubits ?? Infinity) <= MAX_QUBITS_UNASKED;
}

/** What a run leads with, as names and texts. Without `computed`, from what it holds. */
export function mainQuantities(
  run: RunDetail,
  computed?: Quantities,
): [name: string, text: string][] {
  const { result, status } = run;
  if (!result) return [];
  const { thermometry } = result;
  const found = storedOf(run) ?? computed;
  const quantities = {
    Energy:
      status === 'boundary'
        ? null
        : (found?.energy ?? { value: result.energy, error: result.energyError }),
    'Entropy (nats)': found?.entropy ?? { value: result.entropy, error: result.entropyError },
    Purity: found?.purity,
    Concurrence: found?.concurrence,
  };
  return [
    ['Measured β', thermometry && betaText(thermometry).replace(/^β (= )?/, '')],
    ['Temperature', thermometry && temperatureText(thermometry)?.replace('T = ', '')],
    ...Object.entries(quantities).map(([name, own]) => [name, own && quantityText(own, 7)]),
  ].flatMap(([name, text]) => (name && text ? [[name, text] as [string, string]] : []));
}
