import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { SimulatedData } from '../../../src-shared/contract/data.ts';
import type {
  Model,
  PauliModel,
  Provenance,
  Setup,
} from '../../../src-shared/contract/experiment.ts';
import { withUnmeasured } from '../../../src-shared/formats/provenance.ts';
import { TERM_SETS } from '../../../src-shared/contract/reading.ts';
import { flagOf } from '../../../src-shared/formats/mapping/options.ts';
import { formatSites, qubitCount } from '../../../src-shared/physics/sites.ts';
import { subsystem } from '../../../src-shared/statistics/subsystem.ts';
import type { ReadOptions, TermSet } from '../../../src-shared/contract/reading.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { parseReadout } from '../../../src-shared/physics/readout-text.ts';
import { checkSetup } from '../../lab/check-setup.ts';
import type { Context } from '../../lab/context.ts';
import { resolveData, termsFor } from '../../lab/inputs.ts';
import type { StoredData } from '../../lab/inputs.ts';
import { count } from './arguments.ts';
import { addReadFlags, checkFromFile, readOptionsOf, readPaths } from './read-flags.ts';
import type { ReadFiles, ReadFlags } from './read-flags.ts';
import { addModelFlags, addSolverFlags, familyFromFlags, setupFromFlags } from './setup-flags.ts';
import type { ModelFlags, SolverFlags } from './setup-flags.ts';

export type ExperimentFlags = ModelFlags &
  SolverFlags &
  ReadFlags & { terms?: string; dataSet?: string; shots?: number; readout?: string };

export function addExperimentFlags(command: Command): Command {
  command
    .argument(
      '[files...]',
      'measurements in files or folders, an experiment, or a Hamiltonian to simulate; - for standard input',
    )
    .optionsGroup('Data:')
    .option('--name <text>', 'a name for the history')
    .option(
      '--terms <set>',
      `${TERM_SETS.join(', ')}, or a file (default: every row of a table, else 2-local)`,
    )
    .option('--data-set <name>', 'stored data, in place of a file')
    .option('--shots <n>', 'the total shots to simulate', count)
    .option(
      '--readout <errors>',
      'correct for P(1|0):P(0|1), as in 0.01:0.03; one pair, or one a qubit',
    );
  return addReadFlags(addSolverFlags(addModelFlags(command)));
}

interface Input {
  data: StoredData | null;
  model: Model | null;
  setup: Setup | null;
  source?: Provenance;
  file?: ReadFiles;
}

/** The experiment that a file and the flags describe, checked. */
export async function experimentFromFlags(
  context: Context,
  files: string[],
  flags: ExperimentFlags,
): Promise<{ setup: Setup; data: StoredData }> {
  const input = await loadInput(context, files, flags);
  const measured = input.data && input.data.summary.kind !== 'simulated' ? input.data : null;
  if (measured && flags.shots)
    throw new InputError('--shots simulates data, and these were measured');
  if (!measured && flags.terms)
    throw new InputError('--terms chooses a model for measured data, and these are simulated');
  let { model, source } = input;
  let base = input.setup;
  if (measured && (flags.terms || !model)) {
    const { terms, notices = [] } =
      flags.terms === undefined ? {} : await termsFromFlag(context, flags.terms, flags);
    const choice = await termsFor(context, { data: measured.json, terms }, 'command');
    model = choice.model;
    source =
      source &&
      withUnmeasured({ ...source, notices: [...source.notices, ...notices] }, choice.unmeasured);
    base &&= { ...base, solver: { ...base.solver, start: undefined } };
  }
  if (!model || (!measured && modelEntries(model).some(({ mu }) => mu === undefined))) {
    throw new InputError(
      `${input.file?.name} lists terms, with neither measured values nor coefficients`,
    );
  }
  if (source && !input.data) {
    source = {
      ...source,
      notices: [
        ...source.notices,
        'The file holds a Hamiltonian, so the expectation values are simulated from it.',
      ],
    };
  }
  const typed = flags.sites?.split(',').map((part) => parseInt(part)) ?? [];
  if (flags.readout?.includes(',') && typed.some((site, k) => site < typed[k - 1]))
    throw new InputError(
      'the pairs of --readout go with the qubits in ascending order, so list --sites in that order',
    );
  const readout =
    flags.readout && model.kind === 'pauli'
      ? parseReadout(flags.readout, qubitCount(model))
      : base?.readout;
  const setup = setupFromFlags({ ...base, model, source, readout }, flags);
  const data = measured ?? resolveData(context, simulatedData(input.data, flags));
  checkFromFile(input.file, () => checkSetup(setup, data.summary));
  return { setup, data };
}

