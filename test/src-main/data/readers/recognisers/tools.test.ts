import { describe, expect, test } from 'vitest';
import { fixture, open } from '../reading.ts';

const json = (value) => ({ 'lab.json': JSON.stringify(value) });
const parsed = (name) => JSON.parse(new TextDecoder().decode(fixture(`inputs/${name}`)));

describe('Qiskit', () => {
  const job = () => parsed('ibm-sampler-v2/job-result.json');

  test('takes a basis for each pub, and asks which register', async () => {
    const [twoPubs, twoRegisters] = [job(), job()];
    twoPubs.__value__.pub_results.push(twoPubs.__value__.pub_results[0]);
    expect((await open(json(twoPubs))).problem).toContain('2 sets of outcomes');
    const { counts } = await open(json({ saved: twoPubs }), { bases: 'X,Z' });
    expect(counts.XXXXXXXXXX).toEqual((await open(json(job()))).counts.ZZZZZZZZZZ);

    const { fields } = twoRegisters.__value__.pub_results[0].__value__.data.__value__;
    fields.flag = fields.meas;
    expect((await open(json(twoRegisters))).problem).toContain(
      '--column bits=pub_results.0.data.fields.flag',
    );
    expect((await open(json(twoRegisters), { columns: { bits: 'flag' } })).data.qubits).toBe(10);
  });

  test('finds the classical bit of each qubit in tomography', async () => {
    const record = { counts: { '0x4': 5, '0x1': 2 }, metadata: { clbits: [2, 0], m_idx: [1, 2] } };
    expect((await open(json({ experiment: { data: [record] } }))).counts).toEqual({
      YIX: { '001': 5, '100': 2 },
    });
    const process = { ...record, metadata: { ...record.metadata, p_idx: [0, 0] } };
    expect((await open(json([record, process]))).problem).toContain('record 2 prepares a state');
  });
});

describe('Braket and QuEra', () => {
  const shot = (pre_sequence, post_sequence) => ({ pre_sequence, post_sequence });
  const task = {
    task_result_ir: {
      shot_outputs: [shot([1, 1], [0, 1]), shot([0, 1], [0, 0]), shot(null, null)],
    },
  };

  test('are found at any depth, and say how many shots were dropped', async () => {
    const { counts, said } = await open(json({ batch: { tasks: [task] } }));
    expect(counts).toEqual({ ZZ: { '01': 1 } });
    expect(said).toMatch(/1 of the 3 shots failed.*\n1 of the 3 shots began with an empty site/);
  });

  test('refuse a pre-sequence that is neither filled nor empty', async () => {
    expect((await open(json([shot([1, 2], [0, 1])]))).problem).toContain('pre-sequence of shot 1');
  });

  test.each([
    [{ tasks: [task, task] }, 'tasks.0'],
    [
      {
        tasks: [
          [0, task],
          [1, task],
        ],
      },
      'tasks.0',
    ],
    [{ early: task, late: task }, 'early'],
  ])('never pool different tasks: case %#', async (batch, part) => {
    expect((await open(json(batch))).problem).toContain(`--part ${part} `);
    expect((await open(json(batch), { part })).counts).toEqual({ ZZ: { '01': 1 } });
  });

  test("keep the numbers of a circuit's qubits", async () => {
    const { data } = await open(json({ measurements: [[0, 0, 1]], measuredQubits: [7, 9, 2] }));
    expect(data).toMatchObject({ sites: [2, 7, 9], settings: [{ outcomes: ['100'] }] });
  });
});

describe('dimod', () => {
  const array = (data) => ({ type: 'array', data });
  const sampleSet = (data, fields) => ({
    type: 'SampleSet',
    sample_data: array(data),
    variable_labels: [12, 4, 8],
    variable_type: 'SPIN',
    vectors: { energy: array([-1.5, 0.5]), num_occurrences: array([7, 2]) },
    ...fields,
  });

  test.each([
    ['packed', json(sampleSet([[1], [6]], { sample_packed: true }))],
    [
      'plain',
      json(
        sampleSet(
          [
            [1, -1, -1],
            [-1, 1, 1],
          ],
          { sample_packed: false },
        ),
      ),
    ],
    ['as a table', { 'lab.csv': '12,4,8,energy,num_occurrences\n1,-1,-1,-1.5,7\n-1,1,1,0.5,2' }],
  ])('%s, with the numbers of its qubits', async (_, files) => {
    const { data, counts } = await open(files);
    expect(data.sites).toEqual([4, 8, 12]);
    expect(counts).toEqual({ ZZZ: { 110: 7, '001': 2 } });
  });
});

