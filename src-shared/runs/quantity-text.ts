import type { Quantities, Quantity, Thermometry } from '../contract/physics.ts';
import { significant } from '../display.ts';
import { roundToError } from '../number-text.ts';
import { formatSites } from '../physics/sites.ts';

export const ENTROPY_UNITS = ['nats', 'bits'] as const;
export type EntropyUnit = (typeof ENTROPY_UNITS)[number];

export function inUnit({ value, error }: Quantity, unit: EntropyUnit = 'nats'): Quantity {
  const size = unit === 'bits' ? Math.LN2 : 1;
  return { value: value / size, error: error === null ? null : error / size };
}

/** With no more digits than the error supports. One that has none keeps `digits`. */
export function quantityText(
  { value, error }: { value: number; error?: number | null },
  digits = 9,
): string {
  if (!error || error < 1e-12) return significant(Math.abs(value) < 1e-12 ? 0 : value, digits);
  const rounded = roundToError(value, error);
  return `${rounded.value} ± ${rounded.error}`;
}

export function betaText({ beta, betaError, unbounded, bound }: Thermometry): string {
  if (bound !== undefined) return `β ${beta < 0 ? '<' : '>'} ${significant(bound, 2)}, at 95%`;
  return unbounded
    ? `β → ${beta < 0 ? '−' : ''}∞`
    : `β = ${quantityText({ value: beta, error: betaError })}`;
}

/** The measured β, followed by T where that has a useful error bar. */
export function thermometryText(thermometry: Thermometry): string {
  return [betaText(thermometry), temperatureText(thermometry)].filter(Boolean).join(', ');
}

/** Null where β is within three errors of 0, since T then has no useful error bar. */
export function temperatureText({ beta, betaError, unbounded, bound }: Thermometry): string | null {
  if (unbounded || bound !== undefined || !(Math.abs(beta) > 3 * (betaError ?? 0))) return null;
  return `T = ${quantityText({ value: 1 / beta, error: betaError && betaError / beta ** 2 })}`;
}

export interface QuantityRow {
  name: string;
  label: string;
  /** Set for an entropy. */
  unit: EntropyUnit | null;
  fit: Quantity | null;
  direct: Quantity | null;
}

/** As a table shows them. */
export function quantityRows(found: Quantities, unit: EntropyUnit): QuantityRow[] {
  const sides = found.mutualInformation?.between.map(formatSites).join(' : ');
  const labels = {
    energy: 'Energy',
    entropy: 'Entropy',
    renyi2: 'Rényi-2 entropy',
    purity: 'Purity',
    mutualInformation: `Mutual information, ${sides}`,
    concurrence: 'Concurrence',
    fidelity: 'Fidelity',
  };
  return (Object.keys(labels) as (keyof typeof labels)[]).flatMap((name) => {
    const direct = name === 'purity' || name === 'renyi2' ? found.direct?.[name] : null;
    const scaled = (own: Quantity | null | undefined): Quantity | null =>
      own && isEntropy(name) ? inUnit(own, unit) : (own ?? null);
    return found[name]
      ? [
          {
            name,
            label: labels[name],
            unit: isEntropy(name) ? unit : null,
            fit: scaled(found[name]),
            direct: scaled(direct),
          },
        ]
      : [];
  });
}

/** −ln p, where the level is measured well enough for that to have an error bar, and lies above a fit's tolerance. */
export function entanglementEnergy({ value, error }: Quantity): Quantity | null {
  return value > Math.max(2 * (error ?? 0), 1e-9)
    ? { value: -Math.log(value), error: error && error / value }
    : null;
}

/** `thorough` is how this host asks for what is costly. */
export function quantityNotes(
  { omitted, notes, entropy, renyi2 }: Quantities,
  thorough: string,
): string[] {
  const corrected = [entropy, renyi2].some(
    (own) => own?.bias && Math.abs(own.bias) > 0.2 * (own.error ?? 0),
  );
  return [
    ...(corrected
      ? [
          'Noise in the fitted values lowers an entropy and raises a purity. That bias is taken off.',
        ]
      : []),
    ...notes,
    ...omitted.map(
      ({ name, reason, costly }) => `No ${name}: ${reason}.${costly ? ` ${thorough}` : ''}`,
    ),
  ];
}

export function isEntropy(measure: string): boolean {
  return ['entropy', 'renyi2', 'directRenyi2', 'mutualInformation'].includes(measure);
}
