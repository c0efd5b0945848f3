import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { ClassicalEngine } from '../../../src-main/engines/classical/classical-engine.ts';
import { ClusterSum } from '../../../src-main/engines/cluster-expansion/cluster-sum.ts';
import {
  connectedRegions,
  windowRegions,
} from '../../../src-main/engines/cluster-expansion/regions.ts';
import { ExactEngine } from '../../../src-main/engines/exact/exact-engine.ts';
import { blockCount, makePlan } from '../../../src-main/engines/kernel/plan.ts';
import { exponentialCoefficients, traceSeries } from '../../../src-main/engines/kernel/series.ts';
import { momentsOf } from '../../../src-main/engines/kernel/sums.ts';
import { TypicalityEngine } from '../../../src-main/engines/typicality/typicality-engine.ts';
import { openPool } from '../../../src-main/solver-process/tasks.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { FINE_HESSIAN, FULL_ACCURACY } from '../../../src-main/numerics/evaluator.ts';
import { differenceHessian } from '../../../src-main/numerics/response.ts';
import { systemArbitrary } from '../../support/arbitraries.ts';
import { SOLVER_FOLDER } from '../../support/jobs.ts';
import { PlainEngine } from '../../support/plain-engine.ts';
import { distance } from '../../support/reference.ts';

const pool = openPool({ folder: SOLVER_FOLDER, threads: 2 });
afterAll(() => pool.close());

function family(name, qubits, beta, lattice) {
  const { terms } = familyModel(name, qubits, 5, lattice);
  const system = new PauliSystem(
    qubits,
    terms.map(({ term }) => parseTerm(term)),
  );
  return { system, theta: Float64Array.from(terms, ({ mu }) => -beta * mu) };
}

async function expectLikeDense(engine, { system, theta }) {
  const dense = new PlainEngine(system);
  const [found, wanted] = [
    await engine.evaluate(theta, FULL_ACCURACY),
    await dense.evaluate(theta),
  ];
  expect(Math.abs(found.logZ - wanted.logZ)).toBeLessThan(1e-12 * (1 + Math.abs(wanted.logZ)));
  expect(distance(found.values, wanted.values)).toBeLessThan(1e-11);
  const [own, reference] = [await engine.hessian(theta, FINE_HESSIAN), await dense.hessian(theta)];
  expect(distance(own.toRows().flat(), reference.toRows().flat())).toBeLessThan(2e-8);
}

describe('exact', () => {
  it('agrees with dense on random sums of strings', async () => {
    const property = fc.asyncProperty(systemArbitrary(6), (own) =>
      expectLikeDense(new ExactEngine(own.system, pool), own),
    );
    await fc.assert(property, { seed: 11, numRuns: 250 });
  });

  it('meets the accuracy asked for', async () => {
    const property = fc.asyncProperty(
      systemArbitrary(6),
      fc.constantFrom(1e-4, 1e-7, 1e-10),
      async ({ system, theta }, accuracy) => {
        const engine = new ExactEngine(system, pool);
        const [rough, fine] = [
          await engine.evaluate(theta, accuracy),
          await engine.evaluate(theta, FULL_ACCURACY),
        ];
        expect(Math.abs(rough.logZ - fine.logZ)).toBeLessThan(accuracy);
      },
    );
    await fc.assert(property, { seed: 12, numRuns: 150 });
  });

  it('finds real arithmetic and parities in whichever axes they lie', () => {
    const detail = (terms) =>
      new ExactEngine(new PauliSystem(6, terms.map(parseTerm)), pool).detail;
    const chain = (p, q) =>
      [0, 1, 2, 3, 4].flatMap((i) => [`${p}${i}`, `${p}${i + 1}`, `${q}${i} ${q}${i + 1}`]);
    expect(detail(chain('X', 'Z'))).toBe('real arithmetic, 2 parity sectors');
    expect(detail(chain('Y', 'X'))).toBe('real arithmetic, 2 parity sectors');
    expect(detail([...chain('X', 'Z'), 'Y0', 'Z0'])).toBe('complex arithmetic');
  });

  it('gives the same bits on any number of threads', async () => {
    const { system, theta } = family('local1d', 9, 2);
    const results = [];
    for (const threads of [1, 2, 3]) {
      const own = openPool({ folder: SOLVER_FOLDER, threads });
      results.push(await new ExactEngine(system, own).evaluate(theta, FULL_ACCURACY));
      await own.close();
    }
    expect(results[1]).toEqual(results[0]);
    expect(results[2]).toEqual(results[0]);
  });

  it('falls back on one thread, with a warning, if a worker cannot start', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'no-worker-'));
    cpSync(new URL('kernel.wasm', SOLVER_FOLDER), join(folder, 'kernel.wasm'));
    const warnings = [];
    const alone = openPool({
      folder: pathToFileURL(`${folder}/`),
      threads: 2,
      onWarning: (warning) => warnings.push(warning),
    });
    const { system, theta } = family('local1d', 10, 1);
    const found = await new ExactEngine(system, alone).evaluate(theta, 1e-9);
    rmSync(folder, { recursive: true });
    expect(found).toEqual(await new ExactEngine(system, pool).evaluate(theta, 1e-9));
    expect(warnings).toEqual([{ code: 'worker-failed', cause: expect.any(String), threads: 1 }]);
  });

  it('notices bounds that miss part of the spectrum', async () => {
    const { system, theta } = family('local1d', 6, 6);
    const [plan, weights] = [makePlan(system), system.weights(theta)];
    const [[low, high]] = await pool.run([{ kind: 'bounds', plan, weights, attempt: 0 }], 0);
    const momentsWithin = async (bounds) => {
      const series = traceSeries(bounds, 6, FULL_ACCURACY);
      const [sums] = await pool.run(
        [{ kind: 'trace', plan, weights, series, first: 0, end: blockCount(plan) }],
        0,
      );
      return momentsOf(sums, plan, series);
    };
    expect(await momentsWithin({ low, high })).not.toBeNull();
    expect(await momentsWithin({ low, high: high - 1 })).toBeNull();
    expect(await momentsWithin({ low: low + 1.5, high })).toBeNull();
  });

  it.each([0.01, 1, 30, 5000])('expands exp to rounding at half-width %f', (a) => {
    const series = exponentialCoefficients(a, 1e-17);
    for (const x of [-1, -0.3, 0.5, 0.9999, 1]) {
      const sum = series.reduce((total, c, k) => total + c * Math.cos(k * Math.acos(x)), 0);
      expect(Math.abs(sum - Math.exp(a * (x - 1)))).toBeLessThan(1e-14);
    }
  });
});

