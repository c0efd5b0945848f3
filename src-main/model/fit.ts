// What every estimator is given, and what it returns. The analyses work on these alone.
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { EstimatorName } from '../../src-shared/contract/experiment.ts';
import type { LearnedFrom } from '../../src-shared/contract/jobs.ts';
import type { Goodness } from '../../src-shared/contract/physics.ts';
import type { FitResult, HeldOutString, TermResult } from '../../src-shared/contract/result.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import type { Circumstances } from '../../src-shared/runs/stop-message.ts';
import { ParameterCovariance } from '../data/statistics/parameter-covariance.ts';
import type { Engine } from '../engines/engine.ts';
import type { Evaluation } from '../numerics/evaluator.ts';
import type { Block, Sample } from './blocks.ts';
import type { GibbsModel } from './gibbs-model.ts';
import type { Observations } from './observations.ts';
import type { PreparedModel } from './prepared-model.ts';
import type { Judge } from './selection.ts';

/** Why an estimator cannot take a model or its data, as a clause that can follow "because". */
export type Refusal = string;

export interface Estimator {
  /** Why it cannot fit this model to these data. Null if it can. */
  refusal(model: PreparedModel, blocks: readonly Block[]): Promise<Refusal | null>;
  fit(model: PreparedModel, blocks: readonly Block[]): Promise<Fit>;
  /** Where it can select terms from a pool: how it judges them. */
  judge?(pool: GibbsModel, sample: Sample, threshold: number): Promise<Judge>;
  /** Where the covariance of a stored fit follows from its data, and so is not stored: that covariance. */
  restore?(
    fit: Omit<FittedState, 'parameters' | 'observations'>,
    sample: Sample | null,
    stored: StoredFit,
  ): Promise<RestoredFit>;
  /** Where it has a score test: whether a stored fit misses these further terms. */
  testTerms?(
    model: GibbsModel,
    sample: Sample | null,
    stored: StoredFit,
    terms: readonly Term[],
  ): Promise<Goodness | null>;
}

/** Gives the estimator for a model and its data, and a sentence on why it was chosen. */
export type ChooseEstimator = (
  model: PreparedModel,
  blocks: readonly Block[],
) => Promise<{ estimator: Estimator; reason: string }>;

/** A free parameter. `low` and `high` end its 95% interval, and are null where that is open or unknown. */
export interface FittedParameter {
  value: number;
  error: number | null;
  engineError: number | null;
  low: number | null;
  high: number | null;
  /** The data lie on the boundary of the set of states, and the value is only where the solver stopped. */
  unbounded: boolean;
  /** Where the fit matches the value of this parameter's own term: that value as measured and as fitted. */
  moment?: Pick<TermResult, 'target' | 'targetError' | 'rawTarget' | 'fitted'>;
}

export interface Fit extends Pick<
  FitResult,
  'status' | 'solver' | 'engine' | 'correlation' | 'inseparable'
> {
  estimator: EstimatorName;
  effort: Pick<
    FitResult,
    'iterations' | 'evaluations' | 'cheapEvaluations' | 'seconds' | 'residual'
  >;
  circumstances: Circumstances;
  parameters: FittedParameter[];
  /** The state under the first block's conditions, with ln Z and the values of its terms. */
  state: FittedState;
  evaluation: Evaluation;
  /** Where the engine's values are the data's but for its own noise: the data's, from which the entropy is computed. */
  matchedValues?: Vector;
  /** Tests the model against the data. */
  test(): Promise<ModelCheck>;
  /** What only some fits find. */
  findings: Partial<
    Pick<
      FitResult,
      | 'regularization'
      | 'witness'
      | 'blocks'
      | 'minima'
      | 'otherMinima'
      | 'deviance'
      | 'serialCorrelation'
      | 'massErrors'
      | 'levels'
    >
  >;
  /** What a reader of the parameters must know, and of their error bars. */
  warnings: Warning[];
  errorBarWarning?: Warning;
}

/** A fitted thermal state, with what it was fitted to. */
export interface FittedState {
  model: GibbsModel;
  engine: Engine;
  theta: Vector;
  observations: Observations;
  /** Null where θ has no errors. */
  parameters: ParameterCovariance | null;
}

export interface ModelCheck {
  outside: HeldOutString[];
  goodness: Goodness | null;
}

export const UNTESTED: ModelCheck = { outside: [], goodness: null };

/** What a run keeps of a fit, beyond its data. */
export type StoredFit = Pick<LearnedFrom, 'mu' | 'penalty' | 'engineErrors'>;

/** A stored run, ready to compute with again. */
export interface RestoredFit extends FittedState {
  /** Where `parameters` is null, why. */
  reason?: string;
  /** Whether the values follow the data to second order, as they do away from the boundary and any penalty. */
  interior: boolean;
  /** How a quantity with this gradient in θ moves with the data, on the engine's own Hessian. */
  sensitivity?(gradient: Vector): Promise<Vector>;
  sample: Sample | null;
}
