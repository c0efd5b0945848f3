import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { Measurements } from '../../../src-main/data/statistics/measurements.ts';
import { open } from '../data/readers/reading.ts';
import { coverageInRandomBases } from '../../support/coverage.ts';
import { distance, hasShared, sharedPath } from '../../support/reference.ts';
import { ALL, AXES, QUBITS, rotatedExperiment, thermal } from '../../support/rotated-bases.ts';

it('coefficients from random bases of many shots cover 93 to 97%', async () => {
  const covered = await coverageInRandomBases(100, 100);
  expect(covered).toBeGreaterThan(0.93);
  expect(covered).toBeLessThan(0.97);
});

it('errors grow where the settings scatter more than their shots explain', () => {
  const random = new RandomState(5);
  const pulls = Array.from({ length: 20 }, () => {
    const { values, covariance } = new Measurements(
      rotatedExperiment(random, 100, 3000, { drift: 0.05 }),
    ).estimate(ALL.map(parseTerm));
    return [...values].map(
      (value, j) => (value - thermal[j].value) / Math.sqrt(covariance.variances[j]),
    );
  }).flat();
  expect(Math.hypot(...pulls) / Math.sqrt(pulls.length)).toBeCloseTo(1, 0.5);
});

it('in Pauli bases is pooling, and measures only what the settings determine', () => {
  const random = new RandomState(6);
  const data = rotatedExperiment(random, 60, 200, {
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