describe('classical', () => {
  it('agrees with dense on random diagonal sums', async () => {
    const property = fc.asyncProperty(systemArbitrary(6, ['Z']), (own) =>
      expectLikeDense(new ClassicalEngine(own.system), own),
    );
    await fc.assert(property, { seed: 13, numRuns: 100 });
  });
});

describe('clusters', () => {
  const error = async (engine, { system, theta }) =>
    distance(
      (await engine.evaluate(theta, 1e-13)).values,
      (await new ExactEngine(system, pool).evaluate(theta, 1e-13)).values,
    );

  it.each(['local1d', '2-local'])('windows converge on %s', async (name) => {
    const model = family(name, 10, 1);
    const at = (width) =>
      error(
        new ClusterSum(
          model.system,
          pool,
          windowRegions(model.system.layout.strands, () => width),
        ),
        model,
      );
    const [narrow, wide] = [await at(4), await at(8)];
    expect(narrow).toBeGreaterThan(1e-6);
    expect(wide).toBeLessThan(narrow / 1000);
  });

  it('counts every string once, whatever the widths', () => {
    const widths = fc.array(fc.integer({ min: 3, max: 9 }), { minLength: 14, maxLength: 14 });
    const property = fc.property(widths, fc.boolean(), (own, ring) => {
      const regions = windowRegions(
        [{ sites: [...own.keys()], ring, reach: 3 }],
        (site) => own[site],
      );
      for (let site = 0; site < (ring ? 14 : 12); site++) {
        const holding = regions.filter(
          ({ sites }) => sites.includes(site) && sites.includes((site + 2) % 14),
        );
        expect(holding.reduce((sum, { weight }) => sum + weight, 0)).toBe(1);
      }
    });
    fc.assert(property, { seed: 14 });
  });

  it('connected sets converge on a grid', async () => {
    const model = family('xyz', 9, 1, { shape: 'grid' });
    const at = (size) =>
      error(
        new ClusterSum(model.system, pool, connectedRegions(model.system.layout.graph, size, 1e4)),
        model,
      );
    expect(await at(6)).toBeLessThan((await at(3)) / 1000);
  });

  it.each(['local1d', 'transversal1d'])("has its own values' Hessian on %s", async (name) => {
    const { system, theta } = family(name, 8, 2);
    const engine = new ClusterSum(
      system,
      pool,
      windowRegions(system.layout.strands, () => 4),
    );
    const [banded, full] = [
      await engine.hessian(theta, FINE_HESSIAN),
      await differenceHessian(engine, theta),
    ];
    expect(distance(banded.toRows().flat(), full.toRows().flat())).toBeLessThan(1e-5);
  });
});

describe('sampled', () => {
  it.each(['local1d', 'ising'])('scatters about exact by its own estimate on %s', async (name) => {
    const { system, theta } = family(name, 10, 3);
    const wanted = await new ExactEngine(system, pool).evaluate(theta, 1e-10);
    const scores = [];
    for (let trial = 0; trial < 12; trial++) {
      const engine = new TypicalityEngine(system, pool, 4, 4 * trial);
      const { values, errors } = await engine.expect(theta, system.terms);
      const { logZ } = await engine.evaluate(theta, 1e-6);
      scores.push(...errors.map((own, j) => (values[j] - wanted.values[j]) / own));
      expect(Math.abs(logZ - wanted.logZ)).toBeLessThan(0.15);
    }
    const spread = Math.sqrt(scores.reduce((sum, score) => sum + score ** 2, 0) / scores.length);
    expect(spread).toBeGreaterThan(0.8);
    expect(spread).toBeLessThan(1.25);
  });

  it('is right where a large table is split', async () => {
    // Fields on 18 free qubits: the diagonal has 18 parities, and each value is a tanh.
    const terms = Array.from({ length: 18 }, (_, qubit) => `Z${qubit}`);
    const theta = Float64Array.from(terms, (_, k) => 0.02 * (k - 9));
    const { values } = await new TypicalityEngine(
      new PauliSystem(18, terms.map(parseTerm)),
      pool,
      1,
      0,
    ).evaluate(theta, 1e-12);
    expect(distance(values, theta.map(Math.tanh))).toBeLessThan(1e-11);
  });
});
