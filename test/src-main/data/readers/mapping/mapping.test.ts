import { describe, expect, test } from 'vitest';
import { readOptionsSchema } from '../../../../../src-shared/contract/reading.ts';
import { fixture, open } from '../reading.ts';

const COUNTS = { XZY: { '011': 2 }, YYZ: { '100': 1 } };
const json = (value) => ({ 'lab.json': JSON.stringify(value) });
const text = (content) => ({ 'lab.txt': content });
const BITS = [
  [0, 1, 1],
  [0, 1, 1],
  [1, 0, 0],
];
const TWO = { bases: 'XZY,YYZ' };

describe('outcomes and bases, wherever they stand', () => {
  test.each([
    [
      'records',
      json({ job: 7, shots: BITS.map((bits, k) => ({ bits, basis: k < 2 ? 'XZY' : 'YYZ' })) }),
      {},
    ],
    [
      'counts beside a basis under other names',
      json([
        { meas: 'XZY', result: { '011': 2 } },
        { meas: 'YYZ', result: { 100: 1 } },
      ]),
      {},
    ],
    [
      'keys with words in them',
      json({
        data: {
          basis_XZY: { shots: 2, out: { '011': 2 } },
          'basis-y-y-z': { shots: 1, out: { 100: 1 } },
        },
      }),
      {},
    ],
    [
      'keys with numbered qubits',
      json({ 'Y2 Z1 X0': { 110: 2 }, q0Y_q1Y_q2Z: { '001': 1 } }),
      { qubitOrder: 'right' },
    ],
    ['keys that name no basis', json({ circuit_a: { '011': 2 }, circuit_b: { 100: 1 } }), TWO],
    [
      "Mitiq's two lists",
      json([
        ['011', '011', '100'],
        ['XZY', 'XZY', 'YYZ'],
      ]),
      {},
    ],
    [
      'paths with wildcards',
      json({
        solutions: [
          { solution: [1, -1, -1], n: 2, b: 'XZY' },
          { solution: [-1, 1, 1], n: 1, b: 'YYZ' },
        ],
      }),
      { columns: { bits: 'solutions.*.solution', count: 'solutions.*.n', basis: 'b' } },
    ],
    [
      'settings with different numbers of shots',
      json({ samples: [BITS.slice(0, 2), BITS.slice(2)], bases: ['XZY', 'YYZ'] }),
      {},
    ],
    [
      'codes from 1',
      json({
        outcomes: BITS,
        settings: [
          [1, 3, 2],
          [1, 3, 2],
          [2, 2, 3],
        ],
      }),
      {},
    ],
    [
      'codes in another order',
      json({
        outcomes: BITS,
        settings: [
          [1, 0, 2],
          [1, 0, 2],
          [2, 2, 0],
        ],
      }),
      { basisCodes: 'ZXY' },
    ],
    [
      'Bloch vectors, one pointing down',
      json({
        outcomes: [
          [
            [0, 0, 1],
            [0, 0, 1],
          ],
          [[1, 0, 0]],
        ],
        axes: [
          [
            [1, 0, 0],
            [0, 0, -1],
            [0, 1, 0],
          ],
          [
            [0, 1, 0],
            [0, 1, 0],
            [0, 0, 1],
          ],
        ],
      }),
      {},
    ],
    ["Cirq's counters", text('Counter({3: 2})\nCounter({4: 1})'), TWO],
    ["Qiskit's whole numbers", text('[{6: 2}, {1: 1}]'), { ...TWO, qubitOrder: 'right' }],
    [
      'bytes of a BitArray',
      json({ array: [[6], [6], [1]] }),
      { unpack: 'qiskit', width: 3, bases: 'XZY,XZY,YYZ' },
    ],
    [
      'bytes of numpy.packbits',
      json({ shots: [[96], [96], [128]], bases: ['XZY', 'XZY', 'YYZ'] }),
      {},
    ],
    ['an array under each basis', json({ XZY: BITS.slice(0, 2), YYZ: BITS.slice(2) }), {}],
    [
      'a histogram under each basis',
      json({ XZY: [0, 0, 0, 2, 0, 0, 0, 0], YYZ: [0, 0, 0, 0, 1, 0, 0, 0] }),
      {},
    ],
    [
      'outcomes that head their counts',
      json({
        counts: [
          [0, 2],
          [1, 0],
        ],
        outcomes: ['100', '011'],
        bases: ['XZY', 'YYZ'],
      }),
      {},
    ],
    [
      'records that list their qubits',
      json([
        { pauli: 'YXZ', qubits: [2, 0, 1], counts: { 101: 2 } },
        { pauli: 'ZYY', qubits: [2, 0, 1], counts: { '010': 1 } },
      ]),
      {},
    ],
    [
      'records with an array each',
      json({
        runs: [
          { basis: 'XZY', shots: BITS.slice(0, 2) },
          { basis: 'YYZ', shots: BITS.slice(2) },
        ],
      }),
      {},
    ],
    [
      'outcomes 1 and 2',
      json({
        results: BITS.map((bits) => bits.map((bit) => bit + 1)),
        bases: ['XZY', 'XZY', 'YYZ'],
      }),
      {},
    ],
    ['a column for each basis', text('outcome,XZY,YYZ\n011,2,0\n100,0,1'), {}],
    [
      'a letter and an outcome for each qubit',
      text('b0,b1,b2,o0,o1,o2\nX,Z,Y,0,1,1\nX,Z,Y,0,1,1\nY,Y,Z,1,0,0'),
      {},
    ],
    [
      'a basis before each line of counts',
      text("XZY: Counter({'011': 2})\nYYZ: Counter({'100': 1})"),
      {},
    ],
    [
      'histograms',
      json({
        counts: [
          [0, 0, 0, 2, 0, 0, 0, 0],
          [0, 0, 0, 0, 1, 0, 0, 0],
        ],
        bases: ['XZY', 'YYZ'],
      }),
      {},
    ],
    ['a column for each qubit', text('basis,q0,q1,q2\nXZY,1,-1,-1\nXZY,1,-1,-1\nYYZ,-1,1,1'), {}],
    ['a wide table without bases', text('011,100\n2,0\n0,1'), TWO],
    [
      'whole numbers in a table',
      text('basis,outcome,count\nXZY,3,2\nYYZ,4,1'),
      { unpack: 'integers' },
    ],
    ['a printed array', text('[[0 1 1]\n [0 1 1]\n [1 0 0]]'), { bases: 'XZY,XZY,YYZ' }],
    [
      'rows that are qubits, and their bases',
      { 'out.txt': '0 0 1\n1 1 0\n1 1 0', 'in.txt': '0 0 1\n2 2 1\n1 1 2' },
      { bases: 'in.txt', transpose: true },
    ],
    [
      'a second file, in the order of the bits',
      { 'out.txt': '110\n110\n001', 'in.txt': 'YZX\nYZX\nZYY' },
      { bases: 'in.txt', qubitOrder: 'right' },
    ],
    [
      'two arrays in two files',
      { 'bits.json': JSON.stringify(BITS), 'recipes.json': '[[0,2,1],[0,2,1],[1,1,2]]' },
      {},
    ],
    [
      'names of files',
      {
        'run_XZY_1.json': '{"110": 1}',
        'run_XZY_2.json': '{"110": 1}',
        'run_YYZ_1.json': '{"001": 1}',
      },
      { qubitOrder: 'right' },
    ],
    [
      "names in Qiskit's order",
      { 'YZX.json': '{"110": 2}', 'ZYY.json': '{"001": 1}' },
      { qubitOrder: 'right', basisOrder: 'right' },
    ],
    [
      'names of folders',
      { 'XZY/counts.json': '{"011": 2}', 'YYZ/counts.json': '{"100": 1}' },
      { bases: 'names' },
    ],
    ['a basis for each file', { 'a.json': '{"011": 2}', 'b.txt': '1 0 0' }, TWO],
    [
      'files with bases of their own',
      { 'a.json': '{"XZY": {"011": 1}}', 'b.csv': 'XZY,011,1\nYYZ,100,1' },
      {},
    ],
  ])('%s', async (_, files, options) => {
    const { problem, counts } = await open(files, options);
    expect(problem).toBeUndefined();
    expect(counts).toEqual(COUNTS);
  });

  test.each([
    ['a count in the last column', text('0 1 1 2\n1 0 0 1'), {}],
    ['a named count', text('s0,s1,s2,energy,count\n0,1,1,-3.5,2\n1,0,0,2,1'), {}],
    ['a count under any name', text('s0,s1,s2,energy,times\n0,1,1,-3.5,2\n1,0,0,2,1'), {}],
    ['weights', json({ configs: BITS.slice(1), multiplicity: [2, 1] }), {}],
    ['headers out of order', text('q2,q0,q1\n1,0,1\n1,0,1\n0,1,0'), {}],
    [
      'hexadecimal samples with their width',
      json({ meas: { samples: ['0x6', '0x6', '0x1'], num_bits: 3 } }),
      {},
    ],
    ['chosen columns', text('0.5 0 1 1\n1.5 0 1 1\n2.5 1 0 0'), { columns: { bits: '2-4' } }],
    ['tuples as keys', text('{(0, 1, 1): 2, (1, 0, 0): 1}'), {}],
    [
      'a stack of rasters',
      json([
        [[0], [1], [1]],
        [[0], [1], [1]],
        [[1], [0], [0]],
      ]),
      { siteAxis: 1 },
    ],
  ])('%s', async (_, files, options) => {
    expect((await open(files, options)).counts).toEqual({ ZZZ: { '011': 2, '100': 1 } });
  });

  test.each([
    [text('1 0 1\n2 1 1\n3 0 0\n4 1 0'), {}, '--column bits=2-3'],
    [text('lost,1,-1\n7,1,1\n5,-1,1'), {}, 'line 1: "lost" is not a number'],
    [text('a,b,num_occurrences\n1,-1\n-1,1'), {}, '2 numbers for 3 columns'],
    [
      text('i,j,pauli,value\n0,1,ZZ,0.2\n1,2,ZZ,0.3\n0,2,ZZ,0.1'),
      {},
      'names qubits apart from their letters',
    ],
    [json({ samples: BITS, theta: [[0.5, 1, 2]] }), {}, 'Save them as Bloch vectors'],
    [
      json([
        { basis: 'X', qubits: [0], counts: { 0: 1 } },
        { basis: 'X', qubits: [1], counts: { 0: 1 } },
      ]),
      {},
      'different qubits',
    ],
    [json({ meas: { array: [[[1]], [[2]]], num_bits: 2 } }), {}, '2 sets of outcomes'],
    [
      json({
        runs: [
          {
            rho: [
              [0.5, 0],
              [0, 0.5],
            ],
          },
          {
            rho: [
              [0.75, 0],
              [0, 0.25],
            ],
          },
        ],
      }),
      {},
      '--part runs.0.rho',
    ],
    [text('0 0.5\n0.5 0'), {}, '--format correlations'],
    [text('b,state a,state b\nX,{"0": 1},{"1": 1}'), {}, "--column count='state a'"],
    [text('Counter({0: 480, 3: 544})'), {}, '--width'],
    [text('011\n100'), { bases: 'XZY,XZY,YYZ' }, '3 bases (from --bases) cannot be paired'],
    [text('011\n100'), { bases: 'names' }, 'gives no basis'],
    [
      text('a,b,c,d\nfirst,0.1,0.2,0.3'),
      {},
      /columns a \("first", …\), b .*none of them is clearly/,
    ],
    [text('0.1 0.2 0.3\n0.4 0.5 0.6'), {}, /2 × 3 numbers, and it is not clear what to read$/],
    [json({ day1: { '01': 1 }, day2: { '10': 1 } }), {}, /--bases.*--part/],
    [
      json({ a: BITS, b: BITS }),
      { columns: { bits: 'c' } },
      'there is no part "c"; there are a, b',
    ],
    [json({ bits: [[0]], axes: [[[0.5, 0, 0]]] }), {}, 'axes[0, 0] is not a vector of length 1'],
    [
      json({
        bits: [[0]],
        unitaries: [
          [
            [
              [1, 0.5],
              [0, 1],
            ],
          ],
        ],
      }),
      {},
      'is not unitary',
    ],
    [json({ XY: { '01': 1 } }), { format: 'kwiat' }, '--format kwiat needs'],
    [
      { 'a.json': '{"XY": {"01": 1}}', 'b.json': '{"XYZ": {"011": 1}}' },
      {},
      'on 2 qubits, but b.json',
    ],
    [
      { 'a.json': '{"XY": {"01": 1}}', 'b.json': '{"XY": {"0x1": 1}}' },
      {},
      'on the left in some files',
    ],
  ])('asks, and does not guess: case %#', async (files, options, cause) => {
    expect((await open(files, options)).problem).toMatch(cause);
  });

  test('tables of values are joined, and repeats combined', async () => {
    const { data } = await open({ 'a.csv': 'X0,0.1,0.1\nZ1,0.5,0.1', 'b.csv': 'X0,0.3,0.1' });
    expect(data.values[0]).toEqual({
      term: 'X0',
      value: 0.2,
      error: expect.closeTo(0.1 / Math.SQRT2, 12),
    });
  });
});

