import type { Command } from 'commander';
import type { CountsData, SimulatedData } from '../../../../src-shared/contract/data.ts';
import type { Setup } from '../../../../src-shared/contract/experiment.ts';
import type { JobProgress } from '../../../../src-shared/contract/jobs.ts';
import { counted, significant } from '../../../../src-shared/display.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { warningsFor } from '../../../../src-shared/runs/warning-text.ts';
import { writeCsv } from '../../../../src-shared/write-csv.ts';
import { checkSetup } from '../../../lab/check-setup.ts';
import { count, positive } from '../arguments.ts';
import { addConditionFlags } from '../condition-flags.ts';
import { commandLineControls } from '../controls.ts';
import { modelPathOf, readModelText } from '../model-input.ts';
import { addReadFlags, checkFromFile, type ReadFlags, readPaths } from '../read-flags.ts';
import {
  addModelFlags,
  addShotFlags,
  familyFromFlags,
  type ModelFlags,
  setupFromFlags,
  shapedByFlags,
  type ShotFlags,
  shotsFromFlags,
} from '../setup-flags.ts';
import {
  conditionsToSimulate,
  type CurveFlags,
  curvesRequest,
  isBlockName,
  printCurves,
  wantsCurves,
} from '../simulated-curves.ts';
import { answer, print, printTable, tell } from '../terminal.ts';
import { showJobProgress } from '../unsaved-run.ts';
import { withJobs } from '../with-lab.ts';

type Flags = ModelFlags & ReadFlags;

export function addSimulateCommands(program: Command): void {
  const simulate = program
    .command('simulate')
    .description("compute what a model predicts: expectation values, shots, or a magnet's curves")
    .argument(
      '[hamiltonian]',
      'a model file, CSV with term,mu, or the text of Qiskit, OpenFermion and others',
    )
    .option(
      '--levels <n>',
      "print the energies of a model file's lowest n states in each field",
      count,
    )
    .option('--progress', 'report progress as lines of JSON on standard error');
  addReadFlags(
    addConditionFlags(
      addModelFlags(addShotFlags(simulate)),
      'the state, or a list such as 2,5,20 or 2..300:50',
    ),
  ).action(
    withJobs<Flags & ShotFlags & CurveFlags, [string | undefined]>(async (jobs, flags, file) => {
      const onProgress = (progress: JobProgress): void => showJobProgress(progress, flags);
      const shots = shotsFromFlags(flags);
      const setup = await hamiltonianSetup(file, flags, shots);
      const conditions = conditionsToSimulate(setup, flags);
      if (wantsCurves(setup, flags))
        return printCurves(
          await jobs.run('simulateCurves', curvesRequest(setup, conditions, flags.levels), {
            onProgress,
          }),
          flags,
        );
      const { counts, ...result } = await jobs.run(
        'simulate',
        { setup, conditions, ...shots },
        { onProgress },
      );
      answer(
        flags.json,
        { ...result, beta: setup.beta, ...(counts && { counts: byBasis(counts) }) },
        () => {
          if (counts)
            return print(
              `{\n${Object.entries(byBasis(counts))
                .map(([basis, own]) => ` "${basis}": ${JSON.stringify(own)}`)
                .join(',\n')}\n}`,
            );
          const headers = result.terms.some(({ error }) => error !== undefined)
            ? ['term', 'value', 'error']
            : ['term', 'value'];
          process.stdout.write(
            writeCsv(
              headers,
              result.terms.map(({ term, value, error = 0 }) =>
                [term, value, error].slice(0, headers.length),
              ),
            ),
          );
        },
      );
      if (!flags.json && setup.beta !== 1)
        tell(`Simulated at β = ${setup.beta}: give learn the same --beta.`);
      for (const warning of warningsFor(result, commandLineControls())) tell(`Note: ${warning}`);
    }),
  );

  const rehearse = program
    .command('rehearse')
    .description('say which bases to measure, and how many shots, to reach a given error')
    .argument('[hamiltonian]', 'a guess at the Hamiltonian')
    .requiredOption('--error <x>', 'the largest standard error of μ to allow', positive);
  addReadFlags(addModelFlags(rehearse)).action(
    withJobs<Flags & { error: number }, [string | undefined]>(async (jobs, flags, file) => {
      const setup = await hamiltonianSetup(file, flags);
      const plan = await jobs.run(
        'rehearse',
        { setup, wantedError: flags.error },
        { onProgress: (progress) => showJobProgress(progress, flags) },
      );
      answer(flags.json, plan, () => {
        const { shots, bases } = plan;
        print(
          `Total shots ${shots.toLocaleString('en')}: ${(shots / bases.length).toLocaleString('en')} in each of ${counted(bases.length, 'basis', 'bases')}.`,
        );
        print(`Bases, with qubit 0 on the left: ${bases.join(' ')}\n`);
        printTable(plan.terms, [
          { header: 'term', cell: ({ term }) => term, left: true },
          { header: 'error of μ', cell: ({ error }) => significant(error, 2) },
        ]);
      });
    }),
  );
}

async function hamiltonianSetup(
  file: string | undefined,
  flags: Flags,
  shots: Omit<SimulatedData, 'kind'> = {},
): Promise<Setup> {
  const modelPath = modelPathOf(file ? [file] : [], flags);
  if (modelPath) {
    if (file && file !== modelPath) throw new InputError('give only one model');
    const { stored, model: parsed } = await readModelText(modelPath);
    for (const notice of parsed.notices) tell(notice);
    const set = flags.set?.map((pairs) => pairs.filter(([name]) => !isBlockName(parsed, name)));
    return setupFromFlags({ model: shapedByFlags(stored, { ...flags, set }) }, flags);
  }
  const family = familyFromFlags(flags, file);
  const read = file ? await readPaths([file], flags, { purpose: 'hamiltonian' }) : null;
  const model = family ?? (read?.model && shapedByFlags(read.model, flags));
  if (!model) throw new InputError(`${file} holds measurements, not a Hamiltonian`);
  if (read)
    [`Read as: ${read.source.format}`, ...read.source.notices].forEach((line) => tell(line));
  const setup = setupFromFlags(
    { beta: read?.setup?.beta, engine: read?.setup?.engine, model },
    flags,
  );
  checkFromFile(read, () => checkSetup(setup, { kind: 'simulated', ...shots }));
  return setup;
}

function byBasis({ settings }: CountsData): Record<string, Record<string, number>> {
  return Object.fromEntries(
    settings.map(({ basis, outcomes, counts }) => [
      basis,
      Object.fromEntries(outcomes.map((bits, k) => [bits, counts[k]])),
    ]),
  );
}
