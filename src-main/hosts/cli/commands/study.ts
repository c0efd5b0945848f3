import type { Command } from 'commander';
import { describeModel } from '../../../../src-shared/runs/description.ts';
import { AXES, MEASURES, studyDocumentSchema } from '../../../../src-shared/contract/study.ts';
import type { Axis, StudyDocument, Sweep } from '../../../../src-shared/contract/study.ts';
import { parseWith } from '../../../../src-shared/parse-with.ts';
import { InputError, messageOf, withPlace } from '../../../../src-shared/input-error.ts';
import { PAPER_QUBITS, paperStudy } from '../../../../src-shared/studies/paper.ts';
import { parseAxisValues } from '../../../../src-shared/studies/parse-values.ts';
import { resolveData } from '../../../lab/inputs.ts';
import { readUserFile } from '../../files.ts';
import { assignment, choice, commaList, count, each, index } from '../arguments.ts';
import { addExperimentFlags, experimentFromFlags } from '../experiment-flags.ts';
import type { ExperimentFlags } from '../experiment-flags.ts';
import { DEFAULT_SHARDS, launch } from '../study-launch.ts';
import type { LaunchFlags } from '../study-launch.ts';
import { showStudy } from '../study-report.ts';
import type { ViewFlags } from '../study-report.ts';
import { answer, print, printTable } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

export function addStudyCommands(program: Command): void {
  const study = program
    .command('study')
    .description('sweep one design over settings, here or on a cluster');

  const run = study
    .command('run')
    .description('run every combination of the swept values')
    .requiredOption(
      '--sweep <axis=values>',
      `as in solver=qis,gd or seed=1..20; axes: ${AXES.join(', ')}`,
      each(assignment),
    );
  addExperimentFlags(addLaunchFlags(run)).action(
    withLab<ExperimentFlags & LaunchFlags & { sweep: [string, string][] }, [string[]]>(
      async (lab, flags, files) => {
        const sweep: Sweep = Object.fromEntries(
          flags.sweep.map(([name, text]) => [axis(name), parseAxisValues(axis(name), text)]),
        );
        const defaults =
          files.length > 0 || flags.dataSet
            ? {}
            : { model: sweep.family?.[0], qubits: sweep.qubits?.[0] };
        const { setup, data } = await lab.use((context) =>
          experimentFromFlags(context, files, { ...defaults, ...flags }),
        );
        const name =
          setup.name || `${describeModel(setup.model)} by ${Object.keys(sweep).join(', ')}`;
        await launch(lab, { study: { name, kind: 'sweep', setup, sweeps: [sweep] }, data }, flags);
      },
    ),
  );

  addLaunchFlags(
    study
      .command('paper')
      .description("the paper's Table 1 and figures, beside the published counts"),
  )
    .option('--qubits <list>', `default: ${PAPER_QUBITS.join()}`, commaList(count))
    .option('--threads <n>', 'default: every core', count)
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
      showStudy(await lab.call('studies.get', { id }), flags),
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
    .option('--threads <n>', 'default: every core', count)
    .action(
      withLab<{ index: number; of: number; threads?: number }, [string]>(
        async (lab, flags, file) => {
          if (flags.index >= flags.of) throw new InputError('--index must be less than --of');
          const { data, ...document } = parseDocument(file, (await readUserFile(file)).toString());
          const stored = await lab.use((context) => resolveData(context, data));
          await launch(lab, { ...document, data: stored, shard: flags }, flags);
        },
      ),
    );
}

function addViewFlags(command: Command): Command {
  return command
    .optionsGroup('The table:')
    .addOption(choice('--measure <name>', 'what to show (default: iterations)', MEASURES))
    .option('--against <axis>', 'the setting across', axis)
    .option('--by <axes>', 'a row for each of these; the others are pooled', commaList(axis))
    .option('--csv', 'print one line a run instead');
}

function addLaunchFlags(command: Command): Command {
  return addViewFlags(command)
    .optionsGroup('Cluster:')
    .option('--slurm <folder>', 'write a Slurm job array there, and run nothing here')
    .option('--shards <n>', `tasks in the array (default: ${DEFAULT_SHARDS})`, count);
}

function axis(name: string): Axis {
  const found = AXES.find((own) => own.toLowerCase() === name.replaceAll('-', '').toLowerCase());
  if (!found) throw new InputError(`there is no axis "${name}"; the axes are ${AXES.join(', ')}`);
  return found;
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
