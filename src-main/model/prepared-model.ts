// A model as the estimators see it: free parameters, and the thermal state that they give under any conditions.
import { scale, unitVector, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Conditions } from '../../src-shared/contract/data.ts';
import type { ModelTerm, Setup } from '../../src-shared/contract/experiment.ts';
import type { Snapshot } from '../../src-shared/contract/jobs.ts';
import type { Parameter, SpinModel } from '../../src-shared/model/model-file.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { namesOfTerms } from '../../src-shared/runs/parameters.ts';
import type { Workbench } from '../numerics/workbench.ts';
import type { Block } from './blocks.ts';
import type { Refusal } from './fit.ts';
import type { GibbsModel } from './gibbs-model.ts';
import { prepare } from './prepare.ts';

/** The exponent of a thermal state, ρ ∝ exp(Σ θₖ Hₖ), with its derivatives by each free parameter. */
export interface Exponent {
  theta: Vector;
  slopes(): Vector[];
  /** Of ln β, where the temperature depends on the parameters. */
  logBetaSlopes: Vector | null;
}

export interface PreparedModel {
  setup: Setup;
  workbench: Workbench;
  /** The free parameters, each with the value that a fit starts from. */
  parameters: Parameter[];
  /** Their values as the model was written, which are the truth behind simulated data. */
  written: Vector;
  /** Set for a model file. */
  spins: SpinModel | null;
  /** The operators Hₖ, which are the same for any values, and the exponent at these values. `isSpectral` asks for the spectral engine. */
  stateAt(
    values: Vector,
    conditions: Conditions,
    isSpectral?: boolean,
  ): Promise<Exponent & { gibbs: GibbsModel }>;
  exponentAt(values: Vector, conditions: Conditions): Exponent;
  /** The model as a sum of one term for each free parameter at a known temperature, or why it is no such sum. */
  asTerms(block: Block): Promise<GibbsModel | Refusal>;
}

export async function prepareModel(setup: Setup, workbench: Workbench): Promise<PreparedModel> {
  const { model } = setup;
  if (model.kind === 'file')
    return (await import('./file-model.ts')).preparedFile(setup, model, workbench);
  return listOfTerms(await prepare(setup, workbench));
}

/** A list of terms is a model with one parameter, μⱼ, for each. */
export function listOfTerms(gibbs: GibbsModel): PreparedModel {
  const { setup, workbench, learned } = gibbs;
  let parameters: Parameter[] | undefined;
  const exponentAt = (values: Vector): Exponent => ({
    theta: scale(-setup.beta, values),
    slopes: () => learned.map((_, j) => scale(-setup.beta, unitVector(learned.length, j))),
    logBetaSlopes: null,
  });
  return {
    setup,
    workbench,
    // Naming many thousands of terms takes time, and only some estimators need the names.
    get parameters() {
      parameters ??= namesOfTerms(learned.map(({ label, name }) => ({ term: label, name }))).map(
        (name, j) => ({
          name,
          value: setup.solver.start?.[j] ?? learned[j].mu ?? 0,
          min: -Infinity,
          max: Infinity,
          fixed: false,
        }),
      );
      return parameters;
    },
    written: Float64Array.from(learned, ({ mu = 0 }) => mu),
    spins: null,
    stateAt: async (values) => ({ ...exponentAt(values), gibbs }),
    exponentAt,
    asTerms: async () => gibbs,
  };
}

/** The values of the free parameters, from those of all. */
export function freeValues({ model }: Setup, all: readonly number[]): Vector {
  const entries = modelEntries(model);
  return Float64Array.from(all.filter((_, e) => !entries[e].fixed));
}

/** One item for each parameter of a model. `free` is given its place among the free ones, and `fixed` among the fixed. */
export function overParameters<T>(
  { model }: Setup,
  free: (j: number, entry: ModelTerm) => T,
  fixed: (k: number, entry: ModelTerm) => T,
): T[] {
  let j = 0;
  return modelEntries(model).map((entry, e) =>
    entry.fixed ? fixed(e - j, entry) : free(j++, entry),
  );
}

/** A workbench for the fit of a model that stands for the run's own. `present` turns its snapshots into the run's. */
export function presenting(
  workbench: Workbench,
  present: (snapshot: Snapshot) => Snapshot,
): Workbench {
  const { progress } = workbench;
  const shown = (snapshot: Snapshot | null): Snapshot | null => snapshot && present(snapshot);
  return {
    ...workbench,
    progress: {
      begin: (stage) => progress.begin(stage),
      advance: (fraction) => progress.advance(fraction),
      iterate: (iteration, snapshot) => progress.iterate(iteration, () => shown(snapshot())),
      checkpoint: (snapshot) => progress.checkpoint(shown(snapshot)),
    },
  };
}

/** What a run shows of these values of the free parameters while it is under way. */
export function snapshotOf(setup: Setup, values: ArrayLike<number>): Snapshot {
  const mu = overParameters(
    setup,
    (j) => values[j],
    (_, entry) => entry.mu ?? 0,
  );
  return { mu, targets: mu.map(() => null), fitted: mu.map(() => null) };
}

/** The state of a model as it was written. */
export async function writtenState(
  setup: Setup,
  workbench: Workbench,
  conditions: Conditions = {},
): Promise<GibbsModel> {
  const model = await prepareModel(setup, workbench);
  return (await model.stateAt(model.written, conditions)).gibbs;
}
