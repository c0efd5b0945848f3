import type { Command } from 'commander';
import type { FirstLook } from '../../../../src-shared/contract/curves.ts';
import { firstLookSentences } from '../../../../src-shared/data/first-look-text.ts';
import { describeData, omittedText } from '../../../../src-shared/data/summary.ts';
import { InputError, RefusedFileError } from '../../../../src-shared/input-error.ts';
import { addReadFlags, type ReadFiles, type ReadFlags, readPaths } from '../read-flags.ts';
import { answer, print, printTable } from '../terminal.ts';
import { withJobs, withLab } from '../with-lab.ts';

export function addDataCommands(program: Command): void {
  addReadFlags(
    program
      .command('preview')
      .description("show how files are read, and take a first look at a magnet's curves")
      .argument('<files...>'),
  ).action(
    withJobs<ReadFlags, [string[]]>(async (_, flags, files) => {
      const read = await readPaths(files, flags, { summaryOnly: true }).catch((error: unknown) => {
        if (error instanceof RefusedFileError)
          answer(flags.json, { problem: error.message, advice: error.advice }, () => undefined);
        throw error;
      });
      answer(flags.json, { ...read.preview, data: read.data?.summary ?? null }, () =>
        printPreview(read),
      );
    }),
  );

  const data = program
    .command('data')
    .description('list or add data sets, for learn --data-set and the app');
  data
    .command('list', { isDefault: true })
    .description('list the stored data sets')
    .action(
      withLab(async (lab, { json }) => {
        const sets = await lab.call('dataSets.list', {});
        answer(json, sets, () => {
          if (sets.length === 0) return print('No data sets.');
          printTable(sets, [
            { header: 'name', cell: ({ name }) => name, left: true },
            { header: 'holds', cell: ({ summary }) => describeData(summary), left: true },
            { header: 'read as', cell: ({ format }) => format, left: true },
          ]);
        });
      }),
    );
  addReadFlags(
    data
      .command('add')
      .description('store files of measurements by name')
      .argument('<name>')
      .argument('<files...>'),
  ).action(
    withLab<ReadFlags, [string, string[]]>((lab, flags, name, files) =>
      lab.use(async ({ store }) => {
        const read = await readPaths(files, flags);
        if (!read.data || read.data.summary.kind === 'simulated')
          throw new InputError(`${read.name} holds no measurements`);
        const added = store.data.addDataSet(read.data, { ...read.source, name });
        answer(flags.json, added, () => printPreview(read));
      }),
    ),
  );
}

function printPreview({ source, data, preview: { sample, firstLook } }: ReadFiles): void {
  print(`Read as: ${source.format}`);
  if (data) print(`Holds: ${describeData(data.summary)}`);
  print();
  printTable(
    sample.rows,
    sample.headers.map((header, k) => ({ header, cell: (row: string[]) => row[k], left: true })),
  );
  const omitted = omittedText(sample);
  if (omitted) print(omitted);
  if (firstLook) printFirstLook(firstLook);
  for (const notice of source.notices) print(`Note: ${notice}`);
}

function printFirstLook(look: FirstLook): void {
  print();
  printTable(look.sweeps, [
    { header: 'sweep', cell: ({ number }) => number },
    { header: 'conditions', cell: ({ description }) => description, left: true },
    { header: 'points', cell: ({ values }) => values.length },
    {
      header: 'fitted as',
      cell: ({ quantity, isKept }) => (isKept ? quantity : 'left out'),
      left: true,
    },
  ]);
  for (const sentences of [look.steps, firstLookSentences(look)])
    if (sentences.length > 0) print(`\n${sentences.join('\n')}`);
  print();
}
