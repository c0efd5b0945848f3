import { spawnSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { roundToError } from '../../../src-shared/number-text.ts';
import { writeCouplings } from '../../../src-main/data/writers/couplings.ts';
import { writeCsv } from '../../../src-shared/write-csv.ts';
import { writeLatex } from '../../../src-main/data/writers/latex.ts';
import { writeOpenFermion } from '../../../src-main/data/writers/openfermion.ts';
import { writeQiskit } from '../../../src-main/data/writers/qiskit.ts';
import { writeQutip } from '../../../src-main/data/writers/qutip.ts';
import { formatString, formatTerm, termKey } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Scratch } from '../../support/command-line.ts';
import { distance } from '../../support/reference.ts';
import { model, values } from './readers/reading.ts';

const SEEDED = { seed: 20, numRuns: 300 };
const learned = (term, mu, rest = {}) => ({
  term,
  mu,
  error: null,
  engineError: null,
  unbounded: false,
  fixed: false,
  ...rest,
});
const HAMILTONIAN = {
  qubits: 3,
  beta: 2,
  terms: [
    learned('X0 Y1', 0.123456, { error: 0.00234 }),
    learned('0.5 Z0 - 2 Y2', -1.5, { error: 0.25 }),
    learned('Z1', -17.2, { unbounded: true }),
    learned('I', 3, { fixed: true }),
  ],
};

const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
const pauliString = fc
  .array(fc.constantFrom('I', 'X', 'Y', 'Z'), { minLength: 4, maxLength: 4 })
  .map((letters) => letters.flatMap((letter, qubit) => (letter === 'I' ? [] : [{ letter, qubit }])))
  .filter((factors) => factors.length > 0);
const sums = fc.uniqueArray(
  fc.uniqueArray(
    fc.record({ weight: fc.constantFrom(1, -1, 0.5, -2, 1e-7), factors: pauliString }),
    {
      minLength: 1,
      maxLength: 3,
      selector: ({ factors }) => formatString(factors),
    },
  ),
  { minLength: 1, selector: termKey },
);

describe('CSV', () => {
  test('guards text against spreadsheet formulas, and leaves numbers alone', () => {
    const text = writeCsv(
      ['=a', 'b'],
      [
        ['@x', -0.1],
        ['-X0 + Y1', null],
        [' =1+1', true],
      ],
    );
    expect(parse(text)).toEqual([
      ["'=a", 'b'],
      ["'@x", '-0.1'],
      ["'-X0 + Y1", ''],
      ["' =1+1", 'true'],
    ]);
  });

  test('reads back values to the last digit', () => {
    fc.assert(
      fc.property(sums, fc.infiniteStream(number), (terms, numbers) => {
        const rows = terms.map((term) => ({
          term: formatTerm(term),
          value: numbers.next().value,
          error: Math.abs(numbers.next().value),
        }));
        expect(values(writeCsv(['term', 'value', 'error'], rows.map(Object.values)))).toEqual(rows);
      }),
      SEEDED,
    );
  });

  test('reads back coefficients, whatever the run is named', () => {
    const name = fc.oneof(
      fc.string({ unit: fc.constantFrom(...'",;\t\n #\'=-|HVX01.a') }),
      fc.constantFrom('H', 'XYZ', '010', 'term', 'value', '12.5'),
    );
    fc.assert(
      fc.property(sums, fc.infiniteStream(number), name, (terms, numbers, name) => {
        const rows = terms.map((term) => ({ term: formatTerm(term), mu: numbers.next().value }));
        const text = writeCsv(
          ['run', 'name', 'term', 'mu', 'error', 'fixed', 'beta'],
          rows.map(({ term, mu }) => [1, name, term, mu, null, false, 1]),
        );
        expect(model(text).terms).toEqual(rows);
      }),
      SEEDED,
    );
  });
});

describe('Hamiltonians for other tools', () => {
  test.each([writeQiskit, writeOpenFermion])('%o reads back', (write) => {
    expect(model(write(HAMILTONIAN)).terms).toEqual([
      { term: 'X0 Y1', mu: 0.123456 },
      { term: 'Z0', mu: -0.75 },
      { term: 'Y2', mu: 3 },
      { term: 'Z1', mu: -17.2 },
      { term: 'I', mu: 3, fixed: true },
    ]);
    fc.assert(
      fc.property(
        fc.uniqueArray(pauliString.map(formatString), { minLength: 1 }),
        fc.infiniteStream(number),
        (strings, numbers) => {
          const terms = strings.map((term) => learned(term, numbers.next().value));
          const back = model(write({ qubits: 4, beta: 1, terms })).terms;
          expect(back.map(({ term, mu }) => [term, mu + 0])).toEqual(
            terms.map(({ term, mu }) => [term, mu]),
          );
        },
      ),
      SEEDED,
    );
  });

  test.each([writeQiskit, writeOpenFermion, writeQutip])(
    '%o states the convention and the errors',
    (write) => {
      for (const part of [
        'rho = exp(-beta H)/Z, with beta = 2',
        '+/- 0.00234',
        '+/- 0.5; tied',
        'unbounded',
      ]) {
        expect(write(HAMILTONIAN)).toContain(part);
      }
    },
  );

  test('puts qubit 0 where each tool has it', () => {
    expect(writeQiskit(HAMILTONIAN)).toContain("('IYX', 0.123456)");
    expect(writeOpenFermion(HAMILTONIAN)).toContain('0.123456 [X0 Y1] +\n');
    expect(writeQutip(HAMILTONIAN)).toContain("(0.123456, {0: 'X', 1: 'Y'})");
  });

  test('rounds the LaTeX table, and prints no number for an unbounded coefficient', () => {
    const text = writeLatex(HAMILTONIAN);
    expect(text).toContain(String.raw`$X_{0} Y_{1}$ & $0.1235 \pm 0.0023$ \\`);
    expect(text).toContain(String.raw`\rho = \exp(-\beta H)/Z`);
    expect(text).toContain(String.raw`$Z_{1}$ & unbounded ($\to -\infty$)`);
  });
});

