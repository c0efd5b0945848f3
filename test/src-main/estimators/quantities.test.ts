import { expect, it } from 'vitest';
import { entropyOfLevels } from '../../../src-main/analysis/quantities/functionals.ts';
import { KernelStates } from '../../../src-main/engines/exact/reduced-states.ts';
import { openPool } from '../../../src-main/solver-process/tasks.ts';
import { addMatrix, denseOf, overlap } from '../../../src-shared/algebra/matrix.ts';
import { dot } from '../../../src-shared/algebra/vector.ts';
import {
  familyModel,
  familyTerms,
  modelOfFamily,
  seededCoefficients,
} from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import {
  pauliIndex,
  pauliValues,
  stateOfPauliValues,
} from '../../../src-main/data/statistics/pauli-values.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { partialTrace, stateValue } from '../../../src-main/data/statistics/state.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import {
  fit,
  job,
  pauliModel,
  quantities,
  setupFor,
  SOLVER_FOLDER,
  valuesData,
} from '../../support/jobs.ts';
import { PlainEngine } from '../../support/plain-engine.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const oracle = referenceCases('quantities');
const tfim = (qubits, J = -0.6, h = -0.5) =>
  modelOfFamily({ family: 'tfim', qubits, parameters: { J: { value: J }, h: { value: h } } });

it.each(oracle.cases)(
  'gives the values and errors that NumPy does, for the sites $request.sites',
  async ({ request, expected }) => {
    const {
      qubits,
      beta,
      terms,
      values,
      errors,
      fixed: [term, mu],
    } = oracle;
    const model = pauliModel(qubits, terms);
    model.terms.push({ term, mu, fixed: true });
    const found = await quantities(
      await fit({
        model,
        beta,
        data: valuesData(terms, values, errors),
        solver: { tolerance: 1e-12 },
      }),
      request,
    );
    for (const [name, [value, error]] of Object.entries(expected)) {
      const own = name === 'level' ? found.spectrum[0] : found[name];
      expect([name, own.value + (own.bias ?? 0), own.error / error]).toEqual([
        name,
        expect.closeTo(value, 7),
        expect.closeTo(1, 2),
      ]);
    }
  },
);

it('turns a state into the values of all strings, and back', async () => {
  const {
    output: { matrix },
  } = await job('state', {
    setup: setupFor({ model: familyModel('local1d', 3, 1) }),
    mu: seededCoefficients(36, 1, 2),
  });
  const values = pauliValues(denseOf(matrix));
  for (const [{ factors }] of termSet('all', 3).map(parseTerm))
    expect(values[pauliIndex(factors, 3)]).toBeCloseTo(stateValue(matrix, factors), 13);
  expect(distance(stateOfPauliValues(values).im, matrix.im.flat())).toBeLessThan(1e-15);
});

it.each(['local1d', 'xxz'])('forms the reduced states of %s without the whole', async (family) => {
  const system = new PauliSystem(6, familyTerms(family, 6).map(parseTerm));
  const theta = Float64Array.from(seededCoefficients(system.terms.length, 2, 2));
  const pool = openPool({ folder: SOLVER_FOLDER, threads: 1 });
  const subsystems = [[4], [0, 2, 5], firstSites(6)];
  const { matrix } = new PlainEngine(system).state(theta);
  (await new KernelStates(system, pool).at(theta, subsystems)).forEach((state, k) => {
    const miss = addMatrix(state, -1, denseOf(partialTrace(matrix, subsystems[k])));
    expect(Math.sqrt(overlap(miss, miss))).toBeLessThan(1e-13);
  });
  await pool.close();
});

it('reaches 12 qubits, where six singlet-like pairs give closed forms', async () => {
  const bonds = firstSites(6).map((k) =>
    ['X', 'Y', 'Z'].map((letter) => `${letter}${k} ${letter}${k + 6}`).join(' + '),
  );
  const run = await fit({
    model: pauliModel(
      12,
      bonds,
      bonds.map(() => 0.5),
    ),
  });
  const singlet = 1 / (1 + 3 * Math.exp(-2));
  const levels = [singlet, ...new Array(3).fill((1 - singlet) / 3)];
  const entropy = entropyOfLevels(levels);
  expect(await quantities(run, { thorough: false })).toMatchObject({
    entropy: { value: expect.closeTo(6 * entropy, 7), error: null },
    purity: { value: expect.closeTo(dot(levels, levels) ** 6, 8) },
    mutualInformation: { value: expect.closeTo(6 * (2 * Math.LN2 - entropy), 7) },
  });
  expect(await quantities(run, { sites: [1, 7], fidelity: 'singlet' })).toMatchObject({
    fidelity: { value: expect.closeTo(singlet, 8) },
    concurrence: { value: expect.closeTo(2 * singlet - 1, 8) },
  });
});

it.each(['windows', 'sampled', 'dense'])(
  'gives on the %s engine what the exact one does, within its errors',
  async (name) => {
    const data = { kind: 'simulated', shots: 100_000, seed: 1 };
    const model = tfim(name === 'dense' ? 4 : 8);
    const [own, exact] = await Promise.all(
      [name, 'exact'].map(async (engine) =>
        quantities(await fit({ model, data, engine: { name: engine } }), { sites: [1, 2] }),
      ),
    );
    for (const quantity of ['entropy', 'energy', 'purity', 'mutualInformation']) {
      expect(Math.abs(own[quantity].value - exact[quantity].value)).toBeLessThan(
        3 * own[quantity].error,
      );
      expect(own[quantity].error).toBeGreaterThan(0.8 * exact[quantity].error);
    }
  },
);

it('gives the entropies of a long classical chain, and of two of its spins', async () => {
  const bonds = firstSites(39).map((site) => `Z${site} Z${site + 1}`);
  const run = await fit({
    model: pauliModel(
      40,
      bonds,
      bonds.map(() => -0.7),
    ),
  });
  const aligned = (1 + Math.tanh(0.7)) / 2;
  const bond = entropyOfLevels([aligned, 1 - aligned]);
  expect((await quantities(run)).entropy.value).toBeCloseTo(Math.LN2 + 39 * bond, 5);
  expect(
    (await quantities(run, { sites: [10], partner: [11] })).mutualInformation.value,
  ).toBeCloseTo(Math.LN2 - bond, 6);
});

it.each([
  [{ sites: [7] }, 'this run has no qubit 7'],
  [{ sites: [0], partner: [0, 1] }, 'no qubit in common'],
  [{ fidelity: 'bell' }, 'the target has dimension 4, and the state of 3 qubits has 8'],
  [{ fidelity: 'cat' }, 'there is no state "cat"'],
])('refuses %j', async (request, cause) => {
  await expect(quantities(await fit({ model: tfim(3) }), request)).rejects.toThrow(cause);
});
