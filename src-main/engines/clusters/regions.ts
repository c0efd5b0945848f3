import type { Line } from '../../../src-shared/physics/engine-choice.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';

/** ln Z ≈ Σ weight · ln Z(the strings that lie inside `sites`). */
export interface Region {
  sites: number[];
  weight: number;
}

/** Whether windows of this width would be the whole system, or meet themselves round a ring. */
export function coversWhole({ ring, reach }: Line, qubits: number, width: number): boolean {
  return width >= qubits || (ring && width > qubits - reach + 1);
}

/**
 * A window from each site, less each overlap of neighbours. `widths` has one for all, or one for the
 * window from each site; a window inside another is dropped.
 */
export function windowRegions(line: Line, qubits: number, widths: readonly number[]): Region[] {
  const run = (first: number, end: number): number[] =>
    Array.from({ length: end - first }, (_, k) => (first + k) % qubits);
  if (widths.some((width) => coversWhole(line, qubits, width)))
    return [{ sites: run(0, qubits), weight: 1 }];
  const endOf = (first: number): number => {
    const end = first + widths[((first + qubits) % qubits) % widths.length];
    return line.ring ? end : Math.min(end, qubits);
  };
  // On a ring, the last windows come round to cover the first sites.
  let reached = 0;
  for (let first = line.ring ? -qubits : 0; first < 0; first++)
    reached = Math.max(reached, endOf(first));
  const regions: Region[] = [];
  for (let first = 0; first < qubits; first++) {
    if (endOf(first) <= reached) continue;
    if (reached > first) regions.push({ sites: run(first, reached), weight: -1 });
    regions.push({ sites: run(first, (reached = endOf(first))), weight: 1 });
  }
  return regions;
}

/**
 * The linked-cluster sum over connected sets of up to `size` sites, on any graph of at most 30.
 * A set k short of that size, with b neighbours, weighs Σ_(j ≤ k) (−1)^j C(b, j). On a chain this
 * gives the windows. Null if there would be more than `most` sets.
 */
export function connectedRegions(
  strings: readonly PauliString[],
  qubits: number,
  size: number,
  most: number,
): Region[] | null {
  const everySite = Array.from({ length: qubits }, (_, site) => site);
  const sitesOf = (set: number): number[] => everySite.filter((site) => set & (1 << site));
  const neighbours = new Int32Array(qubits);
  for (const factors of strings) {
    const support = factors.reduce((set, { qubit }) => set | (1 << qubit), 0);
    for (const { qubit } of factors) neighbours[qubit] |= support;
  }
  const regions: Region[] = [];
  let sets = new Set(everySite.map((site) => 1 << site));
  for (let short = size - 1; short >= 0; short--) {
    const grown = new Set<number>();
    for (const set of sets) {
      const sites = sitesOf(set);
      const border = sitesOf(sites.reduce((near, site) => near | neighbours[site], 0) & ~set);
      const weight = alternatingBinomials(border.length, short);
      if (weight !== 0) regions.push({ sites, weight });
      if (short > 0) for (const site of border) grown.add(set | (1 << site));
    }
    if (regions.length + grown.size > most) return null;
    sets = grown;
  }
  return regions;
}

function alternatingBinomials(n: number, upTo: number): number {
  let total = 0;
  for (let j = 0, term = 1; j <= upTo; j++) {
    total += term;
    term = (-term * (n - j)) / (j + 1);
  }
  return total;
}
