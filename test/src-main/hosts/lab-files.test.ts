import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { subsystem } from '../../../src-main/data/statistics/subsystem.ts';
import { data } from '../data/readers/reading.ts';
import { ROOT, Scratch } from '../../support/command-line.ts';

const input = (name) => join(ROOT, 'test/fixtures/inputs', name);
let scratch;
beforeEach(() => void (scratch = new Scratch()));
afterEach(() => scratch.remove());

it('a subsystem keeps the names of its qubits in every result', async () => {
  const spins = input('thirty-spins/samples.txt');
  const run = await scratch.json('learn', spins, '--sites', '29,20-21', '--terms', '1-local');
  const same = await scratch.json('learn', spins, '--bits', '20,21,29', '--terms', '1-local');
  expect([run.qubits, run.terms.map(({ term }) => term)]).toEqual([3, ['Z20', 'Z21', 'Z29']]);
  expect([run.entropy, run.terms.map(({ mu }) => mu)]).toEqual([
    same.entropy,
    same.terms.map(({ mu }) => mu),
  ]);
  expect(run.outside[0]).toMatchObject({ term: 'Z20 Z21', flagged: true });

  const refit = await scratch.json('refit', run.id, 'Z20 Z21');
  const [{ value }] = await scratch.json('predict', refit.id, 'Z20 Z21');
  expect(value).toBeCloseTo(run.outside[0].measured, 8);
  expect((await scratch.run('predict', run.id, 'Z0')).stderr).toContain(
    'outside the qubits 20-21,29',
  );
  await scratch.run('export', run.id, '--format', 'experiment', '--out', 'again.json');
  expect((await scratch.json('learn', 'again.json')).terms).toEqual(run.terms);

  expect((await scratch.run('export', run.id, '--format', 'latex')).stdout).toContain(
    'qubits 20-21,29 alone',
  );
  const swapped = await scratch.run('learn', spins, '--sites', '4,2', '--readout', '0.1:0,0:0');
  expect(swapped.stderr).toContain('ascending order');

  await scratch.run('data', 'add', 'all', spins);
  const stored = await scratch.json(
    'learn',
    '--data-set',
    'all',
    '--sites',
    '20,21,29',
    '--terms',
    '1-local',
  );
  expect(stored.terms).toEqual(run.terms);
  expect((await scratch.run('learn', spins, '--sites', '30')).stderr).toContain(
    'no qubit 30; their qubits are 0-29',
  );
}, 60_000);

it('a subsystem of a state is its partial trace, and one of a table its rows', () => {
  const product = [
    [0.7, 0.1],
    [0.1, 0.3],
  ].flatMap((a) =>
    [
      [0.6, -0.2],
      [-0.2, 0.4],
    ].map((b) => a.flatMap((x) => b.map((y) => x * y))),
  );
  const close = (rows) => rows.map((row) => row.map((x) => expect.closeTo(x, 14)));
  expect(subsystem({ kind: 'state', re: product }, [1])).toEqual({
    kind: 'state',
    sites: [1],
    re: close([
      [0.6, -0.2],
      [-0.2, 0.4],
    ]),
  });
  expect(
    data('X0 Y2,0.1\nZ2,0.2\nX1 Y2,0.3', { sites: [1, 2] }).values.map(({ term }) => term),
  ).toEqual(['Z2', 'X1 Y2']);
});

it('a folder is one data set, and a saved mapping reads the next', async () => {
  expect((await scratch.json('preview', input('one-csv-per-basis'))).data).toMatchObject({
    rows: 9,
    shots: 1800,
  });
  mkdirSync(scratch.path('empty'));
  expect((await scratch.run('preview', 'empty')).stderr).toContain(
    'the folder empty holds no data',
  );

  const flags = ['--bases', 'product', '--qubit-order', 'right', '--shots-each', '200'];
  const file = input('integer-keyed-distributions/run.txt');
  const first = await scratch.json('preview', file, ...flags, '--save-mapping', 'ours.json');
  expect(await scratch.json('preview', file, '--mapping', 'ours.json')).toEqual(first);
  expect(
    (await scratch.json('preview', file, '--mapping', 'ours.json', '--shots-each', '400')).data
      .shots,
  ).toBe(3600);
}, 60_000);

it('a file of terms keeps its weights and tells its notices, and bases are not taken for one', async () => {
  const [samples, bases] = ['samples', 'bases'].map((name) =>
    input(`bases-in-second-file/${name}.txt`),
  );
  const run = await scratch.json(
    'learn',
    samples,
    '--bases',
    bases,
    '--terms',
    input('weighted-terms-column/terms.csv'),
  );
  expect(run.terms.map(({ term }) => term)).toEqual([
    '0.5 X0 X1 + 0.5 Y0 Y1',
    '0.5 X1 X2 + 0.5 Y1 Y2',
  ]);
  const { stdout } = await scratch.run(
    'learn',
    samples,
    bases,
    '--terms',
    scratch.write('h.txt', '0.5 XXI + 0.5 YYI'),
  );
  expect(stdout).toMatch(
    /h\.txt: The file does not say where qubit 0 stands[^]*h\.txt: It is read as a Hamiltonian/,
  );
  expect((await scratch.run('learn', samples, '--terms', bases)).stderr).toContain('with --bases');
  expect(
    (await scratch.run('learn', '--model', 'ising', '--qubits', '3', '--transpose')).stderr,
  ).toContain('no file is given');
}, 60_000);

it('the built command loads the libraries for HDF5 and workbooks', async () => {
  const preview = (name, ...flags) =>
    scratch.json('preview', join(ROOT, 'test/fixtures/formats', name), ...flags);
  expect((await preview('mixed.h5', '--part', 'run')).data.shots).toBe(3);
  expect((await preview('sheets.xlsx')).data.shots).toBe(3);
});

it('a refusal gives its advice as JSON, and the flags in it read the file', async () => {
  const file = input('grid-snapshots/sweep.npz');
  const refused = await scratch.run('preview', file, '--json');
  const { problem, advice } = JSON.parse(refused.stdout);
  expect(refused.stderr).toContain(problem);
  expect(advice[0].gives).toBe('300 shots in 1 basis on 9 qubits');
  expect((await scratch.json('preview', file, ...advice[0].flags)).data).toMatchObject({
    shots: 300,
    qubits: 9,
  });
});

it('simulate takes numbers without a header as coefficients', async () => {
  const { stderr } = await scratch.run('simulate', input('label-tab-complex-coefficient/h.txt'));
  expect(stderr).toContain('Read as: Table of coefficients');
});
