import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../../../../src-shared/data/limits.ts';
import { bytesOf, data, fixture, open } from '../reading.ts';

const COUNTS = { XZY: { '011': 2 }, YYZ: { '100': 1 } };
const IN_Z = { ZZZ: { '011': 2, '100': 1 } };
const CSV = 'basis,bits,count\nXZY,011,2\nYYZ,100,1\n';
const file = (name) => ({ [name]: fixture(`formats/${name}`) });

describe.each(['mixed.mat', 'mixed-compressed.mat', 'mixed-7.3.mat', 'mixed.h5'])('%s', (name) => {
  test('lists what it holds, with shapes and the flags that would read it', async () => {
    const { problem, preview } = await open(file(name));
    expect(problem).toMatch(/run\.bits \(3 × 3 \w+\).*--column state=rho/);
    expect(preview.contents).toContainEqual(
      expect.objectContaining({ path: 'run.bases', depth: 1, assignable: true }),
    );
  });

  test('gives shots with their bases, by paths or as a part', async () => {
    expect(
      (await open(file(name), { columns: { bits: 'run.bits', basis: 'run/bases' } })).counts,
    ).toEqual(COUNTS);
    expect((await open(file(name), { part: 'run' })).counts).toEqual(COUNTS);
  });

  test('gives a complex matrix the right way round', async () => {
    expect((await open(file(name), { columns: { state: 'rho' } })).data).toEqual(
      data(fixture('formats/rho.npy')),
    );
  });
});

test.each(['mixed.mat', 'mixed.h5'])(
  '%s gives 64-bit or big-endian numbers, and lists of text',
  async (name) => {
    expect((await open(file(name), { columns: { bits: 'spins', basis: null } })).counts).toEqual(
      IN_Z,
    );
    expect(
      (await open(file(name), { columns: { term: 'labels', value: 'means' } })).data.values,
    ).toEqual([
      { term: 'X0', value: 0.25 },
      { term: 'Y1 Z2', value: -0.5 },
    ]);
  },
);

test.each(['mixed.mat', 'mixed-7.3.mat'])(
  '%s gives whole numbers under a cell array of unitaries',
  async (name) => {
    const { counts } = await open(file(name), { columns: { bits: 'numbers', basis: 'unitaries' } });
    expect(counts).toEqual({ XZY: { '011': 2 }, YYZ: { '100': 1, '000': 1 } });
  },
);

test('a sparse MATLAB matrix is read as a dense one', async () => {
  expect(
    (await open(file('mixed.mat'), { columns: { bits: 'raster', basis: null } })).counts,
  ).toEqual(IN_Z);
});

test('HDF5 gives one slice of a data set, with bases from an attribute, and follows no link outside', async () => {
  const options = { columns: { count: 'tomograms[1]', basis: 'order' }, shotsEach: 20 };
  expect((await open(file('mixed.h5'), options)).counts).toEqual({
    X: { 0: 10, 1: 10 },
    Y: { 0: 2, 1: 18 },
  });
  expect((await open(file('mixed.h5'), { columns: { state: 'elsewhere' } })).problem).toContain(
    'outside this file',
  );
  expect((await open({ 'cut.h5': fixture('formats/mixed.h5').slice(0, 3000) })).problem).toContain(
    'damaged or cut short',
  );
});

test('an .npz gives arrays of text, and passes over a pickle that is not used', async () => {
  expect((await open(file('texts.npz'))).counts).toEqual(COUNTS);
});

describe('workbooks', () => {
  test('ask which sheet, and then read its values under a title', async () => {
    expect((await open(file('values.xlsx'))).problem).toContain(
      `"Run 1", "R&D", and only one can be read. Tried on this file: --part 'Run 1' gives`,
    );
    expect((await open(file('values.xlsx'), { part: 'Run 1' })).data.values).toEqual([
      { term: 'X0 Y1', value: 0.31, error: 0.02 },
      { term: 'Z1', value: -0.5, error: 1e-7 },
    ]);
  });

  test("name the row of a cell's error", async () => {
    expect((await open(file('values.xlsx'), { part: 'R&D' })).problem).toMatch(
      /line 3: .*#DIV\/0!/,
    );
  });

  test('join sheets that are named after bases', async () => {
    expect((await open(file('sheets.xlsx'))).counts).toEqual(COUNTS);
  });
});

