import { describe, expect, test } from 'vitest';
import { counts, notices, problem, values } from '../reading.ts';

const repeated = (rows: string[], times = 5) => Array(times).fill(rows.join('\n')).join('\n');
const SAMPLES = repeated(['0 1 1', '0 1 1', '1 0 0', '0 1 0']);
const STRINGS = SAMPLES.replaceAll(' ', '');
const COUNTS = { ZZZ: { '011': 10, '100': 5, '010': 5 } };
const VALUES = [
  { term: 'X0', value: 0.3, error: 0.02 },
  { term: 'Z1', value: -0.1, error: 0.03 },
];

describe('prose above the rows names no column', () => {
  test.each([
    '# raw shot counts',
    '# low ising energy',
    '# GHZ, run 4, 20 shots',
    'three qubit counts',
  ])('%s', (prose) => expect(counts(`${prose}\n${SAMPLES}`)).toEqual(COUNTS));

  test.each(['# Ising chain values', '# values with errors', '# 1000 shots each'])('%s', (prose) =>
    expect(values(`${prose}\nX0 0.3 0.02\nZ1 -0.1 0.03`)).toEqual(VALUES),
  );

  test('but a header in a comment does, with a notice', () => {
    const text = '# term error value\nX0 0.02 0.3\nZ1 0.03 -0.1';
    expect(values(text)).toEqual(VALUES);
    expect(notices(text)).toContain('comment on line 1 is taken as the header');
    expect(counts('# a b c count\n0 1 1 10\n1 0 0 5\n0 1 0 5')).toEqual(COUNTS);
  });
});

describe('rows that start with #', () => {
  test.each([
    'sample,term,value,error\n#1,X0,0.3,0.02\n#2,Z1,-0.1,0.03',
    'run term value error\n#1 X0 0.3 0.02\n# a remark\n2 Z1 -0.1 0.03',
    '#,term,value,error\n1,X0,0.3,0.02\n2,Z1,-0.1,0.03',
  ])('are data where the # is in a label: case %#', (text) => expect(values(text)).toEqual(VALUES));

  test('are refused like any other row if a cell is spoilt', () => {
    expect(problem('run,term,value\n#1,X0,(0.3)\n2,Z1,0.1')).toContain('line 2');
  });

  test('stay out where they were commented out, and that is announced', () => {
    const text = 'term,value,error\n#Y0,0.9,0.1\nX0,0.3,0.02\nZ1,-0.1,0.03';
    expect(values(text)).toEqual(VALUES);
    expect(notices(text)).toMatch(/skipped as comments.*line 2/);
    expect(counts(`q0 q1 q2\n#1 1 1\n${SAMPLES}`)).toEqual(COUNTS);
  });
});

describe('units under the header', () => {
  test.each(['-,arb. units,arb. units', '[1],[1],[1]', ',1,1\n,from run 3,bootstrap'])(
    '%j',
    (units) => {
      const text = `term,value,error\n${units}\nX0,0.3,0.02\nZ1,-0.1,0.03`;
      expect(values(text)).toEqual(VALUES);
      expect(notices(text)).toContain('Units under the header are skipped');
    },
  );

  test('are not seen in a first row of ones', () => {
    expect(counts('party,a,b\nleft,1,1\nright,0,1')).toEqual({ ZZ: { 11: 1, '01': 1 } });
  });

  test('may name a role themselves', () => {
    expect(counts('basis,bits,count\n,,(counts)\nXY,01,7')).toEqual({ XY: { '01': 7 } });
  });

  test('are refused if they scale the numbers, and a spoilt row is not taken for them', () => {
    expect(problem('term,value\n,%\nX0,30')).toContain('the unit "%" scales the numbers');
    expect(problem('term,value,error\nX0,-,-\nZ1,0.1,0.1')).toContain('line 2');
  });
});

describe('sizes above the rows', () => {
  test.each([`20 3\n${SAMPLES}`, `3\n${SAMPLES}`, `3\n20\n${STRINGS}`, `20\n${STRINGS}`])(
    'case %#',
    (text) => expect(counts(text)).toEqual(COUNTS),
  );

  test('may look like a bit string', () => {
    expect(counts(`100\n${repeated(['011'], 100)}`)).toEqual({ ZZZ: { '011': 100 } });
    expect(counts(`100\n${repeated(['011'], 50)}`)).toEqual({ ZZZ: { '011': 50, '100': 1 } });
  });

  test('show that a file is cut short', () => {
    expect(problem(`25 3\n${SAMPLES}`)).toContain('as 25 and 3, but 20 rows follow');
  });
});

describe('a first row that numbers the columns', () => {
  const table = (rows) => `0,1\n${repeated(['1,0'], rows)}`;

  test('is a header if it spoils a round number of shots, and either reading is announced', () => {
    expect(counts(table(30))).toEqual({ ZZ: { '10': 30 } });
    expect(notices(table(30))).toContain('--no-header');
    expect(counts(table(29))).toEqual({ ZZ: { '01': 1, '10': 29 } });
    expect(notices(table(29))).toContain('--header');
  });

  test('is what the user says', () => {
    expect(counts(table(30), { header: false })).toEqual({ ZZ: { '01': 1, '10': 30 } });
    expect(counts(table(29), { header: true })).toEqual({ ZZ: { '10': 29 } });
  });

  test.each([`1 2 3\n${SAMPLES}`, `0\n${STRINGS}`])(
    'is a header if it cannot be a shot: case %#',
    (text) => expect(counts(text)).toEqual(COUNTS),
  );
});

test.each([
  ['a flag', (bits) => `1 1${bits}`],
  ['a serial number', (bits, k) => `${k + 1} 1${bits}`],
  ['an energy', (bits, k) => `1${bits} ${-0.25 * k}`],
  ['a flag and a comma', (bits) => `0,1${bits}`],
])('bit strings that all start with 1 are outcomes beside %s', (_, row) => {
  expect(counts(STRINGS.split('\n').map(row).join('\n'))).toEqual({
    ZZZZ: { 1011: 10, 1100: 5, 1010: 5 },
  });
});
