import type { Command } from 'commander';
import { AXES, studyDocumentSchema } from '../../../../src-shared/contract/study.ts';
import type { StudyDocument } from '../../../../src-shared/contract/study.ts';
import { parseWith } from '../../../../src-shared/parse-with.ts';
import { InputError, messageOf, withPlace } from '../../../../src-shared/input-error.ts';
import { ENTROPY_UNITS } from '../../../../src-shared/runs/quantity-text.ts';
import { ALL_MEASURES } from '../../../../src-shared/studies/measures.ts';
import { PAPER_QUBITS, paperStudy } from '../../../../src-shared/studies/paper.ts';
import { DEFAULT_MAX_ARRAY_SIZE } from '../../../../src-shared/studies/slurm.ts';
import { resolveData } from '../../../lab/inputs.ts';
import { readUserFile } from '../../files.ts';
import { assignment, choice, commaList, count, each, index } from '../arguments.ts';
import { addExperimentFlags } from '../experiment-flags.ts';
import { addHamiltonianFlag } from '../hamiltonian-flag.ts';
import { DEFAULT_SHARDS, launch } from '../study-launch.ts';
import type { LaunchFlags } from '../study-launch.ts';
import { loadStudy, parseMeasure, showStudy } from '../study-report.ts';
import type { ViewFlags } from '../study-report.ts';
import { runSweep } from '../study-sweep.ts';
import type { SweepFlags } from '../study-sweep.ts';
import { answer, print, printTable } from '../terminal.ts';
import { withLab, withShard } from '../with-lab.ts';

export function addStudyCommands(program: Command): void {
  const study = program
    .command('study')
    .description('repeat a fit over a range of settings, here or on a cluster');

  const run = study
    .command('run')
    .description('run every combination of the swept values')
    .requiredOption(
      '--sweep <axis=values>',
      `as in solver=qis,gd or size=1..5; axes: ${AXES.join(', ')}, and any name of terms`,
      each(assignment),
    )
    .option('--paired', 'take the lists side by side, in place of every combination')
    .option('--thermometry', 'measure β in each run; --hamiltonian implies it');
  addHamiltonianFlag(addExperimentFlags(addLaunchFlags(run))).action(
    withLab<SweepFlags, [string[]]>(runSweep),
  );

  addLaunchFlags(
    study
      .command('paper')
      .description("the paper's Table 1 and figures, beside the published counts"),
  )
    .option('--qubits <list>', `default: ${PAPER_QUBITS.join()}`, commaList(count))
    .option('--threads <n>', 'the number of threads (default: one for each core)', count)
    .action(
      withLab<LaunchFlags & { qubits?: number[] }>(async (lab, flags) => {
        const data = await lab.use((context) => resolveData(context, { kind: 'simulated' }));
        await launch(lab, { study: paperStudy(flags.qubits), data }, flags);
      }),
    );

  study
    .command('list')
    .description('list studies')
    .action(
      withLab(async (lab, { json }) => {
        const studies = await lab.call('studies.list', {});
        answer(json, studies, () => {
          if (studies.length === 0) return print('No studies.');
          printTable(studies, [
            { header: 'id', cell: ({ id }) => id },
            { header: 'name', cell: ({ name }) => name, left: true },
            { header: 'state', cell: ({ state }) => state, left: true },
            { header: 'done', cell: ({ finished, runs }) => `${finished} of ${runs}` },
          ]);
        });
      }),
    );

  addViewFlags(
    study
      .command('show')
      .description("print a study's medians")
      .argument('<id>', 'the study', count),
  ).action(
    withLab<ViewFlags, [number]>(async (lab, flags, id) =>
      showStudy(await loadStudy(lab, id, flags), flags),
    ),
  );

  study
    .command('pause')
    .description('let the runs under way finish, and keep the rest waiting')
    .argument('<id>', 'the study', count)
    .action(
      withLab<object, [number]>(async (lab, { json }, id) => {
        const { name } = await lab.call('studies.get', { id });
        await lab.call('studies.pause', { id });
        answer(json, { id }, () => print(`Paused study ${id}, ${name}.`));
      }),
    );

  addLaunchFlags(
    study
      .command('resume')
      .description('run what a study has left')
      .argument('<id>', 'the study', count),
  ).action(
    withLab<LaunchFlags, [number]>(async (lab, flags, id) => {
      const request = await lab.use(({ store }) => ({
        ...store.studies.document(id),
        dataSets: undefined,
        data: store.data.ofStudy(id),
      }));
      await launch(lab, request, flags);
    }),
  );

  study
    .command('shard')
    .description(
      "run one task's share of a study, skipping what is done; the Slurm script calls this",
    )
    .argument('<file>', 'study.json')
    .requiredOption('--index <i>', 'this task, from 0', index)
    .requiredOption('--of <n>', 'the number of tasks', count)
    .option('--threads <n>', 'the number of threads (default: one for each core)', count)
    .action(
      withShard<{ index: number; of: number; threads?: number }, [string]>(
        async (lab, flags, file) => {
          if (flags.index >= flags.of) throw new InputError('--index must be less than --of');
          const {
            data,
            dataSets = {},
            ...document
          } = parseDocument(file, (await readUserFile(file)).toString());
          const stored = await lab.use((context) => resolveData(context, data));
          const sets = await lab.use((context) =>
            Object.entries(dataSets).map(
              ([name, source]) => [name, { data: resolveData(context, source) }] as const,
            ),
          );
          await launch(
            lab,
            { ...document, data: stored, dataSets: new Map(sets), shard: flags },
            flags,
          );
        },
      ),
    );
}

function addViewFlags(command: Command): Command {
  return command
    .optionsGroup('The table:')
    .option('--measure <name>', `what to show: ${ALL_MEASURES.join(', ')}:NAME`, parseMeasure)
    .addOption(choice('--unit <unit>', 'the unit of entropies (default: nats)', ENTROPY_UNITS))
    .option('--against <axis>', 'the setting that runs across the columns')
    .option(
      '--by <axes>',
      'give each value of these settings a row, and pool the other settings',
      commaList(String),
    )
    .option('--csv', 'print one line of CSV for each run instead');
}

function addLaunchFlags(command: Command): Command {
  return addViewFlags(command)
    .optionsGroup('Cluster:')
    .option('--slurm <folder>', 'write a Slurm job array there, and run nothing here')
    .option('--shards <n>', `the number of tasks in the array (default: ${DEFAULT_SHARDS})`, count)
    .option(
      '--max-array-size <n>',
      `the most tasks that the cluster allows in an array (default: ${DEFAULT_MAX_ARRAY_SIZE})`,
      count,
    );
}

function parseDocument(file: string, text: string): StudyDocument {
  return withPlace(file, () => {
    try {
      return parseWith(studyDocumentSchema, JSON.parse(text));
    } catch (error) {
      throw new InputError(`this is not a study: ${messageOf(error)}`);
    }
  });
}