describe('Kwiat', () => {
  const values = async (files) =>
    Object.fromEntries((await open(files)).data.values.map(({ term, value }) => [term, value]));

  test('allows for unequal times', async () => {
    const file = parsed('kwiat-json/data.json');
    const exact = (time, count) => ({ integration_time: time, counts: [0, count] });
    const data = [
      ['H', exact(1, 70)],
      ['V', exact(2, 60)],
      ['D', exact(3, 120)],
      ['R', exact(1, 75)],
    ];
    const found = await values(
      json({ ...file, data: data.map(([ket, record]) => ({ basis: [ket], ...record })) }),
    );
    expect(found).toEqual({
      X0: expect.closeTo(-0.2, 12),
      Y0: expect.closeTo(0.5, 12),
      Z0: expect.closeTo(0.4, 12),
    });
  });

  test('reads two detectors for each photon, under a configuration', async () => {
    const lines = [
      "conf['NQubits']=2",
      "conf['NDetectors']=2",
      'tomo_input=np.array([[1,0,0,0,0,50,30,15,5,1,0,1,0]])',
    ];
    expect(await values({ 'eval.txt': lines.join('\n') })).toEqual({
      Z0: expect.closeTo(0.6, 12),
      Z1: expect.closeTo(0.3, 12),
      'Z0 Z1': expect.closeTo(0.1, 12),
    });
  });
});

test('ACE gets errors from the number of samples', async () => {
  const { data } = await open({ 'cells.p': '0.25\n0.5\n0.125' }, { shotsEach: 300 });
  expect(data.values[0]).toEqual({ term: 'Z0', value: 0.5, error: expect.closeTo(0.05, 12) });
});

test.each([
  [
    'QuTiP',
    'Quantum object: dims = [[2, 2], [2, 2]], shape = (4, 4), type = oper, isherm = True\nQobj data =\n[[0.1 0.  0.  0. ]\n [0.  0.2 0.  0. ]\n [0.  0.  0.3 0. ]\n [0.  0.  0.  0.4]]',
  ],
  [
    'Qiskit',
    'DensityMatrix([[0.1+0.j, 0, 0, 0], [0, 0.3, 0, 0], [0, 0, 0.2, 0], [0, 0, 0, 0.4]],\n dims=(2, 2))',
  ],
])('a density matrix as %s prints it', async (_, text) => {
  expect((await open({ rho: text })).data.re.map((row, k) => row[k])).toEqual([0.1, 0.2, 0.3, 0.4]);
});

test('one triangle of correlations is enough', async () => {
  const { data } = await open({ zz: '1 0 0\n0.5 1 0\n0.25 -0.5 1' });
  expect(data.values.map(({ value }) => value)).toEqual([0.5, 0.25, -0.5]);
});

test("a register's counts on one qubit", async () => {
  expect(
    (await open({ 'X.csv': '"c[1]","n"\n"0",56\n"1",24' }, { bases: 'names' })).counts,
  ).toEqual({ X: { 0: 56, 1: 24 } });
});

test.each([
  [
    'arrays',
    json({
      pre_sequence: [
        [1, 1],
        [0, 1],
      ],
      post_sequence: [
        [0, 1],
        [0, 0],
      ],
    }),
    {},
  ],
  [
    'strings',
    json([
      { preSequence: '11', postSequence: '01' },
      { preSequence: '01', postSequence: '00' },
    ]),
    {},
  ],
  [
    'a table',
    { 'a.csv': 'shot,pre_sequence,post_sequence\n0,11,01\n1,10,00' },
    { columns: { bits: 'post_sequence' }, where: { column: 'pre_sequence', equals: '11' } },
  ],
])('atoms as %s', async (_, files, options) => {
  expect((await open(files, options)).counts).toEqual({ ZZ: { '01': 1 } });
});

test("a composite experiment is refused, and a register's name is no basis", async () => {
  const record = { counts: { 0: 1 }, metadata: { composite_metadata: [{ m_idx: [1] }] } };
  expect((await open(json([record, record]))).problem).toContain('composite experiment');
  const rest = { results: [{ data: { c: { samples: ['0x1'], num_bits: 2 } } }] };
  expect((await open(json(rest))).counts).toEqual({ ZZ: { 10: 1 } });
});

test('a complex matrix as MATLAB prints it', async () => {
  const { data } = await open({ rho: '0.75 + 0.00i   0.10 - 0.25i\n0.10 + 0.25i   0.25 + 0.00i' });
  expect([data.re[0], data.im[0]]).toEqual([
    [0.75, 0.1],
    [0, -0.25],
  ]);
});

