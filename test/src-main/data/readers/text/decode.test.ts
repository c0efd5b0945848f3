import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { accepted, notices, problem, values } from '../reading.ts';

const EXAMPLES = new URL('../../../../../examples/', import.meta.url);
const example = (name) => readFileSync(new URL(name, EXAMPLES), 'utf8');

const TABLES = {
  values: example('values.csv').replace(/^#.*\n/, ''),
  coefficients: example('hamiltonian.csv'),
  photons: example('photons.csv').replace(/^#.*\n/, ''),
  long: 'basis,bits,count\nXZY,011,480\nXZY,110,20.5\nYYZ,100,544\n',
  wide: 'basis,00,01,10,11\nXY,5,10,0,11\nZY,7,1,1,0\n',
};
const OTHERS = {
  counts: example('counts.json'),
  qiskit: example('qiskit-hamiltonian.txt'),
  records: '[\n{"term": "X0 Y1", "value": -0.25},\n{"term": "Z1", "value": 1e-3}\n]\n',
  openFermion: '-0.5 [X0 Y1] +\n1e-05 [Z1]\n',
  shadow: '2\nX 1 Y -1\nZ -1 Y -1\n',
  samples: '1 -1 -1\n1 1 -1\n',
  terms: 'X0 Y1\nZ1\n',
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const eachRow = (change) => (text) =>
  text
    .trim()
    .split('\n')
    .map((row, at) => change(row.split(','), at))
    .join('\n');
const semicolons = (text) => text.replaceAll(',', ';').replaceAll('.', ',');

const ANY_TEXT = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'UTF-32': (text) =>
    new Uint8Array(Uint32Array.from(`\ufeff${text}`, (char) => char.charCodeAt(0)).buffer),
  'Windows-1252': (text) => Buffer.from(`# Größe in µs\n${text}`, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'empty lines': (text) => `\n\n${text.replaceAll('\n', '\n \n')}`,
  'a Markdown fence': (text) => `\`\`\`text\n${text}\`\`\`\n`,
  'no last line feed': (text) => text.trimEnd(),
  'the Unicode minus': (text) => text.replaceAll('-', '−'),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
};
const ANY_TABLE = {
  'semicolons and decimal commas': semicolons,
  "Excel's sep line": (text) => `sep=;\n${semicolons(text)}`,
  tabs: (text) => text.replaceAll(',', '\t'),
  'aligned columns': eachRow((cells) => cells.map((cell) => cell.padEnd(14)).join('')),
  'quotes and decimal commas': eachRow((cells) =>
    cells.map((cell) => `"${cell.replace('.', ',')}"`).join(),
  ),
  'spaces around cells': eachRow((cells) => ` ${cells.join(' , ')} `),
  'a title': (text) => `Measurements of 3 May, cooled\n\n${text}`,
  'a padded title and empty rows': (text) => `Results,,\n,,\n${text},,\n`,
  'empty columns': eachRow((cells) => `,${cells.join()},,`),
  'row numbers': eachRow((cells, at) => `${at === 0 ? '' : at - 1},${cells.join()}`),
  'a column of notes': eachRow(
    (cells, at) => `${cells.join()},${at === 0 ? 'note' : '"fine, really"'}`,
  ),
  'capital letters': (text) => text.toUpperCase(),
  'small letters': (text) => text.toLowerCase(),
  'its first column last': eachRow(([first, ...rest]) => [...rest, first].join()),
};

describe.each([
  [{ ...TABLES, ...OTHERS }, ANY_TEXT],
  [TABLES, ANY_TABLE],
])('files as people save them', (samples, ways) => {
  describe.each(Object.entries(samples))('%s', (_, clean) => {
    test.each(Object.entries(ways))('with %s', (_, save) => {
      expect(accepted(save(clean)).content).toEqual(accepted(clean).content);
    });
  });
});

test('says when it guessed a code page, and takes another on request', () => {
  const shiftJis = Buffer.concat([
    Buffer.from('term,value\nY0,'),
    Buffer.from([0x81, 0x7c]),
    Buffer.from('0.5'),
  ]);
  expect(notices(ANY_TEXT['Windows-1252'](TABLES.values))).toContain('windows-1252');
  expect(problem(shiftJis)).toMatch(/line 2: .*--text-encoding/);
  expect(values(shiftJis, { textEncoding: 'shift_jis' })).toEqual([{ term: 'Y0', value: -0.5 }]);
  expect(problem('X0', { textEncoding: 'klingon' })).toContain('not a known encoding');
});

test.each(readdirSync(EXAMPLES).filter((name) => /\.(csv|json|txt)$/.test(name)))(
  'reads the example %s',
  (name) => {
    expect(accepted(example(name)).preview.sample.rows.length).toBeGreaterThan(0);
  },
);