describe('every option is used or refused', () => {
  const OPTIONS = {
    format: 'ace',
    part: 'nowhere',
    qubitOrder: 'right',
    where: { column: '1', equals: 'nothing' },
    bits: [0],
    sites: [1],
    transpose: true,
    siteAxis: 0,
    bases: 'Y',
    basisOrder: 'right',
    basisCodes: 'ZXY',
    unpack: 'numpy',
    width: 7,
    shotsEach: 77,
    block: 2,
    flipOutcomes: true,
    flipCircular: true,
    header: true,
    missing: 'drop',
    bin: 0.5,
    units: { B: 'Oe' },
    temperatures: [2],
    fields: [1],
    sweeps: [1],
    range: { T: [0, 10] },
    valueError: 0.1,
    quantity: 'chi',
    mass: 1,
    massError: '1%',
    molarMass: 100,
    diamagnetism: -1e-4,
    holder: 1e-9,
    flipSign: true,
  };
  const FILES = [
    'term,value,error\nX0 Y1,0.31,0.02\nZ1,-0.5,0.01',
    'term,mu\nX0,0.5\nZ1,1',
    '0.5 X0 - Z1',
    'basis,bits,count\nXY,01,48\nZY,11,5',
    'basis,00,01\nXY,1,2',
    '{"XY": {"01": 48}}',
    '{"bits": [[0, 1]], "recipes": [[2, 1]]}',
    '2\nX 1 Y -1',
    '1 -1 -1\n-1 -1 1\n1 1 1\n1 -1 -1',
    'p,n,m\nH,51,1\nV,49,2\nD,3,3\nR,20,5',
    ...['formats/rho.npy', 'formats/operators.npz', 'format-1/experiment.json'].map(fixture),
    ...[
      'kwiat-json/data.json',
      'quera-shots/result.json',
      'ibm-sampler-v2/job-result.json',
      'qiskit-experiments-data/data.json',
      'correlation-matrix/ZZ.txt',
      'packbits-npz/shots.npz',
    ].map((name) => fixture(`inputs/${name}`)),
  ].map((content, k) => [k, content, k === 9 ? { columns: { count: 'n' } } : {}]);

  test('and all are tried here', () => {
    const untried = Object.keys(readOptionsSchema.shape).filter((name) => !(name in OPTIONS));
    expect(untried).toEqual(['columns', 'decimal', 'textEncoding']);
  });

  test.each(FILES)('in file %i', async (k, content, needed) => {
    const result = async (options) => {
      const { problem, data, model, experiment, said } = await open(
        { lab: content },
        { ...needed, ...options },
      );
      return { problem, said, read: JSON.stringify([data, model, experiment]) };
    };
    const plain = await result({});
    expect(plain.problem).toBeUndefined();
    const roles = [
      'value',
      'error',
      'shots',
      'raw',
      'mu',
      'basis',
      'count',
      'exposure',
      'state',
      'imaginary',
    ];
    const tried = [
      ...Object.entries(OPTIONS).map(([name, value]) => ({ [name]: value })),
      ...(k === 9
        ? roles.map((role) => ({ columns: { count: 'n', [role]: 'm' } }))
        : roles.map((role) => ({ columns: { [role]: 'nothing' } }))),
    ];
    for (const options of tried) {
      const { problem, said, read } = await result(options);
      // The bytes of that file are unpacked in this way already, and its bases are all alike.
      const isAlreadySo = k === FILES.length - 1 && (options.unpack || options.basisOrder);
      const isTools = options.qubitOrder && plain.said.includes('on the right.');
      if (problem || read !== plain.read || isAlreadySo || isTools) continue;
      expect([options, said]).toEqual([
        options,
        expect.stringMatching(/--(?:qubit-order|flip-circular|missing) makes no difference/),
      ]);
    }
  });
});

