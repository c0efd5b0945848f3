import type { Quantities } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { hasFittedCurves } from './blocks.ts';
import { quantityText } from './quantity-text.ts';
import { isSuccess } from './status.ts';

/** Up to this size, the quantities come in a moment. */
const MAX_QUBITS_UNASKED = 6;

const storedOf = ({ setup, result }: RunDetail): Quantities | undefined =>
  setup.quantities?.sites ? undefined : result?.quantities;

/** Whether those of the whole state are worth computing without being asked for. */
export function wantsQuantities(run: RunDetail): boolean {
  const isSmall = (run.qubits ?? Infinity) <= MAX_QUBITS_UNASKED;
  return isSuccess(run.status) && isSmall && !storedOf(run) && !hasFittedCurves(run);
}

/**
 * A fit's own energy and entropy hold a bias from the noise in the data, which the `quantities` job takes off.
 * People are shown only the corrected values, so those of a noisy run are missing until they are computed.
 */
export function lacksQuantities(run: RunDetail, computed?: Quantities): boolean {
  return run.data.hasErrors && !hasFittedCurves(run) && !(storedOf(run) ?? computed);
}

/** The main quantities of a run's state, as names and texts. */
export function mainQuantities(
  run: RunDetail,
  computed?: Quantities,
): [name: string, text: string][] {
  const { result, status } = run;
  if (!result || lacksQuantities(run, computed)) return [];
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
  return Object.entries(quantities).flatMap(([name, quantity]): [string, string][] =>
    quantity ? [[name, quantityText(quantity, 7)]] : [],
  );
}
