import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { MeasuredData, SimulatedData } from '../../../src-shared/contract/data.ts';
import {
  type Model,
  type PauliModel,
  type Provenance,
  type Setup,
  TERM_SETS,
  type TermSet,
} from '../../../src-shared/contract/experiment.ts';
import type { ReadOptions } from '../../../src-shared/contract/reading.ts';
import { flagOf } from '../../../src-shared/data/option-flags.ts';
import { withChosenTerms } from '../../../src-shared/data/provenance.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { hasRows, LATTICE_SHAPES } from '../../../src-shared/physics/lattice.ts';
import { parseReadout } from '../../../src-shared/physics/readout-text.ts';
import { qubitsOf } from '../../../src-shared/runs/description.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import { sitesOf, subsystem, subsystemNotice } from '../../data/statistics/subsystem.ts';
import { checkSetup } from '../../lab/check-setup.ts';
import type { Context } from '../../lab/context.ts';
import { storable, type StoredData, storedDataSet, termsFor } from '../../lab/inputs.ts';
import { addConditionFlags, type ConditionFlags, conditionsFromFlags } from './condition-flags.ts';
import { familyOnData, hamiltonianFromFlag } from './hamiltonian-flag.ts';
import { modelPathOf, readModelInput } from './model-input.ts';
import {
  addReadFlags,
  checkFromFile,
  type ReadFiles,
  type ReadFlags,
  readOptionsOf,
  readPaths,
} from './read-flags.ts';
import {
  addModelFlags,
  addShotFlags,
  addSolverFlags,
  familyFromFlags,
  isFamily,
  type ModelFlags,
  setupFromFlags,
  shapedByFlags,
  type ShotFlags,
  shotsFromFlags,
  type SolverFlags,
} from './setup-flags.ts';

export type ExperimentFlags = ModelFlags &
  SolverFlags &
  ReadFlags &
  ConditionFlags &
  ShotFlags & {
    terms?: string;
    dataSet?: string;
    readout?: string;
    discover?: boolean;
    quantities?: boolean;
    thermometry?: boolean;
    hamiltonian?: string;
  };

export function addExperimentFlags(command: Command): Command {
  command
    .argument(
      '[files...]',
      'measurements in files or folders, a model file, an experiment, or a Hamiltonian to simulate; - for standard input',
    )
    .optionsGroup('Data:')
    .option('--name <text>', 'the name that the run has in the history')
    .option(
      '--terms <set>',
      `${TERM_SETS.join(', ')}, or a file (default: every row of a table, else 2-local)`,
    )
    .option('--data-set <name>', 'fit a stored data set in place of a file')
    .option('--discover', 'search those terms, and keep only the ones that the data need')
    .option('--quantities', 'also compute the entropies, purity and mutual information')
    .option(
      '--readout <errors>',
      'correct for the readout errors P(1|0):P(0|1), as in 0.01:0.03; give one pair, or one for each qubit',
    );
  return addReadFlags(
    addConditionFlags(
      addSolverFlags(addModelFlags(addShotFlags(command))),
      'the files that are named here',
    ),
  );
}

/** A fit that is not recorded has no store, and so no stored data sets. */
type Sources = Pick<Context, 'jobs'> & Partial<Pick<Context, 'store'>>;

interface Input {
  data: StoredData | null;
  model: Model | null;
  setup: Setup | null;
  source?: Provenance;
  file?: Pick<ReadFiles, 'name' | 'files'>;
}

/**
 * The experiment that a file and the flags describe, checked. A study that fits subsystems gives `narrow`,
 * which picks the qubits to choose terms on; it checks each of its runs itself.
 */
