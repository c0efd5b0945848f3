import type { Command } from 'commander';
import {
  ENGINES,
  FAMILIES,
  setupSchema,
  SOLVERS,
} from '../../../src-shared/contract/experiment.ts';
import type {
  EngineSettings,
  Family,
  Model,
  PauliModel,
  Setup,
  SolverSettings,
} from '../../../src-shared/contract/experiment.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { LATTICE_SHAPES } from '../../../src-shared/physics/lattice.ts';
import type { Lattice } from '../../../src-shared/physics/lattice.ts';
import { choice, count, given, index, nonNegative, positive, seed } from './arguments.ts';

export interface ModelFlags {
  model?: Family;
  qubits?: number;
  seed?: number;
  lattice?: Lattice['shape'];
  rows?: number;
  beta?: number;
  engine?: EngineSettings['name'];
  threads?: number;
  accuracy?: number;
}

export type SolverFlags = Partial<Omit<SolverSettings, 'name' | 'start'>> & {
  solver?: SolverSettings['name'];
  name?: string;
};

export function addModelFlags(command: Command): Command {
  return command
    .optionsGroup('Model and engine:')
    .addOption(
      choice('--model <family>', 'a family with seeded coefficients, in place of a file', FAMILIES),
    )
    .option('--qubits <n>', "the family's size", count)
    .option('--seed <s>', "draws the family's coefficients, and any shots (default: 0)", seed)
    .addOption(
      choice(
        '--lattice <shape>',
        "for a family other than the paper's three (default: chain)",
        LATTICE_SHAPES,
      ),
    )
    .option('--rows <n>', 'of a grid', count)
    .option('--beta <b>', 'the inverse temperature β (default: 1)', positive)
    .addOption(choice('--engine <name>', 'how the state is computed (default: auto)', ENGINES))
    .option('--threads <n>', 'default: every core', count)
    .option('--accuracy <x>', 'the error in μ that an approximate engine aims for', positive);
}

export function addSolverFlags(command: Command): Command {
  return command
    .optionsGroup('Solver:')
    .addOption(choice('--solver <name>', 'default: auto', SOLVERS))
    .option('--tolerance <x>', 'stop at this residual (default: 1e-9)', positive)
    .option('--loss-tolerance <x>', 'stop at this loss instead; for simulated runs', positive)
    .option('--max-iterations <n>', "default: 2000, or 100000 for the paper's solvers", index)
    .option('--bb', 'Barzilai–Borwein scaling (the default)')
    .option('--no-bb', 'fixed scaling, for am-qis and lbfgs-gd')
    .option('--complete', 'add F0 = I − ΣF')
    .option('--step-size <x>', 'η for gd, b for am-qis, H0 for lbfgs-gd', positive)
    .option('--history <n>', 'steps remembered (default: 10)', count)
    .option('--rcond <x>', "the cut-off of am-qis's pseudo-inverse (default: 1e-7)", nonNegative)
    .option('--penalty <κ>', 'fit with this penalty; 0 forbids one', nonNegative);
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
  if (rows && lattice !== 'grid') throw new InputError('--rows goes with --lattice grid');
  const built = familyModel(model, qubits, flags.seed ?? 0, lattice && { shape: lattice, rows });
  if (lattice && built.lattice?.shape !== lattice) {
    throw new InputError(
      `${model} is defined on a ${built.lattice?.shape}; for another lattice use tfim or 2-local`,
    );
  }
  return built;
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
    ...given({ name, beta }),
    solver: { ...base.solver, ...given({ name: flags.solver, ...options }) },
    engine: { ...base.engine, ...given({ name: flags.engine, threads, accuracy }) },
  });
}
