import { subtract } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import type { SolverSettings } from '../../../../src-shared/contract/experiment.ts';
import type { Iteration } from '../../../../src-shared/contract/result.ts';
import { TooColdError } from '../../../numerics/evaluator.ts';
import { SOLVER_STEPS } from './index.ts';
import { SOLVER_PROPERTIES } from '../../../../src-shared/runs/solver-properties.ts';
import { BlowUpError, pairBetween } from './problem.ts';
import type { Point, Problem } from './problem.ts';
import { descent } from './quasi-newton.ts';
import { FOR_ERROR_BARS } from './sketched-hessian.ts';
import type { SketchedHessian } from './sketched-hessian.ts';

export type StopReason = 'converged' | 'infeasible' | 'iteration-limit' | 'stalled' | 'diverged';

export interface Outcome {
  reason: StopReason;
  point: Point;
  /** The least curvature along the last few steps. Near zero, it hints at a boundary. */
  flattest: number;
  /** The step that would come next, by what the solver has learned of the curvature. */
  nextStep(): Vector;
  /** A sketch good enough for error bars, if the solver took one close to here. */
  sketch?: SketchedHessian;
}

/** What is known of the objective before solving. */
export interface Knowledge {
  /** min f, where the data were simulated exactly. */
  minimum: number | null;
  /** If any state gives the data, f is never below this. */
  floor: number;
  /** Give up after this many steps, short of the run's whole budget. */
  patience?: number;
  /** Give up when a coefficient passes this. */
  maxSize?: number;
}

/** A run this far above its first objective, or above it for this long, has blown up. */
const BLOWN_UP = { rise: 1e4, iterations: 200 };
/** Below this, a step that is not a number comes from 0 / 0 and not from a blow-up. */
const ROUNDING_RESIDUAL = 1e-13;
const STEPS_KEPT = 3;
/** An error bar changes by about as much as θ has moved since its Hessian was taken. */
const MAX_SKETCH_DRIFT = 0.025;

/** Owns a run's budget, clock, history and stopping. A run may solve several problems in turn. */
export class Driver {
  readonly counts = { evaluations: 0, cheapEvaluations: 0 };
  /** The number of the last iteration recorded. */
  iteration = -1;
  seconds = 0;
  private readonly settings: SolverSettings;
  private readonly budget: number;
  private readonly record: (iteration: Iteration, point: Point) => Promise<void> | void;
  private startedAt: number | undefined;

  constructor(settings: SolverSettings, record: Driver['record']) {
    this.settings = settings;
    this.budget = settings.maxIterations ?? SOLVER_PROPERTIES[settings.name].maxIterations;
    this.record = record;
  }

  get exhausted(): boolean {
    return this.iteration >= this.budget;
  }

  async solve(problem: Problem, theta: Vector, knowledge: Knowledge): Promise<Outcome> {
    this.startClock();
    let point = await problem.evaluate(theta);
    const judge = this.judge(problem, point, knowledge);
    const steps = SOLVER_STEPS[this.settings.name](problem, point, this.settings);
    const trail = [point];
    for (;;) {
      await this.note(point, knowledge.minimum);
      const next = judge(point) ?? (await advance(steps, point));
      if (typeof next === 'string') return outcome(problem, next, trail);
      if (trail.push((point = next)) > STEPS_KEPT + 1) trail.shift();
    }
  }

  startClock(): void {
    this.startedAt ??= performance.now();
  }

  /** Records one more iteration. */
  note(point: Point, minimum: number | null): Promise<void> | void {
    const { objective, residual } = point;
    this.seconds = (performance.now() - (this.startedAt ?? 0)) / 1000;
    const { seconds, counts } = this;
    const loss = minimum === null ? null : objective - minimum;
    const iteration = ++this.iteration;
    return this.record(
      { iteration, evaluations: counts.evaluations, seconds, objective, loss, residual },
      point,
    );
  }

  /** The stopping rule, which remembers the points that it has seen. */
  private judge(
    problem: Problem,
    start: Point,
    { minimum, floor, patience = Infinity, maxSize = Infinity }: Knowledge,
  ): (point: Point) => StopReason | null {
    const { lossTolerance, name } = this.settings;
    const { maxIdleSteps } = SOLVER_PROPERTIES[name];
    const best = { objective: Infinity, stationarity: Infinity };
    let steps = 0;
    let idle = 0;
    let above = 0;
    return (point) => {
      const { objective, stationarity } = point;
      const solved =
        lossTolerance !== undefined && minimum !== null
          ? objective - minimum <= lossTolerance
          : stationarity <= problem.parts.tolerance;
      if (solved) return 'converged';
      const noise = problem.noise(point);
      if (objective < floor - 10 * noise) return 'infeasible';
      above = objective > start.objective + noise ? above + 1 : 0;
      if (objective > start.objective + BLOWN_UP.rise || above > BLOWN_UP.iterations)
        return 'diverged';
      const improved =
        objective < best.objective - noise || stationarity < 0.99 * best.stationarity;
      idle = improved ? 0 : idle + 1;
      if (improved) {
        best.objective = Math.min(best.objective, objective);
        best.stationarity = Math.min(best.stationarity, stationarity);
      }
      if (this.exhausted) return 'iteration-limit';
      return idle > maxIdleSteps || steps++ >= patience || problem.size(point.theta) > maxSize
        ? 'stalled'
        : null;
    };
  }
}

async function advance(
  steps: AsyncGenerator<Point, void>,
  from: Point,
): Promise<Point | StopReason> {
  try {
    const { value } = await steps.next();
    if (!value) return 'stalled';
    return Number.isFinite(value.objective + value.stationarity) ? value : 'diverged';
  } catch (error) {
    if (!(error instanceof BlowUpError || error instanceof TooColdError)) throw error;
    return from.stationarity < ROUNDING_RESIDUAL ? 'stalled' : 'diverged';
  }
}

function outcome(problem: Problem, reason: StopReason, trail: readonly Point[]): Outcome {
  const point = trail[trail.length - 1];
  const { sketch } = problem.parts.memory;
  const moved =
    sketch?.goal === FOR_ERROR_BARS ? problem.size(subtract(point.theta, sketch.theta)) : Infinity;
  return {
    ...{ reason, point, flattest: flattest(problem, trail) },
    nextStep: () => descent(problem, point.gradient),
    sketch:
      sketch && moved <= MAX_SKETCH_DRIFT
        ? { ...sketch, relativeError: Math.hypot(sketch.relativeError, moved) }
        : undefined,
  };
}

/** A preconditioner may have taken the last steps, so those in the memory count too. */
function flattest(problem: Problem, trail: readonly Point[]): number {
  const taken = trail.slice(1).map((point, k) => pairBetween(trail[k], point));
  const pairs = [...taken, ...problem.parts.memory.pairs.slice(-2 * STEPS_KEPT)];
  return Math.min(1, ...pairs.map((pair) => problem.rayleighQuotient(pair)));
}
