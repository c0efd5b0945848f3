import type { Command } from 'commander';
import { nameOfFiles } from '../../../../src-shared/data/file-names.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { setupWithTerms } from '../../../../src-shared/runs/refit.ts';
import type { Lab } from '../../../lab/lab.ts';
import { startRuns } from '../../../lab/start-runs.ts';
import { count } from '../arguments.ts';
import {
  addExperimentFlags,
  experimentFromFlags,
  type ExperimentFlags,
} from '../experiment-flags.ts';
import { followRun } from '../follow.ts';
import { addHamiltonianFlag } from '../hamiltonian-flag.ts';
import { addSolverFlags, setupFromFlags, type SolverFlags } from '../setup-flags.ts';
import { learnUnsaved } from '../unsaved-run.ts';
import { withJobs, withLab, type Globals } from '../with-lab.ts';

export function addLearnCommands(program: Command): void {
  async function learn(lab: Lab, flags: ExperimentFlags & Globals, files: string[]): Promise<void> {
    const [id] = await lab.use(async (context) => {
      context.jobs.warmUp();
      const { setup, data } = await experimentFromFlags(context, files, flags);
      return startRuns(context, [setup], data, { preparationSeconds: process.uptime() });
    });
    await followRun(lab, id, flags.json, files.length > 0 ? nameOfFiles(files) : undefined);
  }

  const command = program
    .command('learn')
    .description('fit a Hamiltonian to data, and record the run')
    .option('--no-save', 'print the result, and open no database')
    .option('--progress', 'with --no-save, report progress as lines of JSON on standard error');
  addExperimentFlags(command).action(() => {
    const { save, progress } = command.opts();
    if (save && progress)
      throw new InputError(
        '--progress goes with --no-save; a recorded run shows its progress in `runs`',
      );
    return (
      save
        ? withLab<ExperimentFlags, [string[]]>(learn)
        : withJobs<ExperimentFlags, [string[]]>(learnUnsaved)
    ).call(command);
  });

  const thermometry = program
    .command('thermometry')
    .description('measure β for a known Hamiltonian, and test whether the state is thermal');
  addExperimentFlags(addHamiltonianFlag(thermometry)).action(
    withLab<ExperimentFlags, [string[]]>((lab, flags, files) =>
      learn(lab, { ...flags, thermometry: true }, files),
    ),
  );

  const resume = program
    .command('continue')
    .description("start a new run from a run's last saved coefficients")
    .argument('<id>', 'the run', count);
  addSolverFlags(resume).action(
    withLab<SolverFlags, [number]>(async (lab, flags, id) => {
      const { solver } = setupFromFlags((await lab.call('runs.get', { id })).setup, flags);
      await followRun(lab, await lab.call('runs.continue', { id, solver }), flags.json);
    }),
  );

  program
    .command('refit')
    .description("fit a run's data again with more terms")
    .argument('<id>', 'the run', count)
    .argument('[terms...]', 'the terms to add (default: those that the run found to be missing)')
    .action(
      withLab<object, [number, string[]]>(async (lab, { json }, id, terms) => {
        const setups = [setupWithTerms(await lab.call('runs.get', { id }), terms)];
        const [started] = await lab.call('runs.start', { setups, data: { kind: 'run', id } });
        await followRun(lab, started, json);
      }),
    );
}