describe('archives', () => {
  test.each([
    ['gzip', gzipSync(CSV)],
    ['gzip in two members', Buffer.concat([gzipSync(CSV.slice(0, 30)), gzipSync(CSV.slice(30))])],
    [
      'a zip with a licence',
      zipSync({
        'data/run.csv': bytesOf(CSV),
        LICENSE: bytesOf('MIT'),
        '__MACOSX/._run.csv': bytesOf('\0'),
      }),
    ],
    ['gzip in a zip', zipSync({ 'run.csv.gz': gzipSync(CSV) })],
    [
      'a zip of one file a basis',
      zipSync({
        'XZY.txt': bytesOf('011\n011'),
        'YYZ.txt': bytesOf('100'),
        'notes.log': bytesOf('fine'),
      }),
    ],
    [
      'a zip with a calibration',
      zipSync({
        'XZY_a.txt': bytesOf('011'),
        'XZY_b.txt': bytesOf('011'),
        'YYZ.txt': bytesOf('100'),
        'calibration.txt': bytesOf('000'),
      }),
    ],
    ['an .npz in gzip', gzipSync(fixture('formats/shadow.npz'))],
  ])('%s', async (_, bytes) => {
    expect((await open({ runs: bytes })).counts).toEqual(COUNTS);
  });

  test('name the file and the line of a fault inside', async () => {
    const { problem } = await open({
      'runs.zip': zipSync({ 'a.csv': bytesOf(`${CSV}XQY,011,1`) }),
    });
    expect(problem).toMatch(/^runs\.zip: a\.csv, line 4: unknown letter/);
  });

  const zeros = gzipSync(new Uint8Array(MAX_FILE_BYTES / 4));
  const matlab = (element) => {
    const packed = deflateSync(element);
    return Buffer.concat([
      fixture('formats/mixed.mat').slice(0, 128),
      new Uint8Array(Uint32Array.of(15, packed.length).buffer),
      packed,
    ]);
  };
  const npyHeader = `\x93NUMPY\x01\0\x46\0${"{'descr':'|u1','fortran_order':False,'shape':(99999,99999)}".padEnd(70)}`;
  test.each([
    [
      'gzip members that each fit',
      Buffer.concat(Array(40).fill(zeros)),
      'past the limit of 256 MiB',
    ],
    ['a MATLAB variable', matlab(Uint32Array.of(14, 2 ** 31)), 'past the limit of 256 MiB'],
    [
      'a MATLAB cell array',
      matlab(Uint32Array.of(14, 40, 6, 8, 1, 0, 5, 8, 60_000, 60_000, 1, 0)),
      'too many separate items',
    ],
    [
      'an encoded array',
      JSON.stringify({
        rho: {
          __type__: 'ndarray',
          __value__: deflateSync(Buffer.from(npyHeader, 'latin1')).toString('base64'),
        },
      }),
      'past the limit of 256 MiB',
    ],
    ['nested archives', gzipSync(gzipSync(gzipSync(gzipSync(CSV)))), 'nested too deeply'],
    [
      'a zip of many files',
      zipSync(Object.fromEntries(Array.from({ length: 1001 }, (_, k) => [k, bytesOf('1')]))),
      'limit of 1000',
    ],
  ])('refuse %s past the limits', async (_, bytes, cause) => {
    expect((await open({ bomb: bytes })).problem).toContain(cause);
  });
});

