import { readdirSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { addReadFlags, readOptionsOf } from '../../../../../src-main/hosts/cli/read-flags.ts';
import { ADVICE_LEAD, flagsText } from '../../../../../src-shared/data/option-flags.ts';
import { describeContent } from '../../../../../src-main/data/readers/advice/try-suggestions.ts';
import { readFiles } from '../../../../../src-main/data/readers/read-file.ts';
import { bytesOf, fixture, open } from '../reading.ts';

const FIXTURES = new URL('../../../../fixtures/', import.meta.url);
const filesIn = (folder) =>
  readdirSync(new URL(folder, FIXTURES))
    .filter((name) => name !== 'expected.json')
    .map((name) => `${folder}/${name}`);
const CASES = readdirSync(new URL('inputs', FIXTURES)).map((name) => filesIn(`inputs/${name}`));
/** Every file alone, and the files of each case together. */
const FILE_SETS = [
  ...[...filesIn('formats'), ...CASES.flat()].map((path) => [path]),
  ...CASES.filter(({ length }) => length > 1),
];

/** The options that the command line makes of these arguments. */
function parsed(flags: string[]) {
  const command = addReadFlags(new Command()).exitOverride();
  return readOptionsOf(command.parse(flags, { from: 'user' }).opts());
}

/** The flags in a notice that are complete, as `--bases gives others` and `--shots-each N` are not. */
function flagsInNotices(notices: string): string[][] {
  const pattern =
    /--(?:column|where) [^=\s]+=(?:'[^']*'|[\w@*-]*(?:\.\w+)*)|--(?:qubit|basis)-order (?:left|right)|--bases (?:names|[XYZ]+)\b|--basis-codes [XYZ]+|--format \w+|--site-axis [\d,]*\d|--(?:no-)?(?:transpose|header)|--flip-\w+/g;
  return (notices.match(pattern) ?? []).map((flag) => flag.replaceAll("'", '').split(/ (.*)/, 2));
}

test('all the advice that the fixtures draw reads them as it says', async () => {
  const followed = { refusals: 0, notices: 0 };
  for (const paths of FILE_SETS) {
    const files = Object.fromEntries(paths.map((path) => [path, fixture(path)]));
    for (const purpose of [undefined, 'hamiltonian'] as const) {
      const first = await open(files, {}, purpose);
      const [cause] = first.problem?.split(ADVICE_LEAD) ?? [''];
      // A file of bases is the one thing that cannot be tried, since its outcomes were not given.
      expect(cause.replace('this one with --bases', '')).not.toMatch(/--[a-z]/);
      const readings = first.problem || purpose ? [] : [[[], first]];
      for (const { flags, options, gives } of first.advice ?? []) {
        expect(await parsed(flags)).toEqual(options);
        const reading = await open(files, options, purpose);
        expect([paths, flags, reading.problem]).toEqual([paths, flags, undefined]);
        expect(describeContent(reading)).toBe(gives);
        expect(first.problem).toContain(`${flagsText(options)} gives ${gives}`);
        followed.refusals++;
        if (!purpose && readings.length === 0) readings.push([flags, reading]);
      }
      for (const [given, { said }] of readings) {
        for (const flags of flagsInNotices(said)) {
          const { problem } = await open(files, await parsed([...given, ...flags]));
          expect([paths, flags, problem]).toEqual([paths, flags, undefined]);
          followed.notices++;
        }
      }
    }
  }
  expect(followed.refusals).toBeGreaterThan(50);
  expect(followed.notices).toBeGreaterThan(50);
}, 120_000);

describe('advice', () => {
  const flagsOf = async (text, options?) =>
    (await open({ lab: text }, options)).advice.map(({ flags }) => flags.join(' '));
  const log = (header, cell) =>
    `basis,outcome,${header}\n${Array.from({ length: 40 }, (_, k) => `Z,${k % 3 ? 0 : 1},${cell(k)}`).join('\n')}`;

  test('leaves out what does not read the file', async () => {
    expect(await flagsOf('{"a": {"01": 1}, "b": {"10": "many"}}')).toEqual(['--part a']);
    expect(await flagsOf('term,value\nX0,NA\nZ0,oops')).toEqual([]);
  });

  test('puts single shots first where the outcomes repeat', async () => {
    expect(await flagsOf(log('photons', (k) => 2 + ((7 * k) % 11)))).toEqual([
      '--column count=',
      '--column count=photons',
    ]);
  });

  test('never takes a serial number for the count, and warns if it is asked to', async () => {
    const files = { lab: log('trial', (k) => k + 1) };
    expect((await open(files)).counts).toEqual({ Z: { 0: 26, 1: 14 } });
    expect((await open(files, { columns: { count: 'trial' } })).said).toContain(
      'goes up in steps of 1',
    );
  });

  test('answers one question after another, and keeps the options that were given', async () => {
    const { advice } = await open(
      { lab: '{"a": {"0x5": 2}, "b": {"0x1": 1}}' },
      { flipOutcomes: true },
    );
    expect(advice[0]).toMatchObject({
      options: { flipOutcomes: true, bases: 'Z', width: 3 },
      flags: ['--bases', 'Z', '--width', '3'],
      gives: '3 shots in 1 basis on 3 qubits',
    });
  });

  test('quotes a name so that a shell leaves it alone', () => {
    expect(flagsText({ columns: { value: "it's $(x)" }, part: 'a b' })).toBe(
      String.raw`--column value='it'\''s $(x)' --part 'a b'`,
    );
  });

  test('is not given where it could not be followed', async () => {
    const files = [{ name: 'lab', bytes: bytesOf('{"0x5": 2}') }];
    expect(await readFiles({ files, options: {}, withoutAdvice: true })).toMatchObject({
      problem: expect.stringMatching(/how many bits there are$/),
      advice: [],
    });
  });
});