export async function experimentFromFlags(
  context: Sources,
  files: string[],
  flags: ExperimentFlags,
  narrow?: (sites: readonly number[]) => number[],
): Promise<{ setup: Setup; data: StoredData }> {
  const { hamiltonian } = flags;
  const thermometry = flags.thermometry || hamiltonian !== undefined || undefined;
  const setLattice = flags.model
    ? undefined
    : LATTICE_SHAPES.find((shape) => shape === flags.terms);
  // The lattice then belongs to the Hamiltonian or the terms, and not to a simulation.
  const input = await loadInput(
    context,
    files,
    hamiltonian === undefined && !hasRows(setLattice)
      ? flags
      : { ...flags, ...(hamiltonian !== undefined && { lattice: undefined }), rows: undefined },
  );
  const measured = input.data && input.data.summary.kind !== 'simulated' ? input.data : null;
  checkFlags(flags, !!measured, input);

  let { model, source } = input;
  let base = input.setup;
  if (measured && isFamily(flags.model)) model = familyOnData(flags.model, flags, measured.summary);
  else if (measured && hamiltonian !== undefined) {
    const known = await hamiltonianFromFlag(hamiltonian, flags, measured.summary);
    model = known.model;
    source &&= { ...source, notices: [...source.notices, ...known.notices] };
  } else if (measured && (flags.terms || !model)) {
    const { terms, notices = [] } =
      flags.terms === undefined ? {} : await termsFromFlag(context, flags.terms, flags);
    const whole: MeasuredData | undefined = narrow && JSON.parse(measured.json);
    const data =
      whole && narrow ? JSON.stringify(subsystem(whole, narrow(sitesOf(whole)))) : measured.json;
    const choice = await termsFor(
      context,
      {
        data,
        terms,
        rows: flags.rows,
        keepsUnmeasured: flags.estimator === 'likelihood' || flags.estimator === 'least-squares',
      },
      'command',
    );
    model = choice.model;
    source =
      source &&
      withChosenTerms(
        { ...source, notices: [...source.notices, ...notices] },
        terms,
        choice.unmeasured,
      );
  }
  if (model && !isFamily(flags.model) && !isFamily(hamiltonian))
    model = shapedByFlags(model, flags);
  if (model !== input.model) base &&= { ...base, solver: { ...base.solver, start: undefined } };
  if (!model || (!measured && modelEntries(model).some(({ mu }) => mu === undefined))) {
    throw new InputError(
      `${input.file?.name} lists terms, with neither measured values nor coefficients`,
    );
  }
  if (source && !input.data && model.kind === 'file')
    source.notices.push('The model has no data, so they are simulated from its own values.');
  else if (source && !input.data) {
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
    flags.readout && model.kind !== 'operators'
      ? parseReadout(flags.readout, qubitsOf(model) ?? 0)
      : base?.readout;
  const pool = measured ? undefined : (TERM_SETS.find((name) => name === flags.terms) ?? '2-local');
  const task = definedOnly({
    thermometry,
    discover: flags.discover ? definedOnly({ pool }) : undefined,
    quantities: flags.quantities ? {} : undefined,
  });
  const setup = setupFromFlags({ ...base, model, source, readout, ...task }, flags);
  const data = measured ?? storable(simulatedData(input.data, flags));
  if (!narrow || !measured) checkFromFile(input.file, () => checkSetup(setup, data.summary));
  return { setup, data };
}

function checkFlags(flags: ExperimentFlags, measured: boolean, { setup, model }: Input): void {
  const isExperiment = !!setup;
  const isFile = model?.kind === 'file';
  const { terms, hamiltonian } = flags;
  const thermometry = flags.thermometry || hamiltonian !== undefined;
  const refuse = (holds: unknown, cause: string): void => {
    if (holds) throw new InputError(cause);
  };
  refuse(
    measured && (flags.shots || flags.randomBases),
    `${flags.shots ? '--shots' : '--random-bases'} simulates data, and these were measured`,
  );
  refuse(
    (isFile || (measured && flags.model)) && (terms || hamiltonian),
    `the model is already given, so leave out ${terms ? '--terms' : '--hamiltonian'}`,
  );
  refuse(
    (!isFile || isExperiment || !measured) && Object.keys(conditionsFromFlags(flags)).length > 0,
    '--temperature, --field and --direction are for data that are fitted with a model file; otherwise use --beta',
  );
  refuse(
    !measured && terms && !flags.discover,
    '--terms chooses a model for measured data, and these are simulated',
  );
  refuse(
    !measured && terms && !TERM_SETS.some((name) => name === terms),
    `to discover terms in simulated data, --terms must be one of ${TERM_SETS.join(', ')}`,
  );
  refuse(
    !measured && hamiltonian !== undefined,
    '--hamiltonian is for measured data; simulated ones follow their own',
  );
  refuse(
    measured &&
      thermometry &&
      hamiltonian === undefined &&
      !isExperiment &&
      !isFile &&
      !flags.model,
    'thermometry needs the Hamiltonian: give --hamiltonian',
  );
  refuse(
    thermometry && terms,
    'thermometry takes its terms from the Hamiltonian, and not from --terms',
  );
  refuse(
    measured &&
      !thermometry &&
      !isExperiment &&
      !isFile &&
      !flags.model &&
      (!terms || TERM_SETS.some((name) => name === terms)) &&
      (flags.set?.length || flags.disorder),
    '--set and --disorder give coefficients, and those of measured data are learned',
  );
}

async function loadInput(
  context: Sources,
  files: string[],
  flags: ExperimentFlags,
): Promise<Input> {
  const modelPath = modelPathOf(files, flags);
  if (modelPath) {
    const stored = flags.dataSet === undefined ? undefined : storedDataSet(context, flags.dataSet);
    const read = await readModelInput(
      modelPath,
      files.filter((path) => path !== modelPath),
      flags,
      stored,
    );
    return { ...read, setup: null, file: { name: modelPath, files: [] } };
  }
  const [file] = files;
  const { sites } = file ? {} : await optionsWithoutFile(flags);
  if (flags.dataSet !== undefined) {
    if (file) throw new InputError('give either a file or --data-set, not both');
    const { data: whole, source } = storedDataSet(context, flags.dataSet);
    const data = sites ? storable(subsystem(JSON.parse(whole.json), sites)) : whole;
    const kept = sites ? [subsystemNotice(sites, whole.summary.qubits ?? 0)] : [];
    return {
      data,
      model: null,
      setup: null,
      source: { ...source, notices: [...source.notices, ...kept] },
    };
  }
  if (!file || !flags.model) {
    const model = familyFromFlags(flags, file);
    if (model) return { data: null, model, setup: null };
  }
  const read = await readPaths(files, flags);
  if (flags.model && (read.model || !read.data))
    throw new InputError(`${read.name} holds a model of its own, so leave out --model`);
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
  { jobs }: Sources,
  flag: string,
  { qubitOrder }: ReadFlags,
): Promise<{ terms?: TermSet | PauliModel; notices?: string[] }> {
  const named = TERM_SETS.find((name) => name === flag);
  if (named) return { terms: named };
  if (!existsSync(flag))
    throw new InputError(
      `--terms ${quote(flag)} is neither a file nor one of ${TERM_SETS.join(', ')}`,
    );
  const { model, data, source } = await readPaths(
    [flag],
    { qubitOrder },
    { purpose: 'terms', withoutAdvice: true },
  );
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

function simulatedData(stored: StoredData | null, flags: ExperimentFlags): SimulatedData {
  const own: SimulatedData = stored ? JSON.parse(stored.json) : { kind: 'simulated' };
  return { ...own, ...shotsFromFlags({ shots: own.shots, seed: own.seed, ...definedOnly(flags) }) };
}
