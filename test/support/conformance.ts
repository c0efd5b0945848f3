// What every registered engine must do. An engine is tested by being listed in the registry.
import { afterAll, describe, expect, it } from 'vitest';
import { ENGINE_SPECS } from '../../src-main/engines/index.ts';
import { refine } from '../../src-main/model/refinement.ts';
import { openPool } from '../../src-main/solver-process/tasks.ts';
import { familyTerms } from '../../src-shared/physics/families.ts';
import { parseObservable, parseTerm } from '../../src-shared/physics/parse-term.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { FINE_HESSIAN, FULL_ACCURACY } from '../../src-main/numerics/evaluator.ts';
import { fit, pauliModel, SOLVER_FOLDER, valuesData } from './jobs.ts';
import { relabelled, shuffled } from './models.ts';
import { PlainEngine } from './plain-engine.ts';
import { distance } from './reference.ts';

const QUBITS = 7;
const chain = (length, ...patterns) =>
  patterns.flatMap((letters) =>
    Array.from({ length: length + 1 - letters.length }, (_, site) =>
      [...letters].map((letter, k) => letter + (site + k)).join(' '),
    ),
  );

const MODELS = {
  'a classical chain': chain(QUBITS, 'Z', 'ZZ'),
  'an Ising chain': familyTerms('tfim', QUBITS),
  'a Heisenberg chain': familyTerms('heisenberg', QUBITS),
  'a complex chain': chain(QUBITS - 1, 'Y', 'Z', 'XX', 'ZY'),
  'two chains apart': [...chain(4, 'X', 'Z', 'ZZ'), 'X4', 'Z5', 'Z4 Z5', 'X5 X6'],
};
const TEMPERATURES = { warm: 0.3, cold: 1.5 };
const OBSERVABLES = [
  'Z2',
  'X1 X2',
  'Y0',
  '0.5 - Z1 Z2 + 2 X2 Y3',
  'Z0 Z2',
  'X1 Z2 Z3',
  'Z0 Z5',
  'Y1 Y5',
];

/** In rounding, and in the differences that give a Hessian. */
const EXACT = { value: 1e-11, hessian: 2e-8 };
const rms = (numbers) => Math.hypot(...numbers) / Math.sqrt(numbers.length);

function seededCase(terms, size, seed) {
  const random = new RandomState(seed);
  const qubits = 1 + Math.max(...terms.join().match(/\d+/g).map(Number));
  const names = shuffled(qubits, seed);
  const texts = terms.map((term) => relabelled(term, names));
  const theta = Float64Array.from(
    terms,
    () => size * (0.5 + random.uniform()) * (random.uniform() < 0.5 ? 1 : -1),
  );
  const system = new PauliSystem(qubits, texts.map(parseTerm));
  const observables = OBSERVABLES.map((text) => parseObservable(relabelled(text, names)));
  const dense = new PlainEngine(system);
  let reference;
  const truth = async () =>
    (reference ??= {
      ...(await dense.evaluate(theta)),
      hessian: (await dense.hessian(theta)).toRows(),
      observed: (await dense.expect(theta, observables)).values,
      covariances: await dense.covariances(theta, observables),
    });
  return { texts, system, theta, observables, truth };
}

/** A bound holds outright, and a standard error as a standard error does. */
function expectWithin({ errorKind }, found, errors, truth) {
  const misses = Array.from(found, (value, k) => Math.abs(value - truth[k]));
  const allowed = errorKind === 'sampling' ? 4.5 : 1;
  misses.forEach((miss, k) => expect(miss).toBeLessThanOrEqual(allowed * errors[k] + EXACT.value));
  if (errorKind === 'rounding') expect(Math.max(...errors)).toBe(0);
}

