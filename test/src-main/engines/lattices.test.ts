import { afterAll, expect, it } from 'vitest';
import { ClassicalEngine } from '../../../src-main/engines/classical/classical-engine.ts';
import { ClusterExpansionEngine } from '../../../src-main/engines/cluster-expansion/cluster-expansion-engine.ts';
import { ClusterSum } from '../../../src-main/engines/cluster-expansion/cluster-sum.ts';
import {
  LatticeClusters,
  ordersOf,
} from '../../../src-main/engines/cluster-expansion/lattice-clusters.ts';
import { cutPieces } from '../../../src-main/engines/cluster-expansion/pieces.ts';
import { exact } from '../../../src-main/engines/exact/spec.ts';
import { refine } from '../../../src-main/model/refinement.ts';
import { openPool } from '../../../src-main/solver-process/tasks.ts';
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { modelOfFamily, seededCoefficients } from '../../../src-shared/physics/families.ts';
import { latticeBonds, latticePlaces } from '../../../src-shared/physics/lattice.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { fit, pauliModel, pullsAgainst, SOLVER_FOLDER, valuesData } from '../../support/jobs.ts';
import { relabelled, shuffled } from '../../support/models.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const pool = openPool({ folder: SOLVER_FOLDER, threads: 1 });
afterAll(() => pool.close());

const systemOf = (model) =>
  new PauliSystem(
    model.qubits,
    model.terms.map(({ term }) => parseTerm(term)),
  );
const tfim = (shape, qubits, more) =>
  modelOfFamily({ family: 'tfim', qubits, lattice: { shape }, parameters: {}, ...more });

it.each([
  ['grid', 4, 4],
  ['triangular', 6, 3],
  ['honeycomb', 3, 6],
  ['heavy-hex', 3, 12],
])(
  'a %s lattice has %i neighbours, loops of %i, and bonds of one length',
  (shape, degree, loop) => {
    const bonds = latticeBonds({ shape }, 127);
    const { graph } = systemOf(tfim(shape, 127)).layout;
    expect([
      maxAbs(graph.neighbours.map(({ length }) => length)),
      graph.components().length,
    ]).toEqual([degree, 1]);
    const around = ([i, j]) =>
      1 +
      graph
        .without((a, b) => a === i && b === j)
        .shells(i)
        .findIndex((shell) => shell.includes(j));
    expect(Math.min(...bonds.map(around).filter(Boolean))).toBe(loop);
    const places = latticePlaces({ shape }, 127);
    expect(
      maxAbs(
        bonds.map(([i, j]) => Math.hypot(places[i].x - places[j].x, places[i].y - places[j].y) - 1),
      ),
    ).toBeLessThan(1e-12);
  },
);

it('the clusters of a grid are its rectangles, and count every site and bond once', () => {
  const system = systemOf(tfim('grid', 64));
  const { strings } = system;
  const regions = ordersOf(system).regions(5);
  const side = (sites, of) => new Set(sites.map(of)).size;
  expect(
    regions.filter(
      ({ sites }) =>
        side(sites, (site) => site % 8) * side(sites, (site) => site >> 3) !== sites.length,
    ),
  ).toEqual([]);
  const counted = strings.map((factors) =>
    sum(
      regions.map(
        ({ sites, weight }) => weight * factors.every(({ qubit }) => sites.includes(qubit)),
      ),
    ),
  );
  expect(new Set(counted)).toEqual(new Set([1]));
});

it('evaluates equal clusters once, however large the lattice and however it is numbered', async () => {
  const pieces = (model) => {
    const system = systemOf(model);
    return cutPieces(system, ordersOf(system).regions(4)).length;
  };
  const model = tfim('grid', 100, { uniform: true });
  const names = shuffled(100, 1);
  const scrambled = {
    ...model,
    terms: model.terms.map(({ term }) => ({ term: relabelled(term, names) })),
  };
  expect([pieces(scrambled), pieces(tfim('grid', 400, { uniform: true }))]).toEqual([
    pieces(model),
    pieces(model),
  ]);
  expect(pieces(model)).toBeLessThan(10);

  const valuesOf = async (own, theta) => {
    const system = systemOf(own);
    return (await new ClusterSum(system, pool, ordersOf(system).regions(3)).evaluate(theta, 1e-13))
      .values;
  };
  const apart = await valuesOf(tfim('grid', 100), new Float64Array(280).fill(0.5).fill(0.3, 100));
  expect(
    distance(await valuesOf(scrambled, Float64Array.of(0.5, 0.3)), [
      sum(apart.subarray(0, 100)),
      sum(apart.subarray(100)),
    ]),
  ).toBeLessThan(1e-9);
});