describe('seeded damage gives a clear message, and under a checksum never another result', () => {
  const overwrites = fc.array(
    fc.tuple(fc.nat(), fc.constantFrom(0, 1, 8, 14, 127, 128, 255), fc.boolean()),
    { minLength: 1, maxLength: 4 },
  );
  const cuts = fc.option(fc.nat(), { freq: 2 });
  const damage = (bytes, edits, cut = null) => {
    const copy = Uint8Array.from(bytes);
    for (const [at, byte, flips] of edits)
      copy[at % copy.length] = flips ? copy[at % copy.length] ^ byte : byte;
    return cut === null || cut % 4 > 0 ? copy : copy.subarray(0, cut % copy.length);
  };
  const expectClear = ({ problem = 'lab: read' }) =>
    void expect(problem).toMatch(/^lab(, line \d+)?: (?!.*(undefined|\[object|NaN ×))./);
  const shots = { columns: { bits: 'numbers', basis: 'unitaries' } };

  test.each([
    ['MATLAB 5', fixture('formats/mixed.mat'), shots, false],
    [
      'a sparse matrix',
      fixture('formats/mixed.mat'),
      { columns: { bits: 'raster', basis: 'run.bases' } },
      false,
    ],
    ['compressed MATLAB 5', fixture('formats/mixed-compressed.mat'), shots, true],
    ['.npy', fixture('formats/shadow-stacked.npy'), {}, false],
    [
      '.npz',
      fixture('formats/texts.npz'),
      { columns: { bits: 'outcomes', basis: 'settings' } },
      true,
    ],
    ['zip', zipSync({ 'a.csv': bytesOf(CSV.repeat(3)) }, { mtime: '2020-01-01' }), {}, true],
    ['gzip', gzipSync(CSV.repeat(3)), {}, true],
    ['a workbook', fixture('formats/values.xlsx'), { part: 'Run 1' }, true],
    ['an encoded array', fixture('inputs/ibm-sampler-v2/job-result.json'), {}, false],
  ])('%s', async (_, bytes, options, hasChecksum) => {
    const { data: whole } = await open({ lab: bytes }, options);
    expect(whole).toBeDefined();
    const holds = async (edits, cut) => {
      const reading = await open({ lab: damage(bytes, edits, cut) }, options);
      expectClear(reading);
      if (hasChecksum && reading.data) expect(reading.data).toEqual(whole);
    };
    await fc.assert(fc.asyncProperty(overwrites, cuts, holds), { seed: 11, numRuns: 600 });
  });

  test("a workbook's XML", async () => {
    const parts = unzipSync(fixture('formats/values.xlsx'));
    const names = fc.constantFrom(
      'xl/workbook.xml',
      'xl/sharedStrings.xml',
      'xl/worksheets/sheet1.xml',
      'xl/_rels/workbook.xml.rels',
    );
    const holds = async (name, edits) =>
      expectClear(
        await open(
          { lab: zipSync({ ...parts, [name]: damage(parts[name], edits) }, { level: 0 }) },
          { part: 'Run 1' },
        ),
      );
    await fc.assert(fc.asyncProperty(names, overwrites, holds), { seed: 11, numRuns: 600 });
  });
});

describe('tables with named columns, and files of other kinds', () => {
  test('a compound data set and a structured array are tables', async () => {
    expect((await open(file('compound-counts.h5'))).counts).toEqual({ XZ: { '01': 5, 11: 7 } });
    expect(Object.keys((await open(file('compound-arrays.h5'))).counts)).toEqual(['XYZ', 'ZZZ']);
    expect((await open(file('structured.npy'))).data.values).toEqual([
      { term: 'X0 Z1', value: 0.31, error: Math.fround(0.02) },
      { term: 'Y0', value: -0.2, error: Math.fround(0.01) },
    ]);
  });

  test('MATLAB 4 and a virtual data set within one file give the same shots', async () => {
    const [matlab, virtual] = await Promise.all(
      ['level-4.mat', 'virtual-within.h5'].map((name) => open(file(name))),
    );
    expect(matlab.counts.XYZ).toMatchObject({ '000': 9, '001': 32 });
    expect(virtual.counts.ZZZ).toEqual(matlab.counts.XYZ);
  });

  test.each([
    [file('lzf-alone.h5'), 'compressed with the filter lzf'],
    [file('external-raw.h5'), 'keeps its numbers in a separate raw file'],
    [file('compound-big-endian.h5'), 'big-endian numbers in a compound type'],
    [{ lab: fixture('formats/level-4.mat').subarray(0, 100) }, 'samples is incomplete'],
    [{ lab: gzipSync('X\n\0\0\0\x03') }, 'an R object from saveRDS'],
    [{ lab: 'BZh91AY&SY' }, 'compressed with bzip2'],
    [{ lab: 'PAR1\x15\x04' }, 'a Parquet file'],
    [{ lab: '\x01\x02\0\0\0\x03\x04\x05' }, /binary data of a kind that cannot be read[^-]*$/],
  ])('a refusal gives the true reason: case %#', async (files, reason) => {
    expect((await open(files)).problem).toMatch(reason);
  });
});