export function describeConformance(seeds) {
  const pool = openPool({ folder: SOLVER_FOLDER, threads: 2 });
  afterAll(() => pool.close());
  const cases = Object.entries(MODELS).flatMap(([name, terms]) =>
    Object.entries(TEMPERATURES).flatMap(([temperature, size]) =>
      seeds.map((seed) => [`${name}, ${temperature}, seed ${seed}`, seededCase(terms, size, seed)]),
    ),
  );

  // The lanczos engine takes no Pauli terms, and has its own tests.
  const specs = Object.entries(ENGINE_SPECS).filter(([name]) => name !== 'lanczos');

  describe.each(specs)('%s', (name, spec) => {
    const accepted = cases.filter(([, { system }]) => spec.accepts(system));
    /** At the first level of refinement that states errors this small. */
    const expecting = async (system, theta, observables, goal) =>
      refine(
        await spec.create(system, pool, 'fit'),
        observables,
        () => new Float64Array(observables.length).fill(goal),
        async (engine) => ({ error: await engine.expect(theta, observables) }),
      );

    it.each(accepted)(
      'gives values, ln Z and derivatives on %s',
      async (_, { system, theta, observables, truth }) => {
        const wanted = await truth();
        const { engine, error } = await expecting(system, theta, system.terms, 0.02);
        const { logZ, values } = await engine.evaluate(theta, FULL_ACCURACY);
        expectWithin(engine, values, error.errors, wanted.values);
        expect(distance(values, error.values)).toBeLessThan(
          engine.errorKind === 'sampling' ? 1e-5 : EXACT.value,
        );
        // Derivatives have no stated error, but are about as good as the values that they come from.
        const { errors } = await engine.expect(theta, observables.slice(0, 3));
        const slack = 10 * Math.max(...error.errors, ...errors);
        expectWithin(engine, [logZ], [await engine.logZError(theta)], [wanted.logZ]);
        const hessian = (await engine.hessian(theta, FINE_HESSIAN)).toRows();
        expect(distance(hessian.flat(), wanted.hessian.flat())).toBeLessThan(EXACT.hessian + slack);
        const near = await engine.covariances(theta, observables.slice(0, 4), FINE_HESSIAN);
        near.forEach((row, o) =>
          expect(distance(row, wanted.covariances[o])).toBeLessThan(5 * EXACT.hessian + 2 * slack),
        );
      },
    );

    it.each(accepted)(
      'gives near and far observables on %s',
      async (_, { system, theta, observables, truth }) => {
        const wanted = await truth();
        const { engine, error } = await expecting(system, theta, observables, 0.05);
        expectWithin(engine, error.values, error.errors, wanted.observed);
        expect(Math.max(...error.errors)).toBeLessThan(0.15);
        if (engine.errorKind !== 'rounding') return;
        // So many at once may take another route than a few.
        const many = await engine.covariances(
          theta,
          [...observables, ...observables],
          FINE_HESSIAN,
        );
        many.forEach((row, o) =>
          expect(distance(row, wanted.covariances[o % observables.length])).toBeLessThan(
            5 * EXACT.hessian,
          ),
        );
      },
    );

    it.each(accepted)(
      'sketches without bias, if it sketches, on %s',
      async (_, { system, theta, observables, truth }) => {
        const { engine } = await expecting(system, theta, system.terms, 0.01);
        if (!engine.sketch) return expect(engine.cost.hessian).toBeLessThan(Infinity);
        const { hessian, covariances } = await truth();
        const { whole } = await engine.sketch(theta, observables).grow(48);
        const misses = hessian.flatMap((row, i) =>
          row.map(
            (entry, j) => (whole.hessian.get(i, j) - entry) / Math.sqrt(row[i] * hessian[j][j]),
          ),
        );
        expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.15);
        expect(rms(misses)).toBeLessThan(0.04);
        whole.covariances.forEach((row, o) =>
          expect(distance(row, covariances[o])).toBeLessThan(0.08),
        );
      },
    );

    it.each(accepted)(
      'states the error that it leaves in μ on %s',
      async (_, { texts, system, theta, truth }) => {
        const { status, terms, warningCodes } = await fit({
          model: pauliModel(system.qubits, texts),
          data: valuesData(texts, (await truth()).values),
          engine: { name, accuracy: 0.1 },
          solver: { tolerance: 1e-12 },
        });
        const { errorKind } = await spec.create(system, pool, 'fit');
        // An approximate engine may give up on a cold state, if it says so.
        if (status !== 'converged' && errorKind !== 'rounding')
          return expect([status, warningCodes.length > 0]).toEqual(['stalled', true]);
        expect(status).toBe('converged');
        const errors = terms.map(({ engineError }) => engineError ?? 1e-6);
        const kind = errorKind === 'sampling' ? errorKind : 'truncation';
        expectWithin(
          { errorKind: kind },
          terms.map(({ mu }) => -mu),
          errors,
          theta,
        );
      },
    );

    it('gives a far correlation of a classical chain, or refuses it', async () => {
      const length = Math.min(spec.maxQubits, spec.maxQubits > 24 ? 30 : 8);
      const system = new PauliSystem(length, chain(length, 'ZZ').map(parseTerm));
      const theta = new Float64Array(length - 1).fill(2);
      const first = await spec.create(system, pool, 'prediction');
      for (const far of [1, 5, length - 1]) {
        const observable = parseTerm(`Z0 Z${far}`);
        if (first.refusal(observable)) {
          expect([far, first.refusal(observable)]).toEqual([
            length - 1,
            expect.stringContaining('too far'),
          ]);
          continue;
        }
        const { engine, error } = await expecting(system, theta, [observable], 0.02);
        expectWithin(engine, error.values, error.errors, [Math.tanh(2) ** far]);
        expect(error.errors[0]).toBeLessThan(0.05);
      }
    });

    it('gives the same bits on any number of threads', async () => {
      const [, { system, theta, observables }] = accepted.at(-1);
      const single = openPool({ folder: SOLVER_FOLDER, threads: 1 });
      const on = async (threads) => {
        const engine = await spec.create(system, threads, 'fit');
        return [
          await engine.expect(theta, observables.slice(0, 2)),
          await engine.sketch?.(theta).grow(12),
        ];
      };
      expect(await on(single)).toEqual(await on(pool));
      await single.close();
    });
  });
}