async function loadInput(
  context: Context,
  files: string[],
  flags: ExperimentFlags,
): Promise<Input> {
  const [file] = files;
  const { sites } = file ? {} : await optionsWithoutFile(flags);
  if (flags.dataSet !== undefined) {
    if (file || flags.model)
      throw new InputError('give only one of a file, --model and --data-set');
    const stored = context.store.data.dataSets().find(({ name }) => name === flags.dataSet);
    if (!stored)
      throw new InputError(
        `there is no data set ${quote(flags.dataSet)}; "gibbs-lab data" lists them`,
      );
    const { id, name, format, notices } = stored;
    const whole = resolveData(context, { kind: 'data-set', id });
    const data = sites ? resolveData(context, subsystem(JSON.parse(whole.json), sites)) : whole;
    const kept = sites ? [`Only the qubits ${formatSites(sites)} are kept.`] : [];
    return {
      data,
      model: null,
      setup: null,
      source: { name, format, notices: [...notices, ...kept] },
    };
  }
  const model = familyFromFlags(flags, file);
  if (model || !file) return { data: null, model, setup: null };
  const read = await readPaths(files, flags);
  return { ...read, file: read, source: read.setup ? read.setup.source : read.source };
}

async function optionsWithoutFile(flags: ExperimentFlags): Promise<ReadOptions> {
  const options = await readOptionsOf(flags);
  const isUsed = (name: string): boolean =>
    name === 'qubitOrder' || (name === 'sites' && flags.dataSet !== undefined);
  const idle = Object.keys(options).find((name) => !isUsed(name));
  if (idle) throw new InputError(`${flagOf(idle)} says how to read a file, and no file is given`);
  return options;
}

async function termsFromFlag(
  { jobs }: Context,
  flag: string,
  { qubitOrder }: ReadFlags,
): Promise<{ terms?: TermSet | PauliModel; notices?: string[] }> {
  const named = TERM_SETS.find((name) => name === flag);
  if (named) return { terms: named };
  if (!existsSync(flag))
    throw new InputError(
      `--terms ${quote(flag)} is neither a file nor one of ${TERM_SETS.join(', ')}`,
    );
  const { model, data, source } = await readPaths([flag], { qubitOrder }, { purpose: 'terms' });
  const found =
    model ??
    (data?.summary.kind === 'values'
      ? (await termsFor({ jobs }, { data: data.json })).model
      : null);
  if (found?.kind !== 'pauli') throw new InputError(`${flag} holds no list of Pauli terms`);
  const dropsWeights = found.terms.some(({ mu, fixed }) => mu !== undefined && !fixed);
  const remarks = [
    ...(data ? ['Only its terms are used, and not its values.'] : []),
    ...(dropsWeights
      ? [
          'It is read as a Hamiltonian: each coefficient is learned anew, and none is kept as a weight.',
        ]
      : []),
  ];
  return {
    terms: found,
    notices: [...source.notices, ...remarks].map((notice) => `${source.name}: ${notice}`),
  };
}

function simulatedData(stored: StoredData | null, { shots, seed }: ExperimentFlags): SimulatedData {
  const own: SimulatedData = stored ? JSON.parse(stored.json) : { kind: 'simulated' };
  return shots || own.shots
    ? { ...own, shots: shots ?? own.shots, seed: seed ?? own.seed ?? 0 }
    : own;
}
