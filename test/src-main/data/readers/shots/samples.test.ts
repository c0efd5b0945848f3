import { describe, expect, test } from 'vitest';
import { fixture, open } from '../reading.ts';

const json = (value) => ({ 'lab.json': JSON.stringify(value) });
const text = (content) => ({ 'lab.txt': content });
const COUNTS = { ZZZ: { '011': 2, '100': 1 } };

describe('--missing drop', () => {
  test.each([
    ['NA', text('a,b,c\n0,1,1\n0,NA,1\n0,1,1\n1,0,0')],
    ['a question mark in the first row', text('? 1 1\n0 1 1\n0 1 1\n1 0 0')],
    ['an empty first cell', text(',0,1\n0,1,1\n0,1,1\n1,0,0')],
    ['an empty last cell', text(',a,b,c\n0,0.0,1.0,\n1,0.0,1.0,1.0\n2,0.0,1.0,1.0\n3,1.0,0.0,0.0')],
    ['a 0 among ±1', text('1 0 1\n1 -1 -1\n1 -1 -1\n-1 1 1')],
    ['a gap in a bit string', text('011\n0?1\n011\n100')],
    [
      'null',
      json([
        [null, 1, 1],
        [0, 1, 1],
        [0, 1, 1],
        [1, 0, 0],
      ]),
    ],
    ['a table with bases', text('basis,a,b,c\nZZZ,1,-1,-1\nZZZ,1,0,1\nZZZ,1,-1,-1\nZZZ,-1,1,1')],
    ['a missing count', text('basis,bits,count\nZZZ,011,2\nZZZ,111,NA\nZZZ,100,1')],
    ['answers without a header', text('left,n,?,y\nleft,n,y,y\nright,n,y,y\nleft,y,n,n')],
  ])('is advised for %s, and says how many rows it leaves out', async (_, files) => {
    const { advice } = await open(files);
    expect(advice[0].flags).toEqual(['--missing', 'drop']);
    const { counts, said } = await open(files, { missing: 'drop' });
    expect(counts).toEqual(COUNTS);
    expect(said).toContain('1 row is left out');
  });

  test('keeps each shot with its own basis', async () => {
    const files = json({
      outcomes: [
        [1, 0],
        [1, -1],
        [-1, -1],
      ],
      bases: ['XX', 'YZ', 'ZY'],
    });
    expect((await open(files, { missing: 'drop' })).counts).toEqual({
      YZ: { '01': 1 },
      ZY: { 11: 1 },
    });
  });

  test('keeps a value that only lacks its error', async () => {
    const { data } = await open(text('term,value,error\nX0,NA,NA\nZ0,0.2,'), { missing: 'drop' });
    expect(data.values).toEqual([{ term: 'Z0', value: 0.2 }]);
  });

  test('finds the empty cells of a workbook', async () => {
    const { said } = await open({ lab: fixture('formats/gaps.xlsx') }, { missing: 'drop' });
    expect(said).toContain('3 rows are left out');
  });
});

describe('a column for each qubit', () => {
  test.each([
    text('id,age,Q1,Q2,Q3\n1,40,No,Yes,Yes\n2,31,No,Yes,Yes\n3,52,Yes,No,No'),
    text('Survey of 2020\n\na,b,c\nFALSE,TRUE,TRUE\nFALSE,TRUE,TRUE\nTRUE,FALSE,FALSE'),
    text('n y y\nn y y\ny n n'),
    text('party,a,b,c\nleft,0,1,1\nright,0,1,1\nleft,1,0,0'),
    text('party,q2,q0,q1\nleft,1,0,1\nright,1,0,1\nleft,0,1,0'),
    json(['nyy', 'nyy', 'ynn'].map(([a, b, c]) => ({ a, b, c }))),
  ])('may hold answers, and stand beside labels: case %#', async (files) => {
    expect((await open(files)).counts).toEqual(COUNTS);
  });

  test('is not left out for one spoilt entry', async () => {
    const rows = `party,a,b,c\nleft,maybe,1,1\n${'right,0,1,1\nleft,1,0,0\n'.repeat(10)}`;
    expect((await open(text(rows))).problem).toContain('line 2: "maybe" is not a sample');
  });
});

