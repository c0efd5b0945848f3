import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../../../../src-shared/data/limits.ts';
import { writeNpy } from '../../../../../src-main/data/writers/npy.ts';
import { accepted, bytesOf, data, fixture, problem } from '../reading.ts';

const re = [
  [0.4, 0.1, 0, 0],
  [0.1, 0.3, 0, 0.03],
  [0, 0, 0.2, 0],
  [0, 0.03, 0, 0.1],
];
const im = [
  [0, -0.05, 0.02, 0],
  [0.05, 0, 0, 0],
  [-0.02, 0, 0, -0.04],
  [0, 0, 0.04, 0],
];

function expectMatrix(actual, expected, digits = 15) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((row, i) =>
    row.forEach((entry, j) => expect(actual[i][j]).toBeCloseTo(entry, digits)),
  );
}

describe('density matrices', () => {
  test.each([
    ['rho.npy', 15],
    ['rho-fortran.npy', 15],
    ['rho-complex64-big-endian.npy', 7],
  ])("reads NumPy's %s", (name, digits) => {
    const state = data(fixture(`formats/${name}`));
    expectMatrix(state.re, re, digits);
    expectMatrix(state.im, im, digits);
  });

  test('reads a real array, JSON, and what Python prints', () => {
    expect(data(fixture('formats/rho-real.npy'))).toEqual({ kind: 'state', re });
    expect(data(JSON.stringify({ re, im }))).toEqual({ kind: 'state', re, im });
    expect(data(JSON.stringify({ rho: { real: re, imag: im } }))).toEqual({
      kind: 'state',
      re,
      im,
    });
    expect(data('array([[0.75+0.j , 0.  -0.25j],\n [0.  +0.25j, 0.25+0.j ]])').im).toEqual([
      [0, -0.25],
      [0.25, 0],
    ]);
  });

  test('reverses the qubits on request', () => {
    const state = data(JSON.stringify({ re, im }), { qubitOrder: 'right' });
    expect(state.re.map((row, at) => row[at])).toEqual([0.4, 0.2, 0.3, 0.1]);
    expect(state.im[0]).toEqual([0, 0.02, -0.05, 0]);
  });

  test('writes the bytes that NumPy writes', () => {
    const [ours, numpys] = [writeNpy({ re, im }), fixture('formats/rho.npy')];
    expect(ours.subarray(0, 128)).toEqual(numpys.subarray(0, 128));
    const numbers = (bytes) => [...new Float64Array(bytes.slice(128).buffer)].map((x) => x + 0);
    expect(numbers(ours)).toEqual(numbers(numpys));
  });

  test.each([
    ['{"re": [[0.5, 0.1], [0.2, 0.5]]}', /not Hermitian: entry \[0, 1\]/],
    ['{"re": [[0.5, 0], [0, 0.5]], "im": [[0, 0.1], [0.1, 0]]}', /not Hermitian/],
    ['{"re": [[0.5, 0], [0, 0.5]], "imm": [[0, 0.1], [-0.1, 0]]}', /not named "im"/],
    ['{"re": [[1, 0], [0, 1]]}', /trace 2/],
    ['{"re": [[NaN, 0], [0, 1]]}', /not a finite number/],
    ['{"re": [[0.5, 0, 0], [0, 0.5, 0]]}', /square/],
    [writeNpy({ re: Array(257).fill(Array(257).fill(1 / 257)) }), /dimension 257/],
    [fixture('formats/rho.npy').slice(0, 200), /cut short/],
    [fixture('formats/pickled.npy'), /pickled/],
  ])('refuses case %#', (input, cause) => {
    expect(problem(input)).toMatch(cause);
  });
});

describe('general operators', () => {
  test('reads F, values and a prior from .npz', () => {
    const { kind, model, data: targets } = accepted(fixture('formats/operators.npz')).content;
    expect(kind).toBe('operators');
    expect(model.operators.map(({ name }) => name)).toEqual(['F1', 'F2']);
    expect(model.operators[1].im[0]).toEqual([0, -0.1, 0]);
    expect(model.prior.re[1]).toEqual([0, 0.25, 0]);
    expect(targets.values).toEqual([
      { term: 'F1', value: 0.25 },
      { term: 'F2', value: 0.125 },
    ]);
  });

  test('reads F, rho0 and a prior from JSON', () => {
    const bytes = fixture('reference/general.json');
    const [given] = JSON.parse(new TextDecoder().decode(bytes));
    const { model, data: target } = accepted(bytes).content;
    given.F.forEach((operator, at) => expectMatrix(model.operators[at].im, operator.im));
    expectMatrix(model.prior.im, given.sigma0.im);
    expectMatrix(target.re, given.rho0.re);
  });

  test.each([
    ['{"F": [[[1, 0], [0, 0]]]}', /need values/],
    ['{"F": [[[1, 0], [0, 0]]],\n"values": [0.1, 0.2]}', /line 2: values has the shape \(2\)/],
    ['{"F": [[[1, 0], [0, 0]]], "rho0": [[1]]}', /rho0 has the shape \(1, 1\)/],
    ['{"F": [[[1, 1], [0, 0]]], "values": [0.1]}', /F1 is not Hermitian/],
    ['{"F": [[1, 0], [0, 0]], "values": [0.1]}', /must be \(operators, d, d\)/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(cause);
  });
});

describe('archives and limits', () => {
  function declaring(size) {
    const archive = zipSync({ 'bits.npy': new Uint8Array(1 << 20) }, { level: 0 });
    const view = new DataView(archive.buffer);
    const directory = view.getUint32(archive.length - 6, true);
    view.setUint32(directory + 24, size, true);
    return archive;
  }

  test('refuses an archive that declares too much, or holds more than it declares', () => {
    expect(problem(declaring(MAX_FILE_BYTES + 1))).toContain('past the limit of 256 MiB');
    expect(problem(declaring(1000))).toContain('larger than it declares');
  });

  test('refuses a file past the limit', () => {
    expect(problem(new Uint8Array(MAX_FILE_BYTES + 1))).toContain('past the limit of 256 MiB');
    expect(problem('['.repeat(10_000))).toContain('nested too deeply');
  });

  test('says what to do with a workbook or a broken archive', () => {
    expect(problem(zipSync({ '[Content_Types].xml': bytesOf('<x/>') }))).toContain(
      'save it as CSV',
    );
    expect(problem(fixture('formats/shadow.npz').slice(0, 300))).toContain('damaged or cut short');
  });
});
