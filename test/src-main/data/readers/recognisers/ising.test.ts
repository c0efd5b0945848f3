import { expect, test } from 'vitest';
import { writeCouplings } from '../../../../../src-main/data/writers/couplings.ts';
import { open } from '../reading.ts';

const json = (value) => ({ 'lab.json': JSON.stringify(value) });
const text = (content) => ({ 'lab.txt': content });
const h = [0.25, 0, -0.5];
const J = [
  [0, 1.5, 0],
  [1.5, 0, -1],
  [0, -1, 0],
];
const MODEL = { Z0: 0.25, Z2: -0.5, 'Z0 Z1': 1.5, 'Z1 Z2': -1 };

async function coefficients(files, options?, purpose?) {
  const { problem, model } = await open(files, options, purpose);
  expect(problem).toBeUndefined();
  return Object.fromEntries(model.terms.map(({ term, mu }) => [term, mu]));
}

test.each([
  ['a symmetric matrix', json({ h, J })],
  ['a triangle', json({ h, J: J.map((row, i) => row.map((x, j) => (j > i ? x : 0))) })],
  [
    'rows of i, j and J',
    json({
      n: 3,
      h,
      J: [
        [0, 1, 1.5],
        [2, 1, -1],
      ],
    }),
  ],
  ['a list of the pairs', json({ h, J: [1.5, 0, -1] })],
  ["Python's dictionaries", text('h = {0: 0.25, 2: -0.5}\nJ = {(0, 1): 1.5, (1, 2): -1}')],
  ['named variables', json({ h: { a: 0.25, b: 0, c: -0.5 }, J: { 'a,b': 1.5, 'b,c': -1 } })],
  ['two files', { 'h.txt': h.join('\n'), 'J.txt': J.map((row) => row.join(' ')).join('\n') }],
  ['a table of edges', text('i,j,J\n0,0,0.25\n2,2,-0.5\n0,1,1.5\n1,2,-1')],
])('h and J as %s', async (_, files) => {
  expect(await coefficients(files)).toEqual(MODEL);
  expect((await open(files)).said).toContain('H = Σ h_i v_i + Σ J_ij v_i v_j');
});

test('--flip-sign gives the other convention', async () => {
  expect(await coefficients(json({ h, J }), { flipSign: true })).toEqual({
    Z0: -0.25,
    Z2: 0.5,
    'Z0 Z1': -1.5,
    'Z1 Z2': 1,
  });
});

// With x = (1 + Z)/2, x0 + 2 x1 + 4 x0 x1 = 2.5 + 1.5 Z0 + 2 Z1 + Z0 Z1.
test.each([
  [
    'Q',
    {
      Q: [
        [1, 3],
        [1, 2],
      ],
    },
  ],
  [
    'bqpjson',
    {
      variable_ids: [0, 1],
      variable_domain: 'boolean',
      scale: 2,
      offset: 0,
      linear_terms: [
        { id: 0, coeff: 0.5 },
        { id: 1, coeff: 1 },
      ],
      quadratic_terms: [{ id_tail: 0, id_head: 1, coeff: 2 }],
    },
  ],
  [
    'dimod',
    {
      variable_labels: [1, 0],
      variable_type: 'BINARY',
      offset: 0,
      linear_biases: [2, 1],
      quadratic_biases: [4],
      quadratic_head: [0],
      quadratic_tail: [1],
    },
  ],
])('variables of 0 and 1 in %s become spins', async (_, file) => {
  expect(await coefficients(json(file))).toEqual({ I: 2.5, Z0: 1.5, Z1: 2, 'Z0 Z1': 1 });
});

test("an annealer's variables keep their numbers", async () => {
  const { model } = await open(json({ h: { 304: 1 }, J: { '(304, 308)': -1 } }));
  expect(model).toMatchObject({
    sites: [304, 308],
    terms: [{ term: 'Z304' }, { term: 'Z304 Z308' }],
  });
});

test.each(['spins', 'bits'] as const)('our own couplings for %s are read back', async (form) => {
  const terms = Object.entries({ Z2: 0.25, Z7: -0.5, 'Z2 Z5': 1.5, 'Z5 Z7': -1 }).map(
    ([term, mu]) => ({ term, mu }),
  );
  const written = writeCouplings({ beta: 1, qubits: 8, sites: [2, 5, 7], terms }, form);
  const read = await coefficients(text(written));
  delete read.I;
  expect(read).toEqual(Object.fromEntries(terms.map(({ term, mu }) => [term, mu])));
});

test('a matrix that may hold couplings or correlations is asked about', async () => {
  const small = text('0 0.5\n0.5 0');
  expect((await open(small)).advice.map(({ options }) => options.format)).toEqual([
    'ising',
    'correlations',
  ]);
  expect(await coefficients(small, {}, 'hamiltonian')).toEqual({ 'Z0 Z1': 0.5 });
  expect((await open(json(J), { format: 'correlations' })).problem).toContain('lies within ±1');
});

test('samples that are saved beside their model are still the data', async () => {
  const file = json({
    h,
    J,
    samples: [
      [1, -1, 1],
      [1, -1, 1],
    ],
  });
  expect((await open(file)).counts).toEqual({ ZZZ: { '010': 2 } });
  expect(await coefficients(file, {}, 'hamiltonian')).toEqual(MODEL);
});

test.each([
  [
    json({
      h,
      J: [
        [0, 1.5, 0],
        [0.5, 0, 0],
        [0, 0, 0],
      ],
    }),
    'neither symmetric nor triangular',
  ],
  [json({ h: [1, 2], J }), 'is for 3 spins, but h has 2'],
  [text('0 (1.5)\n(1.5) 0'), /^lab\.txt/],
])('an unclear model is refused: case %#', async (files, cause) => {
  expect((await open(files)).problem).toMatch(cause);
});
