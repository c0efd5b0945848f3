import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Provenance } from '../../../src-shared/contract/experiment.ts';
import type { FileReport } from '../../../src-shared/contract/jobs.ts';
import { provenanceOf } from '../../../src-shared/formats/provenance.ts';
import { COLUMN_ROLES, readOptionsSchema } from '../../../src-shared/contract/reading.ts';
import type { ReadOptions } from '../../../src-shared/contract/reading.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { InputError, QubitLimitError, quote } from '../../../src-shared/input-error.ts';
import { readInput } from '../../lab/inputs.ts';
import type { JobRunner } from '../../lab/job-process.ts';
import { readStream, readUserFile } from '../files.ts';
import { assignment, choice, commaList, each, given, index } from './arguments.ts';
import { showProgress } from './terminal.ts';

export type ReadFlags = Omit<ReadOptions, 'columns' | 'where'> & {
  column?: [string, string][];
  where?: [string, string];
};

export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Reading a file:')
    .addOption(
      choice('--qubit-order <side>', 'where qubit 0 stands in labels and bit strings', [
        'left',
        'right',
      ]),
    )
    .option(
      '--column <role=header>',
      `the column for a role: ${COLUMN_ROLES.join(', ')}`,
      each(assignment),
    )
    .option('--where <column=text>', 'keep only the rows that match', assignment)
    .option('--bits <list>', 'the bit that holds each qubit, as in 0,2,3', commaList(index))
    .option('--flip-outcomes', 'swap which outcome means +1')
    .option('--flip-circular', 'swap the polarisations R and L')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .option('--text-encoding <label>', 'as in windows-1252');
}

export type ReadFile = Extract<FileReport, { ok: true }> & {
  source: Provenance;
  name: string;
  bytes: Buffer;
};

/** `-` is standard input. */
export async function readPath(jobs: JobRunner, path: string, flags: ReadFlags): Promise<ReadFile> {
  const { qubitOrder, bits, flipOutcomes, flipCircular, decimal, textEncoding, column, where } =
    flags;
  const unknown = column?.find(([role]) => !COLUMN_ROLES.some((own) => own === role));
  if (unknown)
    throw new InputError(
      `--column has no role ${quote(unknown[0])}; the roles are ${COLUMN_ROLES.join(', ')}`,
    );
  const options = parseWith(
    readOptionsSchema,
    given({
      ...{ qubitOrder, bits, flipOutcomes, flipCircular, decimal, textEncoding },
      columns: column && Object.fromEntries(column.map(([role, header]) => [role, header || null])),
      where: where && { column: where[0], equals: where[1] },
    }),
  );
  const name = path === '-' ? 'standard input' : path;
  const bytes = path === '-' ? await readStream(process.stdin, name) : await readUserFile(path);
  const report = await readInput(
    {
      jobs,
      emit: (event) =>
        event.type === 'file-progress' &&
        showProgress(`${event.stage} ${Math.round(100 * (event.fraction ?? 0))}%`),
    },
    { name, bytes, options },
    'command',
  );
  if (!report.ok) throw new InputError(report.problem);
  return { ...report, name, bytes, source: provenanceOf(basename(name), report.preview) };
}

/** Runs `check`, naming the file in its refusal, and the line of the last qubit if there are too many. */
export function checkFromFile(
  file: Pick<ReadFile, 'name' | 'bytes'> | null | undefined,
  check: () => void,
): void {
  try {
    check();
  } catch (error) {
    if (!file || !(error instanceof InputError)) throw error;
    let line = 0;
    if (error instanceof QubitLimitError) {
      const lastQubit = new RegExp(
        `[XYZ][_(q]*${error.qubits - 1}(?!\\d)|[IXYZ_]{${error.qubits}}`,
        'i',
      );
      // Dropping zero bytes makes UTF-16 searchable too.
      const lines = file.bytes
        .toString('latin1')
        .replaceAll('\0', '')
        .split(/\r\n?|\n/);
      line = 1 + lines.findIndex((text) => lastQubit.test(text));
    }
    throw new InputError(`${file.name}${line > 0 ? `, line ${line}` : ''}: ${error.message}`);
  }
}