describe('--bin', () => {
  const BINS = { ZZ: { 11: 1, '00': 1, '01': 1, 10: 1 } };

  test.each([
    ['a line for each neuron', text('0.001 0.015 0.06\n0.019 0.05')],
    ['labelled lines', text('first,0.001,0.015,0.06\nsecond,0.019,0.05')],
    ['unit and time', text('unit,time\n10,0.019\n9,0.001\n9,0.015\n10,0.05\n9,0.06')],
    ['time and unit', text('0.001 0\n0.015 0\n0.019 1\n0.05 1\n0.06 0')],
    ['lists', json({ a: [0.001, 0.015, 0.06], b: [0.019, 0.05] })],
    [
      'two arrays',
      json({ spike_times: [0.001, 0.015, 0.019, 0.05, 0.06], spike_clusters: [4, 4, 7, 7, 4] }),
    ],
  ])('reads %s, with a time on an edge in the later bin', async (_, files) => {
    const { counts, said } = await open(files, { bin: 0.02 });
    expect(counts).toEqual(BINS);
    expect(said).toContain('from 0 to 0.08 are cut into 4 bins');
  });

  test('does not count the time before a recording as silence', async () => {
    expect((await open(text('1000.5 1003.5\n1000.2 1002.1 1002.2'), { bin: 1 })).counts).toEqual(
      BINS,
    );
  });

  test('refuses samples, and more bins than fit in memory', async () => {
    expect((await open(text('0 1 0\n1 1 0'), { bin: 1 })).problem).toContain('do not rise');
    expect((await open(text('1 2 3\n2 5'), { bin: 1e-9 })).problem).toContain('too many');
  });
});

describe('pictures of an atom array', () => {
  const picture = [
    [1, 1, 0],
    [0, 0, 0],
  ];
  const shots = json(Array(20).fill(picture));

  test('are asked about, with both axes first', async () => {
    expect((await open(shots)).advice[0].flags).toEqual(['--site-axis', '1,2']);
  });

  test('are numbered with the last named axis fastest', async () => {
    expect((await open(shots, { siteAxis: [1, 2] })).counts).toEqual({ ZZZZZZ: { 110000: 20 } });
    expect((await open(shots, { siteAxis: [2, 1] })).counts).toEqual({ ZZZZZZ: { 101000: 20 } });
    expect((await open(shots, { siteAxis: [1, 1] })).problem).toContain('name each axis once');
  });
});

test.each([
  [
    'codes',
    [
      [0, 0, 1],
      [2, 2, 1],
    ],
    0,
  ],
  ['letters', [[...'XXY'], [...'ZZY']], 0],
  ['words that already stand for shots', ['XZ', 'XZ', 'YY'], 0],
  [
    'codes, beside outcomes 1 and 2',
    [
      [1, 1, 2],
      [3, 3, 2],
    ],
    1,
  ],
])('--transpose fits bases that are %s to the outcomes', async (_, bases, lowest) => {
  const outcomes = [
    [0, 0, 1],
    [1, 1, 0],
  ].map((row) => row.map((bit) => bit + lowest));
  expect((await open(json({ outcomes, bases }), { transpose: true })).counts).toEqual({
    XZ: { '01': 2 },
    YY: { 10: 1 },
  });
});

describe('a part that is read alone', () => {
  const shots = { '01': 2 };

  test.each([
    [{ runs: { XY: { counts: shots }, other: { counts: shots } } }, { part: 'runs.XY.counts' }],
    [{ basis_XY: shots, other: shots }, { columns: { count: 'basis_XY' } }],
    [
      {
        XY: [
          [0, 1],
          [0, 1],
        ],
        other: [[1, 1]],
      },
      { part: 'XY' },
    ],
    [
      [
        { basis: 'XY', counts: shots },
        { basis: 'ZZ', counts: shots },
      ],
      { part: '0.counts' },
    ],
  ])('keeps the basis of its key: case %#', async (file, options) => {
    expect((await open(json(file), options)).counts).toEqual({ XY: shots });
  });

  test('keeps the basis of its HDF5 attribute', async () => {
    const { counts } = await open(
      { lab: fixture('formats/basis-attributes.h5') },
      { part: 'run1' },
    );
    expect(Object.keys(counts)).toEqual(['XYZ']);
  });

  test('takes no basis from a key that does not fit, and asks about one that names two', async () => {
    const file = json({
      XXZ_model: shots,
      'XY+YX': shots,
      X: [
        [0, 1],
        [0, 1],
      ],
    });
    expect((await open(file, { part: 'XXZ_model' })).counts).toEqual({ ZZ: shots });
    expect((await open(file, { part: 'X' })).counts).toEqual({ ZZ: shots });
    expect((await open(file, { part: 'XY+YX' })).problem).toContain('names more than one');
  });
});