test.each([
  { model: 'XXZ', counts: { '011': 2, 100: 1 }, calibration: { '000': 5 } },
  { samples: BITS, ground_state: [0, 1, 0, 1, 0, 1, 0, 1, 0], axis: [0, 1, 2] },
])('remarks beside the shots are not taken for bases or outcomes: case %#', async (file) => {
  const { counts, said } = await open(json(file));
  expect(counts).toEqual({ ZZZ: { '011': 2, 100: 1 } });
  expect(said).toContain('Not used');
});

test.each([
  ['beside the samples', json({ samples: BITS, basis: 'XZY' })],
  ['in the headers', text('X0,Z1,Y2\n0,1,1\n0,1,1\n1,0,0')],
])('one basis %s is not passed over', async (_, files) => {
  expect((await open(files)).counts).toEqual({ XZY: { '011': 2, 100: 1 } });
});

test('a grid of photon counts is the list of its cells', async () => {
  const letters = [...'HVDR'];
  const count = (i, j) => 100 + 31 * i + 7 * i * j + j;
  const grid = [
    ['', ...letters],
    ...letters.map((a, i) => [a, ...letters.map((_, j) => count(i, j))]),
  ];
  const list = letters.flatMap((a, i) => letters.map((b, j) => [a + b, count(i, j)]));
  const [first, second] = await Promise.all(
    [grid, list].map((rows) => open(text(rows.join('\n')))),
  );
  expect([first.problem, first.data]).toEqual([undefined, second.data]);
});
