import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTerm } from '../../../../src-shared/physics/parse-term.ts';
import {
  accepted,
  bytesOf,
  counts,
  data,
  fixture,
  notices,
  problem,
  read,
  values,
} from './reading.ts';

const SEEDED = { seed: 4, numRuns: 1000 };
const TEXTS = [
  'term,value,error\nX0 Y1,0.31,0.02\nZ1,-0.5,0.01\n',
  'pauli;mean;shots\n"XY";0,31;100\nIZ;-0,5;200\n',
  'term,mu,fixed\n-X0 + Y1,0.5,true\nI,2,false\n',
  'basis,bits,count\nXY,01,48\nZY,10,5\n',
  'state,basis,00,01\na,XY,1,2\nb,XY,3,4\n',
  'H,51\nV,49\nD,70\nR,20\n',
  '2\nX 1 Y -1\nZ -1 Y 1\n',
  '1 -1 1\n-1 -1 1\n',
  '0.5 [X0 Y1] +\n(0.25+0j) []\n',
  '0.4 * (X(0) @ Z(1)) + -0.7 * Y(q(1))',
  "SparsePauliOp(['IX', 'YI'], coeffs=[0.5+0.j, -1.+0.j])",
  "[('XY', [0, 2], 0.5), stim.PauliString('+X_Y')]",
  '{"XY": {"01": 48, "0x2": 5}, "shots": 53}',
  '[{"term": "X0", "value": 0.3}, {"term": "Y1", "value": [1]}]',
  '{"terms": ["X0", "Y1"], "values": [0.1, 0.2]}',
  '{"bits": [[0, 1]], "recipes": [[2, 1]]}',
  '{"F": [{"re": [[1, 0], [0, 0]]}], "rho0": {"re": [[0.5, 0], [0, 0.5]], "im": [[0, 0.1], [-0.1, 0]]}}',
];
const BINARIES = ['rho.npy', 'shadow.npz', 'shadow-compressed.npz', 'operators.npz'];

const options = fc.oneof(
  fc.constant({}),
  fc.record(
    {
      qubitOrder: fc.constantFrom('left', 'right'),
      bits: fc.array(fc.nat(3), { maxLength: 3 }),
      flipOutcomes: fc.boolean(),
      decimal: fc.constantFrom('point', 'comma'),
      columns: fc.dictionary(
        fc.constantFrom('term', 'value', 'mu', 'bits', 'count', 'basis'),
        fc.constantFrom('1', '2', '3', null),
        { maxKeys: 2 },
      ),
    },
    { requiredKeys: [] },
  ),
);
const damage = (insert) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(6), insert), { minLength: 1, maxLength: 3 });

function expectReadOrRefused(bytes, edits, chosen) {
  const damaged = [...bytes];
  for (const [at, removed, inserted] of edits)
    damaged.splice(at % (damaged.length + 1), removed ?? inserted.length, ...inserted);
  const input = Uint8Array.from(damaged);
  const reading = read(input, chosen);
  if (!reading.ok)
    return expect(reading.problem).toMatch(/^lab\.dat(, line \d+)?: (?!.*(undefined|\[object))./);
  const { content } = accepted(input, chosen);
  if (content.kind === 'operators') return;
  for (const { term } of content.model?.terms ?? content.data.values ?? []) parseTerm(term);
  for (const { basis, outcomes } of content.data?.settings ?? []) {
    for (const text of [basis, ...outcomes]) expect(text).toHaveLength(content.data.qubits);
  }
}

describe('damaged files are read into valid content, or refused with a message', () => {
  const pieces = fc.constantFrom(
    '',
    ...'XYZI_01-+.,;:"\'()[]{}#*e \n\t',
    '[]',
    '{}',
    'null',
    'NaN',
    '1e999',
    '...',
  );
  test.each(TEXTS)('%j', (text) => {
    fc.assert(
      fc.property(
        damage(pieces.map(bytesOf)),
        options,
        (edits, chosen) => void expectReadOrRefused(bytesOf(text), edits, chosen),
      ),
      SEEDED,
    );
  });

  test.each(BINARIES)('%s', (name) => {
    const bytes = fixture(`formats/${name}`);
    const overwrite = fc.array(
      fc.tuple(fc.nat(), fc.constant(null), fc.uint8Array({ minLength: 1, maxLength: 4 })),
      { minLength: 1, maxLength: 3 },
    );
    fc.assert(
      fc.property(overwrite, (edits) => void expectReadOrRefused(bytes, edits)),
      SEEDED,
    );
  });

  test('any text', () => {
    const text = fc.oneof(fc.string({ unit: pieces, maxLength: 12 }), fc.json());
    fc.assert(
      fc.property(
        text,
        options,
        (any, chosen) => void expectReadOrRefused(bytesOf(any), [], chosen),
      ),
      { ...SEEDED, numRuns: 5000 },
    );
  });
});

const SHARED = new URL('../../../../../shared/data/', import.meta.url);

describe.skipIf(!existsSync(SHARED))('measured data', () => {
  const file = (path) => new Uint8Array(readFileSync(new URL(path, SHARED)));

  test("Rigetti's original file needs only its value column chosen", () => {
    const original = file('rigetti-bell-2q/bell-state-tomography.csv');
    const raw = values(file('rigetti-bell-2q/raw.derived.csv'));
    const corrected = values(file('rigetti-bell-2q/corrected.derived.csv'));
    expect(problem(original)).toContain('--column value=expectation');
    expect(values(original, { columns: { value: 'raw_expectation' } })).toEqual(raw);
    // Raw and corrected values stay side by side (qiskit-experiments 1499).
    expect(values(original, { columns: { value: 'expectation' } })).toEqual(
      corrected.map((row, at) => ({ ...row, raw: raw[at].value })),
    );
  });

  test("the ions' wide table pools to the published sums", () => {
    const wide = file('ion-3q-tomograms/ions_024_counts.derived.csv');
    expect(counts(wide)).toEqual(counts(file('ion-3q-tomograms/ions_024_pooled.derived.json')));
    expect(notices(wide)).toContain('--where state=a1');
    expect(counts(wide, { where: { column: 'state', equals: 'a1' } }).XXX['011']).toBe(99);
  });

  test('the photon counts give the purity of their linear inversion', () => {
    const rows = data(file('james2001-photon-2q/counts.csv')).values;
    const purity = [-0.06527, -0.0244, 0.06812, 1.02155].reduce((sum, p) => sum + p * p, 0);
    expect(rows.reduce((sum, { value }) => sum + value ** 2, 1) / 4).toBeCloseTo(purity, 4);
    expect(rows.at(-1).value).toBeCloseTo((34749 - 324 - 444 + 35805) / 71322, 12);
  });
});
