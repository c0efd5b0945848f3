import { RandomState } from '../../src-shared/physics/random.ts';

export function shuffled(length, seed) {
  const random = new RandomState(seed);
  const keys = Array.from({ length }, () => random.uniform());
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** The same term, with qubit k named `names[k]`. */
export function relabelled(term, names) {
  return term.replace(/(?<=[XYZ])\d+/g, (qubit) => names[qubit]);
}
