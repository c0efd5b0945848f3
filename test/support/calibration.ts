import { expect } from 'vitest';
import { mean } from 'simple-statistics';
import { familyKinds, modelOfFamily } from '../../src-shared/physics/families.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';
import { fit, pauliModel, quantities, simulate, valuesData } from './jobs.ts';
import { MU, QUBITS, rotatedExperiment } from './rotated-bases.ts';

const family = (family, qubits, parameters, lattice) =>
  modelOfFamily({ family, qubits, parameters, lattice, seed: 1 });
const shots =
  (model, count, more = {}, bases) =>
  (seed) => ({ model, data: { kind: 'simulated', shots: count, seed, bases }, ...more });
const disordered = (name) =>
  Object.fromEntries(familyKinds(name).map((kind) => [kind.name, { disorder: 0.4 }]));

const XXZ = family('xxz', 4, { J: { value: 0.6 }, h: { disorder: 0.5 } });
const table = termSet('all', 3);
const THREE = family('xyz', 3, { Jx: { value: 0.5 }, Jy: { value: -0.3 }, hx: { value: 0.4 } });
let thermalValues;

/** Experiments on the right model, each a function from its seed to the arguments of `fit`. */
export const EXPERIMENTS = {
  'XXZ, from shots in three bases': shots(XXZ, 20_000),
  'a general ring, from shots in nine bases': shots(
    family('local1d', 4, disordered('local1d')),
    30_000,
  ),
  'an Ising chain, from a shadow': shots(
    family('tfim', 4, { J: { value: -0.7 }, h: { value: 0.6 } }),
    10_000,
    {},
    'random',
  ),
  'tied terms': shots(
    modelOfFamily({ family: 'tfim', qubits: 5, parameters: {}, uniform: true }),
    10_000,
  ),
  thermometry: shots(family('heisenberg', 4, {}), 6000, { thermometry: true, beta: 0.5 }),
  async 'a table with errors'(seed) {
    const zeros = table
      .filter((term) => !THREE.terms.some((own) => own.term === term))
      .map((term) => ({ term, mu: 0 }));
    thermalValues ??= (await simulate({ model: { ...THREE, terms: [...THREE.terms, ...zeros] } }))
      .terms;
    const random = new RandomState(seed);
    const data = valuesData(
      thermalValues.map(({ term }) => term),
      thermalValues.map(({ value }) => value + 0.01 * random.normal()),
      0.01,
    );
    return { model: THREE, data };
  },
  'rotated bases': (seed) => ({
    model: pauliModel(QUBITS, Object.keys(MU), Object.values(MU)),
    data: rotatedExperiment(new RandomState(seed), 100, 100),
  }),
};

export const HARDER_EXPERIMENTS = {
  'a general ring of 6, with 72 terms': shots(family('local1d', 6, disordered('local1d')), 40_000),
  'a shadow of 8 qubits with few shots': shots(
    family('tfim', 8, { J: { value: -0.5 }, h: { value: 0.5 } }),
    3000,
    {},
    'random',
  ),
  'cold classical spins, whose double flips are rare': shots(
    pauliModel(6, ['Z0 Z1', 'Z1 Z2', 'Z2 Z3', 'Z3 Z4', 'Z4 Z5'], [-2, -2, -2, -2, -2]),
    2000,
  ),
  'a critical Ising chain of 7': shots(family('tfim', 7, {}), 20_000),
};

/** The share of experiments whose right model is rejected, and in which each quantity covers the truth. */
export async function calibrate(experiment, { repeats = 200, sites, withQuantities = true } = {}) {
  const { model, beta = 1, thermometry } = await experiment(0);
  const truth = await quantities(await fit({ model, beta, thermometry }), { sites });
  const tally = {};
  const count = (name, holds) => (tally[name] = (tally[name] ?? 0) + holds / repeats);
  const covers = ({ value, error }, wanted) => Math.abs(value - wanted) <= 1.96 * error;
  for (let seed = 1; seed <= repeats; seed++) {
    const run = await fit(await experiment(seed));
    count('rejected', run.goodness.p < 0.05);
    count('interior', run.status === 'converged');
    if (thermometry)
      count(
        'beta',
        covers({ value: run.thermometry.beta, error: run.thermometry.betaError }, beta),
      );
    if (!sites)
      count(
        'fitEntropy',
        covers({ value: run.entropy, error: run.entropyError }, truth.entropy.value),
      );
    if (!sites)
      count('fitEnergy', covers({ value: run.energy, error: run.energyError }, truth.energy.value));
    if (!withQuantities) continue;
    const found = await quantities(run, { sites });
    for (const name of [
      'entropy',
      'energy',
      'purity',
      'renyi2',
      'mutualInformation',
      'concurrence',
    ])
      if (truth[name]?.value) count(name, covers(found[name], truth[name].value));
    if (found.direct) count('directPurity', covers(found.direct.purity, truth.purity.value));
    count(
      'levels',
      mean(found.spectrum.map((level, k) => +covers(level, truth.spectrum[k].value))),
    );
  }
  return tally;
}

/** Levels that nearly cross have errors that are widened on purpose. */
export function expectCalibrated({ rejected, interior, levels = 1, ...coverages }) {
  expect([rejected > 0.0199, rejected < 0.0901, interior > 0.99, levels > 0.9]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(Object.entries(coverages).filter(([, share]) => share < 0.9199 || share > 0.9801)).toEqual(
    [],
  );
}
