import type { Family, ModelTerm, NamedValues, PauliModel } from '../contract/experiment.ts';
import { InputError } from '../input-error.ts';
import { latticeBonds } from './lattice.ts';
import type { Lattice } from './lattice.ts';
import { MAX_QUBITS, MAX_TERMS } from './limits.ts';
import { withParameters } from './parameters.ts';
import type { ParameterChanges } from './parameters.ts';
import { LETTERS } from './pauli.ts';
import type { Letter } from './pauli.ts';
import { RandomState } from './random.ts';
import { firstSites } from './sites.ts';
import { nameOfKind } from './term-names.ts';
import { tiedByKind } from './uniform.ts';

/** One kind of term: its name, its letters on a site or their sum on a bond, and its usual value. */
interface Kind {
  name: string;
  strings: readonly string[];
  usual: NamedValues[string];
}

interface Recipe {
  fields: readonly Kind[];
  couplings: readonly Kind[];
  /** Set where the family's definition fixes the lattice. */
  shape?: Lattice['shape'];
  /** One coefficient for all sites, and one for all bonds. */
  uniform?: boolean;
}

const kind = (name: string, value: number, ...strings: string[]): Kind => ({
  name,
  strings,
  usual: { value },
});
const random = (letters: string): Kind => ({
  name: nameOfKind(letters),
  strings: [letters],
  usual: { value: 0, disorder: 0.5 },
});

const generalIn = (letters: readonly Letter[]): Recipe => ({
  fields: letters.map(random),
  couplings: letters.flatMap((p) => letters.map((q) => random(p + q))),
});

const GENERAL = generalIn(LETTERS);
const ISING: Recipe = { fields: [kind('h', 1, 'X')], couplings: [kind('J', 1, 'ZZ')] };

const RECIPES: Record<Family, Recipe> = {
  ising: { ...ISING, shape: 'chain' },
  transversal1d: { ...GENERAL, shape: 'ring', uniform: true },
  local1d: { ...GENERAL, shape: 'ring' },
  tfim: ISING,
  xxz: { fields: [kind('h', 0, 'Z')], couplings: [kind('J', 1, 'XX', 'YY'), kind('Δ', 0.5, 'ZZ')] },
  heisenberg: { fields: [], couplings: [kind('J', 1, 'XX', 'YY', 'ZZ')] },
  xyz: {
    fields: [kind('hx', 0, 'X'), kind('hz', 0, 'Z')],
    couplings: [kind('Jx', 1, 'XX'), kind('Jy', 0.75, 'YY'), kind('Jz', 0.5, 'ZZ')],
  },
  '2-local': GENERAL,
};

/** A family's terms, in the order that a seed fills them. The paper's three ignore `lattice`. */
export function familyTerms(family: Family, qubits: number, lattice?: Lattice): string[] {
  return namedTerms(family, qubits, lattice).map(({ term }) => term);
}

/** The terms of the general 2-local family that hold only these letters. */
export function pairTerms(qubits: number, lattice: Lattice, letters: readonly Letter[]): string[] {
  return namedTerms('2-local', qubits, lattice, generalIn(letters)).map(({ term }) => term);
}

function namedTerms(
  family: Family,
  qubits: number,
  lattice?: Lattice,
  { fields, couplings, shape, uniform } = RECIPES[family],
): ModelTerm[] {
  const fewest = shape === 'ring' ? 3 : fields.length > 0 ? 1 : 2;
  if (!Number.isInteger(qubits) || qubits < fewest) {
    throw new InputError(`${family} needs a whole number of qubits, ${fewest} or more`);
  }
  const chosen = familyLattice(family, lattice);
  const pairCount = (couplings.length * qubits * (qubits - 1)) / 2;
  if (qubits > MAX_QUBITS || (chosen.shape === 'all-pairs' && pairCount > MAX_TERMS)) {
    throw new InputError(
      `too many qubits: ${qubits}; the limits are ${MAX_QUBITS} qubits and ${MAX_TERMS} terms`,
    );
  }
  const [sites, bonds] = [firstSites(qubits).map((site) => [site]), latticeBonds(chosen, qubits)];
  const on = (places: readonly (readonly number[])[], { name, strings }: Kind): ModelTerm => ({
    term: places
      .flatMap((place) =>
        strings.map((letters) => place.map((site, k) => letters[k] + site).join(' ')),
      )
      .join(' + '),
    name,
  });
  if (uniform)
    return [...fields.map((own) => on(sites, own)), ...couplings.map((own) => on(bonds, own))];
  return [
    ...sites.flatMap((site) => fields.map((own) => on([site], own))),
    ...bonds.flatMap((bond) => couplings.map((own) => on([bond], own))),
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

/** A family's named values, each of order 1, and what each multiplies. */
export function familyKinds(family: Family): readonly Kind[] {
  return [...RECIPES[family].couplings, ...RECIPES[family].fields];
}

export interface FamilyChoice extends Pick<PauliModel, 'qubits' | 'lattice' | 'seed' | 'uniform'> {
  family: Family;
  parameters?: ParameterChanges;
}

/** With `parameters`, even none, μ is those and the family's usual values; otherwise it is the paper's draw. */
export function modelOfFamily({
  family,
  qubits,
  lattice,
  seed = 0,
  parameters,
  uniform,
}: FamilyChoice): PauliModel {
  const drawn = familyModel(family, qubits, seed, lattice);
  if (!parameters && !uniform) return drawn;
  const terms = namedTerms(family, qubits, lattice).map((own, j) => ({
    ...drawn.terms[j],
    ...own,
  }));
  const model = uniform ? tiedByKind({ ...drawn, terms }) : { ...drawn, terms };
  const usual = Object.fromEntries(
    familyKinds(family).map(({ name, usual: { value } }) => [name, { value }]),
  );
  return parameters ? withParameters({ ...model, parameters: usual }, parameters) : model;
}

function familyLattice(family: Family, lattice: Lattice = { shape: 'chain' }): Lattice {
  const { shape } = RECIPES[family];
  return shape ? { shape } : lattice;
}
