import type { PauliModel } from '../../src-shared/contract/experiment.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';

/** Strings of the 3-local pool, of each weight about equally, with |μ| from 0.25 to 0.7. */
export function sparseModel(seed: number, qubits = 8, count = 20): PauliModel {
  const random = new RandomState(seed);
  const byWeight = [
    ...Map.groupBy(termSet('3-local', qubits), (term) => term.split(' ').length).values(),
  ];
  const pick = <T>(items: T[]): T => items[Math.floor(items.length * random.uniform())];
  const terms = new Set<string>();
  while (terms.size < count) terms.add(pick(pick(byWeight)));
  return {
    kind: 'pauli',
    qubits,
    terms: [...terms].map((term) => ({
      term,
      mu: pick([-1, 1]) * (0.25 + 0.45 * random.uniform()),
    })),
  };
}
