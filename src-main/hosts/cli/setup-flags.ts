import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import type { SimulatedData } from '../../../src-shared/contract/data.ts';
import {
  ENGINES,
  type EngineSettings,
  ESTIMATORS,
  FAMILIES,
  type Family,
  type Model,
  type PauliModel,
  type Setup,
  setupSchema,
  SOLVERS,
  type SolverSettings,
} from '../../../src-shared/contract/experiment.ts';
import { isModelFileName } from '../../../src-shared/data/file-names.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { modelOfFamily } from '../../../src-shared/physics/families.ts';
import { hasRows, type Lattice, LATTICE_SHAPES } from '../../../src-shared/physics/lattice.ts';
import {
  type ParameterChanges,
  parameterName,
  withFileValues,
  withParameters,
} from '../../../src-shared/physics/parameters.ts';
import { tiedByKind } from '../../../src-shared/physics/uniform.ts';
import {
  choice,
  commaList,
  count,
  each,
  index,
  namedNumbers,
  nonNegative,
  number,
  positive,
  seed,
} from './arguments.ts';

export interface ModelFlags {
  /** A family, or the path of a model file. */
  model?: string;
  fix?: string[];
  qubits?: number;
  seed?: number;
  lattice?: Lattice['shape'];
  rows?: number;
  set?: [string, number][][];
  disorder?: [string, number][][];
  uniform?: boolean;
  beta?: number;
  engine?: EngineSettings['name'];
  threads?: number;
  accuracy?: number;
}

export type SolverFlags = Partial<Omit<SolverSettings, 'name' | 'start'>> & {
  solver?: SolverSettings['name'];
  estimator?: Setup['estimator'];
  starts?: number;
  name?: string;
};

export function addModelFlags(command: Command): Command {
  return command
    .optionsGroup('Model and engine:')
    .option(
      '--model <family|file>',
      `a model file, or one of ${FAMILIES.join(', ')}. With no data, a family's μ are drawn as in the paper, unless --set gives them`,
      familyOrFile,
    )
    .option('--qubits <n>', 'the number of qubits in the family', count)
    .option(
      '--seed <s>',
      "the seed of the family's random coefficients, and of any shots (default: 0)",
      seed,
    )
    .addOption(
      choice(
        '--lattice <shape>',
        "the family's lattice; the paper's three families have their own (default: chain)",
        LATTICE_SHAPES,
      ),
    )
    .option('--rows <n>', 'the number of rows of a two-dimensional lattice', count)
    .option(
      '--set <values>',
      'the values of these parameters or named terms, as in J=1,Delta=0.5',
      each(namedNumbers(number)),
    )
    .option('--fix <names>', 'hold these parameters at their values, as in g,J', commaList(String))
    .option(
      '--disorder <widths>',
      'add a uniform random number of up to this size to each, as in h=0.5',
      each(namedNumbers(nonNegative)),
    )
    .option('--uniform', 'give all terms of one kind the same coefficient')
    .option('--beta <b>', 'the inverse temperature β (default: 1)', positive)
    .addOption(choice('--engine <name>', 'how the state is computed (default: auto)', ENGINES))
    .option('--threads <n>', 'the number of threads (default: one for each core)', count)
    .option('--accuracy <x>', 'the error in μ that an approximate engine aims for', positive);
}

export function addSolverFlags(command: Command): Command {
  return command
    .optionsGroup('Solver:')
    .addOption(
      choice('--solver <name>', 'the method that finds the coefficients (default: auto)', SOLVERS),
    )
    .addOption(
      choice(
        '--estimator <name>',
        'what the fit optimises (default: the first that suits the model and the data)',
        ESTIMATORS,
      ),
    )
    .option(
      '--starts <n>',
      'the number of starting points for likelihood and least squares (default: from 2 to 32, by their cost)',
      count,
    )
    .option('--tolerance <x>', 'stop at this residual (default: 1e-9)', positive)
    .option(
      '--loss-tolerance <x>',
      'stop at this loss instead, which needs exactly simulated values',
      positive,
    )
    .option(
      '--max-iterations <n>',
      "stop after this many steps (default: 2000, or 100000 for the paper's solvers)",
      index,
    )
    .option(
      '--bb',
      'scale the steps of am-qis and lbfgs-gd by the Barzilai–Borwein rule (the default)',
    )
    .option('--no-bb', 'give those steps a fixed scale')
    .option('--complete', 'add the operator F0 = I − ΣF, as the paper does for completion')
    .option(
      '--step-size <x>',
      'the step size: η for gd, b for am-qis, and H0 for lbfgs-gd',
      positive,
    )
    .option(
      '--history <n>',
      'the number of earlier steps that am-qis and lbfgs-gd remember (default: 10)',
      count,
    )
    .option('--rcond <x>', "the cut-off of am-qis's pseudo-inverse (default: 1e-7)", nonNegative)
    .option(
      '--penalty <κ>',
      'pull the coefficients towards zero with this strength; 0 forbids any penalty',
      nonNegative,
    );
}

