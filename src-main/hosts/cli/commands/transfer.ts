import { resolve } from 'node:path';
import type { Command } from 'commander';
import { EXPORT_KINDS } from '../../../../src-shared/contract/methods.ts';
import type { ExportKind } from '../../../../src-shared/contract/methods.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { importFile } from '../../../lab/import-runs.ts';
import { onFile, writeUserFile } from '../../files.ts';
import { choice, count, each } from '../arguments.ts';
import { tellCautions } from '../run-report.ts';
import { answer, print } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

const ALIASES: Record<string, ExportKind> = { csv: 'coefficients', json: 'runs', npy: 'state' };
const BY_ENDING: Record<string, ExportKind> = {
  ...ALIASES,
  tex: 'latex',
  pdf: 'pdf',
  html: 'html',
};

export function addTransferCommands(program: Command): void {
  program
    .command('export')
    .description('write runs as CSV, JSON, a report, or text for other tools')
    .argument('<ids...>', 'the runs', each(count))
    .addOption(
      choice(
        '--format <name>',
        'what to write (default: chosen by the ending of --out; otherwise csv, or json with --json)',
        [...Object.keys(ALIASES), ...EXPORT_KINDS],
      ),
    )
    .option('-o, --out <file>', 'the file to write (default: standard output)')
    .action(
      withLab<{ format?: string; out?: string }, [number[]]>(
        async (lab, { format, out, json }, ids) => {
          const implied = Object.entries(BY_ENDING).find(([ending]) =>
            out?.toLowerCase().endsWith(`.${ending}`),
          )?.[1];
          const kind = format
            ? (ALIASES[format] ?? (format as ExportKind))
            : (implied ?? (json ? 'runs' : 'coefficients'));
          const file = await lab.call('runs.export', { ids, kind });
          await tellCautions(lab, ids);
          if (out) {
            await writeUserFile(out, file);
            return answer(json, { file: resolve(out) }, () => print(`Wrote ${out}.`));
          }
          if (file.encoding === 'base64' && process.stdout.isTTY && !json)
            throw new InputError('this format is binary; name a file with --out');
          answer(json && file.mediaType !== 'application/json', file, () =>
            process.stdout.write(Buffer.from(file.content, file.encoding)),
          );
        },
      ),
    );

  program
    .command('import')
    .description("merge exported runs, or a study's shards; importing twice changes nothing")
    .argument('<files...>')
    .action(
      withLab<object, [string[]]>(async (lab, { json }, files) => {
        const total = { added: 0, known: 0, unfinished: 0 };
        for (const file of files) {
          const counts = await lab.use((context) =>
            onFile('read', file, () => importFile(context, file)),
          );
          for (const key of ['added', 'known', 'unfinished'] as const) total[key] += counts[key];
        }
        const waiting =
          total.unfinished > 0 ? `; ${total.unfinished} not finished yet, and left out` : '';
        answer(json, total, () =>
          print(`Added ${counted(total.added, 'run')}; ${total.known} already here${waiting}.`),
        );
      }),
    );

  program
    .command('backup')
    .description('write a copy of the database, safely even while it is in use')
    .argument('<file>')
    .action(
      withLab<object, [string]>(async (lab, { json }, file) => {
        await lab.use(({ store }) => store.backUp(file));
        answer(json, { file: resolve(file) }, () => print(`Wrote ${file}.`));
      }),
    );
}
