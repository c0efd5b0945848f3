// Invented files shaped like those of public repositories, each with its right answer.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarizeData } from '../../../src-shared/formats/data-summary.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { Measurements } from '../../../src-shared/statistics/measurements.ts';
import { distance } from '../../support/reference.ts';
import { fixture, open } from './reading.ts';

const FOLDER = new URL('../../fixtures/inputs/', import.meta.url);
const PHOTONS = { options: { flipCircular: true }, suggests: ['--flip-circular'] };
const TRANSPOSED = { options: { transpose: true }, suggests: ['--transpose'] };

/** What a case needs beyond its files. Read without it, the file must suggest it. */
const NEEDS = {
  'bases-in-second-file': { alone: 'bases.txt', suggests: ['--bases'] },
  'braket-ahs': { files: ['results.json'] },
  'counter-per-line': { options: { bases: 'product' }, suggests: ['--bases product'] },
  'density-matrix-table': { alone: 'rho_real.txt', suggests: ['imaginary part'] },
  'integer-keyed-distributions': {
    options: { bases: 'product', qubitOrder: 'right' },
    suggests: ['--bases product', '--qubit-order right'],
  },
  'matlab-mat': { files: ['v5.mat'], also: ['v73.mat'], ...TRANSPOSED },
  'one-csv-per-basis': { alone: 'XX.csv', suggests: ['--bases names'] },
  'paulisumop-print': { options: { qubitOrder: 'right' }, suggests: ['--qubit-order right'] },
  'photon-constant-column-hint': PHOTONS,
  'photon-error-column-ignored': {
    options: { flipCircular: true, columns: { count: 'coinc', error: 'coinc_SEM' } },
    suggests: ['--column error=coinc_SEM'],
  },
  'shadow-codes-0-5': { options: { format: 'shadow-codes' }, suggests: ['--format shadow-codes'] },
  'spins-in-rows': TRANSPOSED,
};

const openCase = (name, files, options) =>
  open(Object.fromEntries(files.map((file) => [file, fixture(`inputs/${name}/${file}`)])), options);

test.each(readdirSync(FOLDER))('%s', async (name) => {
  const wanted = JSON.parse(new TextDecoder().decode(fixture(`inputs/${name}/expected.json`)));
  const all = readdirSync(new URL(name, FOLDER)).filter((file) => file !== 'expected.json');
  const { files = all, also, alone, options, suggests = [] } = NEEDS[name] ?? {};
  const { said } = await openCase(name, alone ? [alone] : files);
  for (const flag of suggests) expect(said).toContain(flag);

  for (const given of also ? [files, also] : [files]) {
    const { problem, data, model } = await openCase(name, given, options);
    expect(problem).toBeUndefined();
    if (!wanted.values) {
      const terms = model.terms.map(({ term, mu }) => (wanted.mu ? [term, mu] : term));
      expect(terms).toEqual(wanted.terms ?? Object.entries(wanted.mu));
      continue;
    }
    const terms = Object.keys(wanted.values);
    const { values, covariance } = new Measurements(data).estimate(terms.map(parseTerm), false);
    expect(distance(values, Object.values(wanted.values))).toBeLessThan(1e-10);
    if (wanted.shots) expect(summarizeData(data).shots).toBe(wanted.shots);
    if (wanted.errors)
      expect(
        distance(
          covariance.variances.map(Math.sqrt),
          terms.map((term) => wanted.errors[term]),
        ),
      ).toBeLessThan(1e-12);
  }
});

test('a constant column is neither suggested nor taken for the coincidences', async () => {
  const log = new TextDecoder().decode(fixture('inputs/photon-constant-column-hint/log.csv'));
  const files = { 'log.csv': log.replace('coinc,', 'both,') };
  expect((await open(files)).problem).not.toMatch(/repeats|seconds/);
  expect((await open(files, { columns: { count: 'repeats' } })).problem).toContain(
    'the same in every row',
  );
});
