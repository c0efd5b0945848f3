import type { CountsData, Outcomes } from '../../../src-shared/contract/data.ts';

/** Sorted, so that the order of a file's rows cannot change a sum's last digit. */
export function pooledOutcomes(parts: readonly Outcomes[]): Outcomes {
  const totals = new Map<string, number>();
  for (const { outcomes, counts } of parts)
    outcomes.forEach((bits, k) => totals.set(bits, (totals.get(bits) ?? 0) + counts[k]));
  const outcomes = [...totals.keys()].sort();
  return { outcomes, counts: outcomes.map((bits) => totals.get(bits) ?? 0) };
}

/** One setting for each distinct basis. */
export function pooledSettings(settings: CountsData['settings']): CountsData['settings'] {
  const byBasis = Map.groupBy(settings, ({ basis }) => basis);
  return [...byBasis.keys()]
    .sort()
    .map((basis) => ({ basis, ...pooledOutcomes(byBasis.get(basis) ?? []) }));
}

/** Blocks stay apart. */
export function pooledCounts(
  qubits: number,
  settings: CountsData['settings'],
  block: number | undefined,
): CountsData {
  if (!block) return { kind: 'counts', qubits, settings: pooledSettings(settings) };
  return {
    kind: 'counts',
    qubits,
    block,
    settings: settings.map((own) => ({ basis: own.basis, ...pooledOutcomes([own]) })),
  };
}