test.each([
  [0.123456, 0.00234, '0.1235', '0.0023'],
  [-1.5, 0.0996, '-1.50', '0.10'],
  [-0.0004, 0.25, '0.00', '0.25'],
  [12345.6, 270, '12350', '270'],
  [1.23456e-9, 2.1e-11, '1.235e-9', '0.021e-9'],
  [0.5, 1e-30, '0.5', '1.0e-30'],
  [1 / 3, 0, '0.3333333333', '0'],
])('rounds %d to the error %d', (value, error, valueText, errorText) => {
  expect(roundToError(value, error)).toEqual({ value: valueText, error: errorText });
});

const LONG_TABLE = writeLatex({
  qubits: 40,
  beta: 1,
  verdict:
    'The model is consistent with the held-out data: chi-squared = 1.0 on 2 degrees of freedom, p = 0.6.',
  terms: [
    ...firstSites(400).map((k) =>
      learned(`X${k % 40} Z${40 + Math.floor(k / 40)}`, k + 0.5, { error: 0.25, name: `50%_${k}` }),
    ),
    learned(
      firstSites(39)
        .map((k) => `Z${k} Z${k + 1}`)
        .join(' + '),
      -1,
      { error: 0.1, name: 'Δ' },
    ),
  ],
});

test('a long LaTeX table is cut into pages, and a long sum into rows', () => {
  const tables = LONG_TABLE.split('\\begin{table}').slice(1);
  expect(Math.max(...tables.map((table) => table.split('\\\\\n').length))).toBeLessThan(36);
  expect(LONG_TABLE.match(/\\pm/g)).toHaveLength(401);
  expect(LONG_TABLE.match(/Z_\{\d+\} Z/g)).toHaveLength(39);
});

test.skipIf(spawnSync('pdflatex', ['--version']).error)(
  'and it compiles with no package, with nothing past the page',
  async () => {
    const scratch = new Scratch();
    scratch.write(
      'table.tex',
      `\\documentclass[12pt]{article}\\begin{document}\n${LONG_TABLE}\\end{document}`,
    );
    const { code, stdout } = await scratch.start(['-halt-on-error', 'table.tex'], {
      command: ['pdflatex'],
    }).ended;
    await scratch.remove();
    expect([code, stdout.match(/Overfull|too large|Warning/)]).toEqual([0, null]);
    expect(stdout).toMatch(/\(13 pages/);
  },
);

test('a matrix of couplings gives the same energies in both forms, up to a constant', () => {
  const mu = { Z0: 0.3, Z2: -0.2, 'Z0 Z1': 0.5, 'Z1 Z2 + 2 Z0 Z2': -0.7 };
  const terms = Object.entries(mu).map(([term, own]) => ({ term, mu: own }));
  const energies = (form, value) => {
    const matrix = writeCouplings({ qubits: 3, beta: 1, terms }, form)
      .split('\n')
      .filter((line) => /^-?\d/.test(line))
      .map((line) => line.split(',').map(Number));
    return firstSites(8).map((state) =>
      sum(
        matrix.flatMap((row, i) =>
          row.map((entry, j) =>
            j < i ? 0 : entry * value((state >> i) & 1) * (i === j ? 1 : value((state >> j) & 1)),
          ),
        ),
      ),
    );
  };
  const [spins, bits] = [energies('spins', (bit) => 1 - 2 * bit), energies('bits', (bit) => bit)];
  expect(spins[0]).toBeCloseTo(0.3 - 0.2 + 0.5 - 2.1, 12);
  expect(
    distance(
      spins.map((own) => own - spins[0]),
      bits,
    ),
  ).toBeLessThan(1e-12);
  expect(() =>
    writeCouplings({ qubits: 1, beta: 1, terms: [{ term: 'X0', mu: 1 }] }, 'spins'),
  ).toThrow('"X0" is neither');
});
