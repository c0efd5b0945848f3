import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { Measurements } from '../../../src-shared/statistics/measurements.ts';
import { open } from '../../src-shared/formats/reading.ts';
import { fit, pauliModel, simulate } from '../../support/jobs.ts';
import { distance, hasShared, sharedPath } from '../../support/reference.ts';

const QUBITS = 3;
const ALL = termSet('all', QUBITS);
const MU = { X0: 0.5, Y1: -0.4, Z2: 0.3, 'Z0 Z1': 0.8, 'X1 Y2': -0.6, 'Y0 Z2': 0.4 };
const AXES = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };
const OUTCOMES = Array.from({ length: 2 ** QUBITS }, (_, k) => k.toString(2).padStart(QUBITS, '0'));
const STRINGS = ALL.map((term) => parseTerm(term)[0].factors);
const { terms: thermal } = await simulate({
  model: pauliModel(
    QUBITS,
    ALL,
    ALL.map((term) => MU[term] ?? 0),
  ),
});

/** Born's rule, with every axis tilted by `drift` from the one that is recorded. */
function experiment(
  random,
  settings,
  shots,
  { drift = 0, draw = () => [0, 0, 0].map(() => random.normal()) } = {},
) {
  const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
  const setting = () => {
    const axes = Array.from({ length: QUBITS }, () => unit(draw()));
    const actual = axes.map((axis) => unit(axis.map((x) => x + drift * random.normal())));
    const component =
      (bits) =>
      (product, { letter, qubit }) =>
        product * actual[qubit]['XYZ'.indexOf(letter)] * (1 - 2 * bits[qubit]);
    const chances = OUTCOMES.map(
      (bits) =>
        STRINGS.reduce(
          (sum, factors, j) => sum + factors.reduce(component(bits), thermal[j].value),
          1,
        ) / OUTCOMES.length,
    );
    const counts = OUTCOMES.map(() => 0);
    for (let shot = 0; shot < shots; shot++) {
      let left = random.uniform();
      counts[chances.findIndex((chance) => (left -= chance) < 1e-12)]++;
    }
    return { axes, outcomes: OUTCOMES, counts };
  };
  return {
    kind: 'bloch-counts',
    qubits: QUBITS,
    settings: Array.from({ length: settings }, setting),
  };
}

it.each([
  ['many shots in each', 100, 100],
  ['one shot in each', 1500, 1],
])(
  'coefficients from random bases cover 93 to 97%%, with %s',
  async (_, settings, shots) => {
    const random = new RandomState(settings);
    const covered = [];
    for (let k = 0; k < 200; k++) {
      const { terms } = await fit({
        model: pauliModel(QUBITS, Object.keys(MU)),
        data: experiment(random, settings, shots),
      });
      covered.push(...terms.map(({ term, mu, error }) => Math.abs(mu - MU[term]) < 1.96 * error));
    }
    const share = covered.filter(Boolean).length / covered.length;
    expect(share).toBeGreaterThan(0.93);
    expect(share).toBeLessThan(0.97);
  },
  120_000,
);

it('errors grow where the settings scatter more than their shots explain', () => {
  const random = new RandomState(5);
  const pulls = Array.from({ length: 20 }, () => {
    const { values, covariance } = new Measurements(
      experiment(random, 100, 3000, { drift: 0.05 }),
    ).estimate(ALL.map(parseTerm));
    return [...values].map(
      (value, j) => (value - thermal[j].value) / Math.sqrt(covariance.variances[j]),
    );
  }).flat();
  expect(Math.hypot(...pulls) / Math.sqrt(pulls.length)).toBeCloseTo(1, 0.5);
});

it('in Pauli bases is pooling, and measures only what the settings determine', () => {
  const random = new RandomState(6);
  const data = experiment(random, 60, 200, {
    draw: () => (random.uniform() < 0.5 ? AXES.X : AXES.Y),
  });
  const settings = data.settings.map(({ axes, ...shots }) => ({
    basis: axes.map(([x]) => (x ? 'X' : 'Y')).join(''),
    ...shots,
  }));
  const [rotated, pooled] = [data, { kind: 'counts', qubits: QUBITS, settings }].map(
    (own) => new Measurements(own),
  );
  const terms = ALL.map(parseTerm).filter((term) => rotated.measures(term));
  expect(terms).toEqual(ALL.filter((term) => !term.includes('Z')).map(parseTerm));
  const [a, b] = [rotated, pooled].map((own) => own.estimate(terms));
  expect(distance(a.values, b.values)).toBeLessThan(1e-13);
  // Bessel's correction tells them apart, and every string has at least one setting's 200 shots.
  const correlations = ({ rows, variances }) =>
    rows.flatMap((row, i) => [...row].map((x, j) => x / Math.sqrt(variances[i] * variances[j])));
  expect(distance(correlations(a.covariance), correlations(b.covariance))).toBeLessThan(1 / 199);
});

it.skipIf(!hasShared)("gives the reference's values and errors for the measured ions", async () => {
  const bytes = readFileSync(sharedPath('data/ions-10q-random-bases/unitaries_10_T_5_flr_1.mat'));
  const { data } = await open(
    { ions: bytes },
    { columns: { bits: 'qstates5', basis: 'unitaries' } },
  );
  const { data: table } = await open({
    table: readFileSync(sharedPath('data/ions-10q-random-bases/t5_ions10_2local.derived.csv')),
  });
  const { values, covariance } = new Measurements(data).estimate(
    table.values.map(({ term }) => parseTerm(term)),
    false,
  );
  expect(
    distance(
      values,
      table.values.map(({ value }) => value),
    ),
  ).toBeLessThan(1e-6);
  const ratios = table.values.map(({ error }, j) => Math.sqrt(covariance.variances[j]) / error);
  expect(Math.min(...ratios)).toBeGreaterThan(0.8);
  expect(Math.max(...ratios)).toBeLessThan(1.25);
});
