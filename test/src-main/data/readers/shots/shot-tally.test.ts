import { describe, expect, test } from 'vitest';
import { readFile } from '../../../../../src-main/data/readers/read-file.ts';
import { accepted, bytesOf, counts, fixture, notices, problem } from '../reading.ts';

const COUNTS = { XZY: { '011': 2 }, YYZ: { '100': 1 } };

describe('counts and shadows', () => {
  test.each([
    '{"XZY": {"011": 2}, "YYZ": {"100": 1}}',
    "{'xzy': Counter({'011': 1}), 'YYZ': {'100': np.int64(1)}, 'XZY': {'011': 1, '000': 0}}",
    '{"shots": 3, "counts": {"XZY": {"011": 2}, "YYZ": {"100": 1}}}',
    '[{"basis": "XZY", "counts": {"011": 2}}, {"basis": "YYZ", "counts": {"100": 1}}]',
    '[{"basis": "XZY", "bits": "011", "count": 2}, {"basis": "YYZ", "bits": "100", "count": 1}]',
    '{"XZY": ["011", "011"], "YYZ": ["100"]}',
    '{"YZX": {"0x6": 2}, "ZYY": {"0x1": 1}}',
    '{"YZX": {"0b110": 2}, "ZYY": {"0b1": 1}}',
    '{"YZX": {"11 0": 2}, "ZYY": {"00 1": 1}}',
    'basis,bits,count\nXZY,011,2\nYYZ,100,1',
    'basis,bits,count\nXZY,11,2\nYYZ,100,1',
    'N;Outcome;Setting\n2;="011";XZY\n1;="100";YYZ',
    'XZY 011 2\nYYZ 100 1',
    'basis,bits\nXZY,011\nYYZ,100\nXZY,011',
    'basis,011,100\nXZY,2,\nYYZ,0,1',
    'setting,011,100\nXZY,2,0\nYYZ,0,1',
    '3\nX 1 Z -1 Y -1 \nY -1 Y 1 Z 1 \nX 1 Z -1 Y -1 \n',
    '{"bits": [[0,1,1],[0,1,1],[1,0,0]], "recipes": [[0,2,1],[0,2,1],[1,1,2]]}',
    '[[[0,1,1],[0,1,1],[1,0,0]], [[0,2,1],[0,2,1],[1,1,2]]]',
  ])('reads %j', (text) => {
    expect(counts(text)).toEqual(COUNTS);
  });

  test.each(['shadow.npz', 'shadow-compressed.npz', 'shadow-stacked.npy'])('reads %s', (name) => {
    expect(counts(fixture(`formats/${name}`))).toEqual(COUNTS);
  });

  test('reverses bases and outcomes together, where a Bell state would hide a swap (Cirq 1679)', () => {
    expect(counts('{"YZX": {"110": 2}, "ZYY": {"001": 1}}', { qubitOrder: 'right' })).toEqual(
      COUNTS,
    );
  });

  test('names a surplus register, and lets the user pick the bits (qiskit-ignis 196)', () => {
    const text = '{"YX": {"0 01": 3, "1 01": 4, "1 10": 5}}';
    expect(problem(text)).toMatch(/3 bits, but the basis "YX" has 2 letters.*--bits 0,1/);
    expect(counts(text, { bits: [0, 1] })).toEqual({ XY: { '10': 7, '01': 5 } });
    expect(counts('{"YX": {"0x5": 4, "0x1": 3}}', { bits: [0, 1] })).toEqual({ XY: { '10': 7 } });
    expect(counts('{"XZY": {"011": 2}}', { bits: [2, 0] })).toEqual({ YX: { '10': 2 } });
    expect(problem(text, { bits: [0, 3] })).toContain('only bits 0 to 2');
  });

  test('accepts negative mitigated counts with a warning (vqls-prototype 8)', () => {
    const text = '{"XY": {"00": 101.5, "01": -1.5}}';
    expect(counts(text)).toEqual({ XY: { '00': 101.5, '01': -1.5 } });
    expect(notices(text)).toContain('fractional or negative');
  });

  test('multiplies frequencies by their shots, and warns where there are none', () => {
    expect(counts('basis,shots,00,01\nXY,200,0.25,0.75')).toEqual({ XY: { '00': 50, '01': 150 } });
    expect(notices('{"XY": {"00": 0.25, "01": 0.75}}')).toContain('probabilities');
  });

  test('pools over an extra column with a notice, or keeps the rows asked for', () => {
    const text = 'state,basis,00,01\na,XY,1,2\na,ZZ,5,0\nb,XY,10,20';
    expect(counts(text).XY).toEqual({ '00': 11, '01': 22 });
    expect(notices(text)).toContain('--where state=a');
    expect(counts(text, { where: { column: 'state', equals: 'b' } })).toEqual({
      XY: { '00': 10, '01': 20 },
    });
    expect(problem(text, { where: { column: 'state', equals: 'c' } })).toContain('"a", "b"');
  });

  test('reports progress that only rises, and ends at 1', () => {
    const fractions = [];
    readFile('shadow', bytesOf(`2\n${'X 1 Y -1\n'.repeat(5000)}`), {}, (fraction) =>
      fractions.push(fraction),
    );
    expect(fractions.length).toBeGreaterThan(50);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test.each([
    ['{"XY": {"01": 1},\n"XQ": {"01": 1}}', /line 2: unknown letter "Q"/],
    ['{"XY": {"01": 1,\n"02": 1}}', /line 2: .*0s and 1s/],
    ['{"XY": {"01": 1,\n"1": 1}}', /line 2: .*1 bits/],
    ['{"XY": {"0x4": 1}}', /3 bits/],
    ['{"XY": {"01": -1}}', /add up to -1/],
    ['basis,00,01,1.0E+01,11\nXY,1,2,3,4', /line 1: the header "1.0E\+01"/],
    ['{"XY": {}}', /no shots/],
    ['basis,00,01\nXY,1,2\nZZ,1', /line 3: the row has 2 cells/],
    ['3\nX 1 Z -1 Y 1\nX 1 Z -1', /line 3: the shot has 2 qubits/],
    ['2\nX 1 Z 0', /line 2: cannot read "Z 0"/],
    ['{"bits": [[0,1]], "recipes": [[0,3]]}', /recipes\[0, 1\] is 3/],
    ['{"bits": [[1,-1]], "recipes": [[0,1]]}', /bits\[0, 1\] is -1/],
    ['{"bits": [[0,1],[0]], "recipes": [[0,1],[1,1]]}', /differ in length/],
    ['{"bits": [[0,1]], "recipes": [[0,1],[1,1]]}', /shape \(1, 2\)/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(cause);
  });
});

describe('classical samples', () => {
  const SAMPLES = { ZZZ: { '011': 2, '001': 2 } };

  test.each([
    ['0/1', '011\n011\n001\n001'],
    ['0/1', '0,1,1\n0,1,1\n0,0,1\n0,0,1'],
    ['0/1', 'q0;q1;q2\n0;1;1\n0;1;1\n0;0;1\n0;0;1'],
    ['0/1', ',0,1,2\n0,0,1,1\n1,0,1,1\n2,0,0,1\n3,0,0,1'],
    ['0/1', '["011", "011", "001", "001"]'],
    ['0/1', '{"011": 2, "001": 2}'],
    ['0/1', 'bitstring,count\n011,2\n001,2'],
    ['±1', '1 -1 -1\n1 -1 -1\n+1 +1 -1\n1 1 -1'],
    ['±1', '# spins\n1.0e+00 -1.0e+00 -1.0e+00\n1.0 -1.0 -1.0\n1 1 -1\n1 1 -1'],
    ['±1', '{"samples": [[1,-1,-1],[1,-1,-1],[1,1,-1],[1,1,-1]]}'],
    ['±1', fixture('formats/spins.npy')],
  ])('finds and shows the encoding %s (ConIII 3), case %#', (encoding, input) => {
    expect(counts(input)).toEqual(SAMPLES);
    expect(accepted(input).preview.outcomeEncoding).toContain(encoding);
    expect(notices(input)).toContain(encoding);
  });

  test('swaps up and down on request, and records it (QuSpin 227)', () => {
    expect(counts('100\n100\n110\n110', { flipOutcomes: true })).toEqual(SAMPLES);
    expect(notices('100', { flipOutcomes: true })).toContain('1 is eigenvalue +1');
  });

  test.each([
    ['0 1\n1 0\n1 -1', /line 3: .*mix 0\/1 with ±1/],
    ['1 1\n1 1', /opposite things/],
    ['0 1\n1 0\n1 2', /line 3: "2" is not a sample/],
    ['0110\n1011\n11', /line 3: .*leading zeros/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(cause);
  });
});