/** The model that --model names; null without it. Exactly one of it and `file` must be given. */
export function familyFromFlags(flags: ModelFlags, file: string | undefined): PauliModel | null {
  const { model, qubits, lattice, rows } = flags;
  if (!model) {
    if (!file) throw new InputError('give a file, or --model with --qubits');
    if (qubits || lattice || rows)
      throw new InputError('--qubits, --lattice and --rows go with --model, not with a file');
    return null;
  }
  if (file) throw new InputError('give either a file or --model, not both');
  if (!qubits) throw new InputError('--model needs --qubits');
  if (rows && !hasRows(lattice))
    throw new InputError('--rows goes with --lattice grid, or another in the plane');
  const built = modelOfFamily({
    family: model as Family,
    qubits,
    seed: flags.seed,
    lattice: lattice && { shape: lattice, rows },
    parameters: namedValuesOf(flags),
    uniform: flags.uniform,
  });
  if (lattice && built.lattice?.shape !== lattice) {
    throw new InputError(
      `${model} is defined on a ${built.lattice?.shape}; for another lattice use tfim or 2-local`,
    );
  }
  return withTermsHeld(built, flags.fix);
}

function familyOrFile(text: string): string {
  if (isFamily(text) || isModelFileName(text) || existsSync(text)) return text;
  throw new InvalidArgumentError(`Allowed choices are ${FAMILIES.join(', ')}, or a model file.`);
}

export function isFamily(name: string | undefined): name is Family {
  return FAMILIES.some((family) => family === name);
}

function withTermsHeld(model: PauliModel, typed: readonly string[] = []): PauliModel {
  const held = typed.map((name) => parameterName(model, name));
  return {
    ...model,
    terms: model.terms.map((term) =>
      term.name && held.includes(term.name) ? { ...term, fixed: true } : term,
    ),
  };
}

function namedValuesOf({ set, disorder }: ModelFlags): ParameterChanges | undefined {
  const changes = new Map<string, ParameterChanges[string]>();
  for (const [name, value] of set?.flat() ?? []) changes.set(name, { value });
  for (const [name, width] of disorder?.flat() ?? [])
    changes.set(name, { ...changes.get(name), disorder: width });
  return (set ?? disorder) && Object.fromEntries(changes);
}

/** A model that is no family, under --uniform, --set, --fix and --disorder. */
export function shapedByFlags(model: Model, flags: ModelFlags): Model {
  const changes = namedValuesOf(flags);
  const isSet = changes && Object.keys(changes).length > 0;
  if (model.kind === 'file') {
    const idle = (['uniform', 'disorder', 'qubits', 'lattice', 'rows'] as const).find(
      (name) => flags[name],
    );
    if (idle)
      throw new InputError(
        `--${idle} is for a family or a list of terms; a model file says that itself`,
      );
    return withFileValues(model, Object.fromEntries(flags.set?.flat() ?? []), flags.fix);
  }
  if (!isSet && !flags.uniform && !flags.fix) return model;
  if (model.kind !== 'pauli')
    throw new InputError('--uniform, --set, --fix and --disorder are for Pauli terms');
  const tied = flags.uniform ? tiedByKind(model) : model;
  return withTermsHeld(
    isSet
      ? withParameters(
          { ...tied, ...(flags.disorder && { seed: flags.seed ?? tied.seed ?? 0 }) },
          changes,
        )
      : tied,
    flags.fix,
  );
}

/** `base`, with each setting that a flag gives put over it. */
export function setupFromFlags(
  base: Partial<Setup> & { model: Model },
  flags: ModelFlags & SolverFlags,
): Setup {
  const { name, beta, threads, accuracy, tolerance, lossTolerance, maxIterations } = flags;
  const { bb, complete, stepSize, history, rcond, penalty } = flags;
  const options = {
    tolerance,
    lossTolerance,
    maxIterations,
    bb,
    complete,
    stepSize,
    history,
    rcond,
    penalty,
  };
  return parseWith(setupSchema, {
    ...base,
    ...definedOnly({ name, beta, estimator: flags.estimator, starts: flags.starts }),
    solver: { ...base.solver, ...definedOnly({ name: flags.solver, ...options }) },
    engine: { ...base.engine, ...definedOnly({ name: flags.engine, threads, accuracy }) },
  });
}

export interface ShotFlags {
  shots?: number;
  randomBases?: boolean;
  seed?: number;
}

export function addShotFlags(command: Command): Command {
  return command
    .option('--shots <n>', 'simulate this many shots in all', count)
    .option('--random-bases', 'measure each simulated shot in a random Pauli basis');
}

export function shotsFromFlags({
  shots,
  randomBases,
  seed = 0,
}: ShotFlags): Omit<SimulatedData, 'kind'> {
  if (randomBases && !shots) throw new InputError('--random-bases needs --shots');
  return shots ? { shots, seed, ...(randomBases && { bases: 'random' }) } : {};
}
