import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { SolverSettings } from '../../../src-shared/contract/experiment.ts';
import type { Snapshot } from '../../../src-shared/contract/jobs.ts';
import type { FitStatus, Iteration } from '../../../src-shared/contract/result.ts';
import type { PositivityViolation } from '../../../src-shared/contract/warning.ts';
import { Driver, type Outcome } from './solvers/driver.ts';
import { FULL_ACCURACY, type Minimised } from '../../numerics/evaluator.ts';
import { emptyMemory, Problem, type Point } from './solvers/problem.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import type { Engine, EngineError } from '../../engines/engine.ts';
import { ENGINE_SPECS } from '../../engines/index.ts';
import type { ModelCheck } from '../../model/fit.ts';
import { overEntries, type GibbsModel } from '../../model/gibbs-model.ts';
import type { Observations } from '../../model/observations.ts';
import type { Curvature } from './curvature.ts';

/** How one solve ended, and on what. */
export interface Solution<On extends Minimised = Engine> extends Outcome {
  engine: On;
  ridge: Vector | null;
  engineError?: EngineError | null;
  /** Where a few sites were found whose data no state gives. */
  violation?: PositivityViolation;
  /** False where an approximate engine knows that it is out of its depth. */
  trusted: boolean;
}

/** What a fit found out about the data. */
export interface Diagnosis {
  status: FitStatus;
  solution: Solution;
  violation?: PositivityViolation;
  penalty?: number;
  leastChiSquared?: number;
  curvature?: Curvature | null;
  unbounded?: boolean[];
  /** How far one more Newton step would move θ. */
  slack?: number;
  /** From a fit that works on samples: the scatter of θ as modes, and its own test of the model. */
  sampled?: {
    modes?: Vector[];
    check?: ModelCheck;
    /** The values are the data's but for noise, which would only blur the entropy. */
    matched?: boolean;
  };
}

interface Attempt<On extends Minimised> {
  engine: On;
  from: Vector;
  ridge: Vector | null;
  tolerance?: number;
  patience?: number;
  /** The last solve was of a problem close enough for its Hessian to serve as a start. */
  nearby?: boolean;
}

/** An approximate engine that needs a larger θ has left its range, and would only grow slow. */
const MAX_APPROXIMATE_SIZE = 60;

/** One run of a solver on a model's observations, which may take several solves. */
export class Fitting {
  readonly model: GibbsModel;
  readonly engine: Engine;
  readonly observations: Observations;
  readonly settings: SolverSettings;
  readonly driver: Driver;
  readonly start: Vector;
  private readonly silent: boolean;
  private memory = emptyMemory();
  private last: Pick<Solution, 'point' | 'ridge'> | undefined;

  /** A `silent` one leaves no history. */
  constructor(
    { model, engine, observations }: Pick<Fitting, 'model' | 'engine' | 'observations'>,
    settings: SolverSettings,
    silent = false,
  ) {
    this.model = model;
    this.engine = engine;
    this.observations = observations;
    this.settings = settings;
    this.silent = silent;
    this.driver = new Driver(settings, (iteration, point) => this.report(iteration, point));
    this.start = observations.values.map(
      (_, j) => -model.setup.beta * (settings.start?.[j] ?? 0) || 0,
    );
  }

  async solve<On extends Minimised>({
    engine,
    from,
    ridge,
    tolerance = this.settings.tolerance,
    patience,
    nearby,
  }: Attempt<On>): Promise<Solution<On>> {
    const { model, observations, driver } = this;
    if (ENGINE_SPECS[model.engineName].threaded)
      model.workbench.pool(model.setup.engine.threads).prepare(engine.cost.evaluation);
    // What was learned of the curvature holds only for going on from where the last solve ended.
    if (this.last?.point.theta !== from || this.last.ridge !== ridge)
      this.memory =
        nearby && !this.memory.disposable ? { ...this.memory, pairs: [] } : emptyMemory();
    const { coarsestAccuracy } = SOLVER_PROPERTIES[this.settings.name];
    const finest = Math.min(tolerance, this.settings.lossTolerance ?? Infinity) / 100;
    const problem = new Problem({
      ...{ engine, ridge, observed: observations.values, scales: model.scales },
      tolerance: Math.max(tolerance, engine.resolution ?? 0),
      accuracy: Math.max(FULL_ACCURACY, Math.min(coarsestAccuracy, finest)),
      needsHessian:
        !!observations.covariance && !this.silent && tolerance === this.settings.tolerance,
      counts: driver.counts,
      memory: this.memory,
    });
    const errorFree = engine.errorKind === 'rounding';
    const outcome = await driver.solve(problem, from, {
      minimum: ridge ? null : observations.minimum,
      // Only an objective free of error and of penalty proves anything by falling below the floor.
      floor: errorFree && !ridge && observations.measured ? model.floor : -Infinity,
      maxSize: errorFree || ridge ? Infinity : MAX_APPROXIMATE_SIZE,
      patience,
    });
    this.last = { point: outcome.point, ridge };
    return { ...outcome, engine, ridge, trusted: true };
  }

  /** Shows the coefficients now, and keeps them should the run be cancelled. */
  async publish({ point }: Solution<Minimised>): Promise<void> {
    const snapshot = { ...this.snapshot(point), settled: true };
    if (!this.silent) await this.model.workbench.progress.checkpoint(snapshot);
  }

  private report(iteration: Iteration, point: Point): Promise<void> | void {
    if (!this.silent)
      return this.model.workbench.progress.iterate(iteration, () => this.snapshot(point));
  }

  private snapshot({ theta, values }: Point): Snapshot {
    const { model, observations } = this;
    const learnedOnly = (vector: Vector): (number | null)[] =>
      overEntries<number | null>(
        model,
        (j) => vector[j],
        () => null,
      );
    return {
      mu: overEntries(
        model,
        (j) => -theta[j] / model.setup.beta || 0,
        (_, { mu }) => mu ?? 0,
      ),
      targets: learnedOnly(observations.values),
      fitted: learnedOnly(values),
    };
  }
}
