import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Combination, PauliSystem } from '../../../src-shared/physics/system.ts';

/** Σ weights · terms is a multiple of the identity. The last term, of weight 1, repeats the others. */
export interface Dependence {
  terms: number[];
  weights: number[];
}

const NEGLIGIBLE = 1e-9;

type Sparse = Map<number, number>;

/** Every exact linear relation among terms, given by their coordinates: sparse Gaussian elimination. */
export function findDependences(terms: readonly Combination[]): Dependence[] {
  /** By leading coordinate: a reduced vector, and the terms that add up to it. */
  const pivots = new Map<number, { vector: Sparse; origin: Sparse; age: number }>();
  const found: Dependence[] = [];
  terms.forEach(({ strings, weights }, j) => {
    const vector: Sparse = new Map(strings.map((s, k) => [s, weights[k]]));
    const origin: Sparse = new Map([[j, 1]]);
    const least =
      NEGLIGIBLE * weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
    for (;;) {
      // A pivot's vector holds no older pivot's coordinate, so taking the oldest first ends.
      let oldest: number | undefined;
      let age = Infinity;
      for (const s of vector.keys()) {
        const own = pivots.get(s)?.age ?? Infinity;
        if (own < age) [oldest, age] = [s, own];
      }
      const pivot = oldest === undefined ? undefined : pivots.get(oldest);
      if (oldest === undefined || !pivot) break;
      const share = (vector.get(oldest) ?? 0) / (pivot.vector.get(oldest) ?? 1);
      subtract(vector, share, pivot.vector, least);
      subtract(origin, share, pivot.origin, 0);
      vector.delete(oldest);
    }
    if (vector.size > 0) {
      const [lead] = [...vector].reduce((a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a));
      pivots.set(lead, { vector, origin, age: j });
      return;
    }
    const parts = [...origin]
      .filter(([, weight]) => Math.abs(weight) > NEGLIGIBLE)
      .sort((a, b) => a[0] - b[0]);
    found.push({ terms: parts.map(([term]) => term), weights: parts.map(([, weight]) => weight) });
  });
  return found;
}

/** The weights that make `term` from the system's own terms and the identity; null if none do. */
export function inModelTerms(system: PauliSystem, term: Term): Vector | null {
  if (!term.every(({ factors }) => system.holds(factors))) return null;
  const shares = new Float64Array(system.terms.length);
  const relation = findDependences(system.extended([term]).combinations).find(({ terms }) =>
    terms.includes(shares.length),
  );
  relation?.terms.slice(0, -1).forEach((j, k) => (shares[j] = -relation.weights[k]));
  return relation ? shares : null;
}

function subtract(from: Sparse, share: number, other: Sparse, least: number): void {
  for (const [key, entry] of other) {
    const rest = (from.get(key) ?? 0) - share * entry;
    if (Math.abs(rest) > least) from.set(key, rest);
    else from.delete(key);
  }
}