describe('counts in the encoding of a tool', () => {
  const tket = (array, bits = [0, 1, 2]) => ({
    qubits: [],
    bits: bits.map((index) => ['c', [index]]),
    shots: { width: 3, array },
  });

  test.each([
    ["pytket's single shots", tket([[96], [96], [128]])],
    ["pytket's bits in another order", tket([[192], [192], [32]], [2, 1, 0])],
    [
      'Azure Quantum, with two registers',
      { Histogram: ['([0, 1], [1])', 2, '([One, Zero], [Zero])', 1] },
    ],
    [
      'Azure Quantum, version 2',
      {
        Results: [
          {
            Histogram: [
              { Outcome: [0, 1, 1], Display: '[0, 1, 1]', Count: 2 },
              { Outcome: [1, 0, 0], Display: '[1, 0, 0]', Count: 1 },
            ],
          },
        ],
      },
    ],
    ['IonQ', { qubits: 3, shots: 3, data: { histogram: { 6: 0.66666667, 1: 0.33333333 } } }],
  ])('%s', async (_, file) => {
    expect((await open(json(file))).counts).toEqual({ ZZZ: { '011': 2, '100': 1 } });
  });

  test.each([
    [{ XYZ: tket([[96]]), ZZZ: tket([[128]]) }],
    [
      [
        { basis: 'XYZ', result: tket([[96]]) },
        { basis: 'ZZZ', result: tket([[128]]) },
      ],
    ],
  ])('take their bases from around them: case %#', async (file) => {
    expect((await open(json(file))).counts).toEqual({ XYZ: { '011': 1 }, ZZZ: { '100': 1 } });
  });

  test("IonQ's key 10 is ten, and Cirq's histogram is not taken for IonQ's", async () => {
    const job = {
      target: 'qpu.aria-1',
      qubits: 4,
      shots: 4,
      data: { histogram: { 10: 0.75, 11: 0.25 } },
    };
    expect((await open(json(job))).counts).toEqual({ ZZZZ: { '0101': 3, 1101: 1 } });
    expect((await open(json({ histogram: { 6: 2 } }), { width: 3 })).counts).toEqual({
      ZZZ: { 110: 2 },
    });
  });

  test('bytes that are wider than their width are refused', async () => {
    expect((await open(json(tket([[97]])))).problem).toContain('not an outcome of 3 bits');
  });
});

describe("Braket's observables", () => {
  const result = (fields) => json({ measurements: [[0, 1]], measuredQubits: [3, 1], ...fields });
  const pragmas = (...lines) => ({
    additionalMetadata: {
      action: { source: lines.map((line) => `#pragma braket result ${line}`).join('\n') },
    },
  });

  test.each([
    [{ resultTypes: [{ type: { observable: ['y'], targets: [3] }, value: 0 }] }, 'ZY'],
    [{ additionalMetadata: { action: { results: [{ observable: ['x'], targets: null }] } } }, 'XX'],
    [pragmas('expectation y(q[1]) @ x(q[3])', 'probability q[1]'), 'YX'],
    [pragmas('sample x all'), 'XX'],
    [pragmas('variance i($3) @ y($1)'), 'YZ'],
  ])('give the basis: case %#', async (fields, basis) => {
    expect((await open(result(fields))).counts).toEqual({ [basis]: { 10: 1 } });
  });

  test('may be the Hadamard, but not a matrix', async () => {
    const { axes } = (await open(result(pragmas('sample h(q[1])')))).data.settings[0];
    expect(axes).toEqual([
      [Math.SQRT1_2, 0, Math.SQRT1_2],
      [0, 0, 1],
    ]);
    const matrix = pragmas('expectation hermitian([[0+0im, 1+0im], [1+0im, 0+0im]]) q[3]');
    expect((await open(result(matrix))).problem).toContain('basis of a matrix');
  });
});

test('Qiskit Ignis names its circuits qubit by qubit, and its process tomography is refused', async () => {
  const circuit = (name) => ({
    name,
    header: { name, memory_slots: 2 },
    data: { counts: { '0x1': 1 }, memory: ['0x1'] },
  });
  const results = ["('X', 'Z')", "('Y', 'Z')"].map(circuit);
  expect((await open(json({ results }))).counts).toEqual({ XZ: { 10: 1 }, YZ: { 10: 1 } });
  expect((await open(json({ "(('Zp',), ('X',))": { 0: 4 } }))).problem).toContain(
    'process tomography',
  );
});

test("dimod's BINARY table has 1 for the spin +1", async () => {
  const { counts, said } = await open({
    'lab.csv': ',0,1,2,energy,num_occurrences\n0,1,0,0,-1.5,7\n1,0,1,1,0.5,2',
  });
  expect(counts).toEqual({ ZZZ: { '011': 7, '100': 2 } });
  expect(said).toContain('1 is eigenvalue +1');
});
