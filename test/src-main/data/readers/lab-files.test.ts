// Invented files shaped like those of public repositories, each with its right answer.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarizeData } from '../../../../src-shared/data/summary.ts';
import { parseTerm } from '../../../../src-shared/physics/parse-term.ts';
import { Measurements } from '../../../../src-main/data/statistics/measurements.ts';
import { distance } from '../../../support/reference.ts';
import { fixture, open } from './reading.ts';

const FOLDER = new URL('../../../fixtures/inputs/', import.meta.url);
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

/** Cases that are refused at first. The advice that ranks first must be these flags, and be right. */
const FIRST_ADVICE = {
  'flat-hex-counts': '--width 2',
  'grid-snapshots': '--column bits=atoms --site-axis 0,1',
  'numbered-runs-of-shots': '--bases Z',
  'part-loses-basis': '--part results.XXX',
  'sites-by-shots-with-bases': '--transpose',
  'spike-times-per-line': '--bin 20',
  'spins-then-weight': '--column count=6',
  'spins-with-zero-for-missing': '--missing drop',
  'votes-yes-no': '--missing drop',
};

/** Cases whose right answer is a refusal that gives the true reason. */
const REFUSALS = {
  'hdf5-virtual': /samples is a virtual data set, whose numbers are kept in src\.h5/,
  'r-data-file': /^items\.RData: this is an R workspace; .*write\.csv\(.*\)$/,
  'uncomputed-formulas': /formula in row 2 that has no value yet; open the workbook .* save it$/,
};

/** Cases whose expected.json gives no numbers. Each has a test of its own below. */
const IN_WORDS = ['hdf5-lzf-beside', 'matlab-4', 'qiskit-result-with-memory'];

/** The heat capacity is a whole fit, which the tests of curves make. */
const CASES = readdirSync(FOLDER).filter((name) => ![...IN_WORDS, 'heat-capacity'].includes(name));

const textOf = (path) => new TextDecoder().decode(fixture(`inputs/${path}`));
const openCase = (name, files, options?, purpose?) =>
  open(
    Object.fromEntries(files.map((file) => [file, fixture(`inputs/${name}/${file}`)])),
    options,
    purpose,
  );

test.each(CASES)('%s', async (name) => {
  const wanted = JSON.parse(textOf(`${name}/expected.json`));
  const [command, named] = wanted.args ?? [];
  const purpose = command === 'simulate' ? 'hamiltonian' : undefined;
  const all = named
    ? [named]
    : readdirSync(new URL(name, FOLDER)).filter((file) => file !== 'expected.json');
  const { files = all, also, alone, options: needed, suggests = [] } = NEEDS[name] ?? {};
  const {
    said,
    problem: refusal,
    advice,
  } = await openCase(name, alone ? [alone] : files, {}, purpose);
  for (const flag of suggests) expect(said).toContain(flag);
  if (name in REFUSALS) return expect(refusal).toMatch(REFUSALS[name]);
  if (name in FIRST_ADVICE) expect(advice[0].flags.join(' ')).toBe(FIRST_ADVICE[name]);
  const options = name in FIRST_ADVICE ? advice[0].options : needed;

  for (const given of also ? [files, also] : [files]) {
    const { problem, data, model } = await openCase(name, given, options, purpose);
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
    if (wanted.qubits) expect(summarizeData(data).qubits).toBe(wanted.qubits);
    if (wanted.errors)
      expect(
        distance(
          covariance.variances.map(Math.sqrt),
          terms.map((term) => wanted.errors[term]),
        ),
      ).toBeLessThan(1e-12);
  }
});

test('hdf5-lzf-beside: the shots are read, and the filter of the other data set is named', async () => {
  const { data, said } = await openCase('hdf5-lzf-beside', ['shots.h5']);
  expect(summarizeData(data)).toMatchObject({ shots: 200, qubits: 4 });
  expect(said).toContain('camera is compressed with the filter lzf');
});

test('matlab-4: the complex matrix is read the right way round', async () => {
  const { data } = await openCase('matlab-4', ['shots.mat']);
  // These are the entries as SciPy's loadmat gives them.
  expect(data.re[0][2]).toBeCloseTo(0.1784996974920288, 12);
  expect(data.im[0][2]).toBeCloseTo(-0.0687721120580356, 12);
});

test('qiskit-result-with-memory: the counts are those of the single shots', async () => {
  const { memory } = JSON.parse(textOf('qiskit-result-with-memory/result.json')).results[0].data;
  const tally = {};
  for (const shot of memory) {
    const bits = [...Number(shot).toString(2).padStart(5, '0')].reverse().join('');
    tally[bits] = (tally[bits] ?? 0) + 1;
  }
  expect((await openCase('qiskit-result-with-memory', ['result.json'])).counts).toEqual({
    ZZZZZ: tally,
  });
});

test.each([
  ['ignis-tuple-keys', 'counts.json', { qubitOrder: 'right' }],
  ['ignis-tuple-keys', 'counts.json', { qubitOrder: 'right', basisOrder: 'left' }],
  ['pytket-counts', 'result.json', { columns: { count: 'counts.*.count' } }],
  ['flag-then-bitstring', 'shots.txt', { columns: { bits: '2' } }],
  ['shot-number-as-count', 'log.csv', { columns: { count: null } }],
  ['qiskit-result-with-memory', 'result.json', { columns: { count: 'counts' } }],
  ['braket-observable', 'result.json', { bases: 'YZ' }],
])(
  '%s reads the same with options that people used on it: case %#',
  async (name, file, options) => {
    const [plain, asked] = await Promise.all(
      [{}, options].map((given) => openCase(name, [file], given)),
    );
    expect([asked.problem, asked.data]).toEqual([undefined, plain.data]);
  },
);

test('a constant column is neither suggested nor taken for the coincidences', async () => {
  const log = new TextDecoder().decode(fixture('inputs/photon-constant-column-hint/log.csv'));
  const files = { 'log.csv': log.replace('coinc,', 'both,') };
  expect((await open(files)).problem).not.toMatch(/repeats|seconds/);
  expect((await open(files, { columns: { count: 'repeats' } })).problem).toContain(
    'the same in every row',
  );
});