it.each([
  ['grid', 0.25],
  ['triangular', 0.12],
  ['honeycomb', 0.4],
  ['heavy-hex', 0.6],
])('learns classical spins on a %s lattice within its stated errors', async (shape, size) => {
  const terms = termSet(shape, 20, ['Z'], { shape, rows: shape === 'heavy-hex' ? 2 : 4 });
  const mu = seededCoefficients(terms.length, 3, 4).map((draw) => size * (draw - 1));
  const system = new PauliSystem(20, terms.map(parseTerm));
  const { values } = await new ClassicalEngine(system).evaluate(
    Float64Array.from(mu, (own) => -own),
  );
  const first = new ClusterExpansionEngine(system, pool, new LatticeClusters(system));
  const { error } = await refine(
    first,
    system.terms,
    () => values.map(() => 1e-3),
    async (engine) => ({
      error: await engine.expect(
        Float64Array.from(mu, (own) => -own),
        system.terms,
      ),
    }),
  );
  expect(
    maxAbs(error.values.map((value, j) => (value - values[j]) / (error.errors[j] + 1e-12))),
  ).toBeLessThan(1);
  expect(maxAbs(error.errors)).toBeLessThan(0.03);
});

it('learns J and h of a 10 × 10 quantum Ising lattice from quantum Monte Carlo', async () => {
  const { qubits, beta, terms, values, errors, mu } = referenceCases('large').find(
    (own) => own.beta === 0.25,
  );
  const run = await fit({
    beta,
    model: pauliModel(qubits, terms),
    data: valuesData(terms, values, errors),
  });
  expect(maxAbs(run.mu.map((own, j) => own / mu[j] - 1))).toBeLessThan(0.02);
  expect(maxAbs(pullsAgainst(run, mu))).toBeLessThan(1);
});

it.each([
  [[0.37, 0.25], 'clusters of up to 19 sites'],
  [[0.9, 0.52], undefined],
])('after changes of %j, a honeycomb goes on to %s', (sizes, detail) => {
  const { qubits, terms } = referenceCases('large').find(({ name }) =>
    name.startsWith('honeycomb'),
  );
  const system = new PauliSystem(qubits, terms.map(parseTerm));
  const changes = sizes.map((size) => ({
    moves: Float64Array.from(terms, () => size),
    sizes: new Float64Array(qubits).fill(size),
  }));
  const clusters = new LatticeClusters(system, 5);
  const engine = new ClusterExpansionEngine(system, pool, clusters, undefined, { changes });
  const each = (value) => Float64Array.from(terms, () => value);
  const next = engine.refined({ terms: system.terms, errors: each(1.5), allowed: each(1e-3) });
  expect(next?.detail).toBe(detail);
});

it('evaluates a Kitaev cluster on fewer qubits, and gets the values of the whole matrix', async () => {
  const terms = ['X0 X1', 'Y1 Y2', 'X2 X3', 'Y3 Y4', 'Y5 Y6', 'X6 X7', 'Y7 Y8', 'X8 X9'].concat([
    'Z0 Z5',
    'Z2 Z7',
    'Z4 Z9',
  ]);
  const system = new PauliSystem(10, terms.map(parseTerm));
  const regions = [{ sites: firstSites(10), weight: 1 }];
  expect(cutPieces(system, regions)[0].plan.qubits).toBeLessThan(8);
  const theta = Float64Array.from(terms, (_, k) => Math.sin(1 + 2 * k));
  const found = await new ClusterSum(system, pool, regions).evaluate(theta, 1e-13);
  const whole = await (await exact.create(system, pool)).evaluate(theta, 1e-13);
  expect(distance([found.logZ, ...found.values], [whole.logZ, ...whole.values])).toBeLessThan(
    1e-10,
  );
});
