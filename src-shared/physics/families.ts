import type { Family, PauliModel } from '../contract/experiment.ts';
import { InputError } from '../input-error.ts';
import { latticeBonds } from './lattice.ts';
import type { Bond, Lattice } from './lattice.ts';
import { MAX_QUBITS, MAX_TERMS } from './limits.ts';
import { LETTERS } from './pauli.ts';
import { RandomState } from './random.ts';

const ALL_PAIRS = LETTERS.flatMap((p) => LETTERS.map((q) => p + q));

interface Recipe {
  fields: readonly string[];
  /** Each entry is one term on every bond: a sum of two-letter strings. */
  couplings: readonly (readonly string[])[];
  /** Set where the family's definition fixes the lattice. */
  shape?: Lattice['shape'];
  /** One coefficient for all sites, and one for all bonds. */
  uniform?: boolean;
}

const GENERAL: Recipe = { fields: LETTERS, couplings: ALL_PAIRS.map((pair) => [pair]) };
const ISING: Recipe = { fields: ['X'], couplings: [['ZZ']] };

const RECIPES: Record<Family, Recipe> = {
  ising: { ...ISING, shape: 'chain' },
  transversal1d: { ...GENERAL, shape: 'ring', uniform: true },
  local1d: { ...GENERAL, shape: 'ring' },
  tfim: ISING,
  xxz: { fields: ['Z'], couplings: [['XX', 'YY'], ['ZZ']] },
  heisenberg: { fields: [], couplings: [['XX', 'YY', 'ZZ']] },
  xyz: { fields: ['X', 'Z'], couplings: [['XX'], ['YY'], ['ZZ']] },
  '2-local': GENERAL,
};

/** A family's terms, in the order that a seed fills them. The paper's three ignore `lattice`. */
export function familyTerms(family: Family, qubits: number, lattice?: Lattice): string[] {
  const { fields, couplings, shape, uniform } = RECIPES[family];
  const fewest = shape === 'ring' ? 3 : fields.length > 0 ? 1 : 2;
  if (!Number.isInteger(qubits) || qubits < fewest) {
    throw new InputError(`${family} needs a whole number of qubits, ${fewest} or more`);
  }
  const chosen = familyLattice(family, lattice);
  const pairTerms = (couplings.length * qubits * (qubits - 1)) / 2;
  if (qubits > MAX_QUBITS || (chosen.shape === 'all-pairs' && pairTerms > MAX_TERMS)) {
    throw new InputError(
      `too many qubits: ${qubits}; the limits are ${MAX_QUBITS} qubits and ${MAX_TERMS} terms`,
    );
  }
  const sites = Array.from({ length: qubits }, (_, site) => site);
  const bonds = latticeBonds(chosen, qubits);
  const onBond = (pairs: readonly string[], [i, j]: Bond): string =>
    pairs.map(([p, q]) => `${p}${i} ${q}${j}`).join(' + ');
  if (uniform) {
    return [
      ...fields.map((letter) => sites.map((site) => letter + site).join(' + ')),
      ...couplings.map((pairs) => bonds.map((bond) => onBond(pairs, bond)).join(' + ')),
    ];
  }
  return [
    ...sites.flatMap((site) => fields.map((letter) => letter + site)),
    ...bonds.flatMap((bond) => couplings.map((pairs) => onBond(pairs, bond))),
  ];
}

/** The first `count` standard normal draws of the seed, each divided by `divisor`. */
export function seededCoefficients(count: number, seed: number, divisor: number): number[] {
  const random = new RandomState(seed);
  return Array.from({ length: count }, () => random.normal() / divisor);
}

/** A family's Hamiltonian, with μ drawn as in the paper: standard normal over the qubit count. */
export function familyModel(
  family: Family,
  qubits: number,
  seed: number,
  lattice?: Lattice,
): PauliModel {
  const terms = familyTerms(family, qubits, lattice);
  const mu = seededCoefficients(terms.length, seed, qubits);
  return {
    kind: 'pauli',
    qubits,
    terms: terms.map((term, j) => ({ term, mu: mu[j] })),
    lattice: familyLattice(family, lattice),
    family,
    seed,
  };
}

function familyLattice(family: Family, lattice: Lattice = { shape: 'chain' }): Lattice {
  const { shape } = RECIPES[family];
  return shape ? { shape } : lattice;
}
