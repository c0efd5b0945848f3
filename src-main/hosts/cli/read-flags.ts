import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { MAGNETIC_QUANTITIES, type Uncertainty } from '../../../src-shared/contract/curves.ts';
import type { Provenance } from '../../../src-shared/contract/experiment.ts';
import type { FileReport, Jobs } from '../../../src-shared/contract/jobs.ts';
import {
  COLUMN_ROLES,
  FORMAT_NAMES,
  type InputFile,
  PACKINGS,
  type ReadOptions,
  readOptionsSchema,
} from '../../../src-shared/contract/reading.ts';
import { baseName, nameOfFiles } from '../../../src-shared/data/file-names.ts';
import { provenanceOf } from '../../../src-shared/data/provenance.ts';
import { readMapping, writeMapping } from '../../../src-shared/data/saved-mapping.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import {
  InputError,
  QubitLimitError,
  quote,
  RefusedFileError,
  withPlace,
} from '../../../src-shared/input-error.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { parseSites } from '../../../src-shared/physics/sites.ts';
import { readStream, readUserFile, readUserPaths, writeUserFile } from '../files.ts';
import {
  assignment,
  choice,
  commaList,
  count,
  each,
  index,
  number,
  positive,
} from './arguments.ts';
import { clearProgress, showProgress } from './terminal.ts';

export type ReadFlags = Omit<ReadOptions, 'columns' | 'where' | 'sites' | 'format'> & {
  format?: ReadOptions['format'];
  column?: [string, string][];
  where?: [string, string];
  sites?: string;
  mapping?: string;
  saveMapping?: string;
};

const SIDES = ['left', 'right'];

export function addReadFlags(command: Command): Command {
  command
    .optionsGroup('Reading a file:')
    .addOption(choice('--format <name>', 'the format, where it is not recognised', FORMAT_NAMES))
    .option('--part <path>', 'read only this sheet, variable or record')
    .option(
      '--column <role=name>',
      `the column, variable or path for a role: ${COLUMN_ROLES.join(', ')}`,
      each(assignment),
    )
    .option('--where <column=text>', 'keep only the rows that match', assignment)
    .option('--sites <list>', 'keep only these qubits, as in 0-4,7')
    .addOption(
      choice('--qubit-order <side>', 'where qubit 0 stands in labels and bit strings', SIDES),
    )
    .option('--bits <list>', 'the bit that holds each qubit, as in 0,2,3', commaList(index))
    .option('--transpose', 'take each row of an array as one qubit')
    .option('--no-transpose', 'take each row as one shot, however few there are')
    .option(
      '--site-axis <list>',
      'the axes of an array that run over the qubits, from 0, as in 2 or 1,2',
      (text) => (text.includes(',') ? commaList(index)(text) : index(text)),
    )
    .option('--header', 'take a first row such as 0,1 as a header')
    .option('--no-header', 'take that row as a shot')
    .addOption(
      choice('--missing <rule>', 'leave out rows with NA, ?, an empty cell, or 0 among ±1', [
        'drop',
      ]),
    )
    .option('--bin <width>', 'turn spike times into samples, with bins of this width', positive)
    .option(
      '--bases <source>',
      'where the bases come from: a file, names (of the files), product, or letters as in XZ,ZZ',
    )
    .addOption(choice('--basis-order <side>', 'where qubit 0 stands in bases', SIDES))
    .option('--basis-codes <letters>', 'what 0, 1, 2 stand for in bases, as in ZXY', (text) =>
      text.toUpperCase(),
    )
    .addOption(
      choice(
        '--unpack <packing>',
        'read outcomes that are stored as whole numbers or as packed bytes',
        PACKINGS,
      ),
    )
    .option('--width <n>', 'the number of bits in such an outcome', count)
    .option(
      '--shots-each <n>',
      'the number of shots behind each set of frequencies, or behind each value',
      count,
    )
    .option(
      '--block <n>',
      'take errors from blocks of this many rows, for shots that are correlated in time',
      count,
    )
    .option('--flip-outcomes', 'swap which outcome means +1')
    .option('--flip-sign', 'the h and J of an Ising model stand in H with a minus sign')
    .option('--flip-circular', 'swap the polarisations R and L')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .option('--text-encoding <label>', 'the encoding of a text file, as in windows-1252')
    .option('--mapping <file>', 'take these options from a file; flags override it')
    .option('--save-mapping <file>', 'write these options to a file, once they have worked')
    .optionsGroup("Reading a magnet's curves:")
    .option('--units <role=unit>', 'the unit of a column, as in B=Oe or chi=emu/g', unitsByRole)
    .option(
      '--temperatures <list>',
      'the temperature of each of several columns of M, in kelvin',
      commaList(positive),
    )
    .option(
      '--fields <list>',
      'the field of each of several columns against temperature, in tesla',
      commaList(number),
    )
    .option('--sweeps <list>', 'keep only these sweeps, as preview numbers them', commaList(count))
    .option(
      '--range <axis=from..to>',
      'keep only these points, as in T=2..300 or B=0..5',
      rangeByAxis,
    )
    .option(
      '--value-error <size>',
      "the error of each value, or a share such as 1%, in place of the file's",
      uncertainty,
    )
    .addOption(
      choice('--quantity <name>', 'what magnetic data are fitted as', MAGNETIC_QUANTITIES),
    );
  return addSampleFlags(command);
}

export function addSampleFlags(command: Command): Command {
  return command
    .option('--mass <mg>', "the sample's mass (default: the file's)", positive)
    .option(
      '--mass-error <mg>',
      'the error of the mass, in mg or as a share such as 2%',
      uncertainty,
    )
    .option(
      '--molar-mass <g/mol>',
      "the mass of a mole of formula units (default: the file's)",
      positive,
    )
    .option(
      '--diamagnetism <cm3/mol>',
      'the diamagnetic susceptibility, which is negative and is subtracted',
      number,
    )
    .option('--holder <emu/Oe>', "the sample holder's signal, to subtract", number);
}

function uncertainty(text: string): Uncertainty {
  return text.trim().endsWith('%') ? text.trim() : positive(text);
}

function unitsByRole(text: string, earlier: ReadOptions['units']): ReadOptions['units'] {
  return { ...earlier, ...Object.fromEntries(commaList(assignment)(text)) };
}

function rangeByAxis(text: string, earlier: ReadOptions['range']): ReadOptions['range'] {
  const ranges = commaList(assignment)(text).map(([axis, ends]) => [
    axis,
    ends.split(/\.\.|:/).map(number),
  ]);
  return { ...earlier, ...Object.fromEntries(ranges) };
}

export type ReadFiles = Extract<FileReport, { ok: true }> & {
  source: Provenance;
  name: string;
  files: InputFile[];
};

export async function readOptionsOf(flags: ReadFlags): Promise<ReadOptions> {
  const { column, where, sites, mapping } = flags;
  const unknown = column?.find(([role]) => !COLUMN_ROLES.some((own) => own === role));
  if (unknown)
    throw new InputError(
      `--column has no role ${quote(unknown[0])}; the roles are ${COLUMN_ROLES.join(', ')}`,
    );
  const text = mapping && (await readUserFile(mapping)).toString();
  const saved = text === undefined ? {} : withPlace(`${mapping}`, () => readMapping(text));
  const columns = column && Object.fromEntries(column.map(([role, name]) => [role, name || null]));
  return parseWith(readOptionsSchema, {
    ...saved,
    ...definedOnly({
      ...Object.fromEntries(
        Object.entries(flags).filter(([name]) => name in readOptionsSchema.shape),
      ),
      columns: columns && { ...saved.columns, ...columns },
      where: where && { column: where[0], equals: where[1] },
      sites: sites === undefined ? undefined : withPlace('--sites', () => parseSites(sites)),
    }),
  });
}

/** Files or folders, of which `-` is standard input. */
export async function readPaths(
  paths: readonly string[],
  flags: ReadFlags,
  manner: Pick<Jobs['read']['input'], 'purpose' | 'summaryOnly' | 'withoutAdvice'> = {},
): Promise<ReadFiles> {
  const options = await readOptionsOf(flags);
  const { bases = '' } = options;
  const names = paths.map((path) => (path === '-' ? 'standard input' : path));
  const files = await readUserPaths(paths.filter((path) => path !== '-'));
  if (paths.includes('-'))
    files.unshift({
      name: 'standard input',
      bytes: await readStream(process.stdin, 'standard input'),
    });
  // A file on disk is meant, unless the text is a rule or names a file in one of the folders.
  const isRule =
    /^(?:names|product|[XYZI, ]*)$/i.test(bases) &&
    (bases === bases.toUpperCase() || !existsSync(bases));
  const isGiven = files.some(
    ({ name }) => name === bases || (baseName(name) === bases && !existsSync(bases)),
  );
  if (!isRule && !isGiven) files.push({ name: bases, bytes: await readUserFile(bases) });
  const { reportFiles } = await import('../../data/readers/file-report.ts');
  const report = await reportFiles({ files, options, ...manner }, (fraction) =>
    showProgress(`Reading ${Math.round(100 * fraction)}%`),
  );
  clearProgress();
  if (!report.ok) throw new RefusedFileError(report);
  if (flags.saveMapping)
    await writeUserFile(flags.saveMapping, { content: writeMapping(options), encoding: 'utf8' });
  const source = provenanceOf(
    nameOfFiles(names.map((name) => baseName(name.replace(/[/\\]+$/, '')))),
    report.preview,
    options,
  );
  return { ...report, name: nameOfFiles(names), files, source };
}

/** Runs `check`, naming the file in its refusal, and the line of the last qubit if there are too many. */
export function checkFromFile(
  read: Pick<ReadFiles, 'name' | 'files'> | null | undefined,
  check: () => void,
): void {
  try {
    check();
  } catch (error) {
    if (!read || !(error instanceof InputError)) throw error;
    let line = 0;
    if (error instanceof QubitLimitError && read.files.length === 1) {
      const lastQubit = new RegExp(
        `[XYZ][_(q]*${error.qubits - 1}(?!\\d)|[IXYZ_]{${error.qubits}}`,
        'i',
      );
      // Dropping zero bytes makes UTF-16 searchable too.
      const lines = Buffer.from(read.files[0].bytes)
        .toString('latin1')
        .replaceAll('\0', '')
        .split(/\r\n?|\n/);
      if (/^[^\0-\b]*$/.test(lines[0])) line = 1 + lines.findIndex((text) => lastQubit.test(text));
    }
    throw new InputError(`${read.name}${line > 0 ? `, line ${line}` : ''}: ${error.message}`);
  }
}
