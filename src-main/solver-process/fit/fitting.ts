import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { SolverSettings } from '../../../src-shared/contract/experiment.ts';
import type { Iteration, Witness } from '../../../src-shared/contract/result.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import { Driver } from '../../../src-shared/solvers/driver.ts';
import type { Outcome } from '../../../src-shared/solvers/driver.ts';
import { FULL_ACCURACY } from '../../../src-shared/solvers/engine.ts';
import { Problem, scaledSize } from '../../../src-shared/solvers/problem.ts';
import type { Memory, Point } from '../../../src-shared/solvers/problem.ts';
import type { Backend } from '../../engines/backend.ts';
import { overEntries } from '../model/subject.ts';
import type { Subject } from '../model/subject.ts';
import type { Targets } from './targets.ts';

/** How one solve ended, and on what. */
export interface Solution extends Outcome {
  backend: Backend;
  ridge: Vector | null;
  /** The estimated error of each θ_j from an approximate engine. */
  engineErrors: Vector | null;
  /** Set by an approximate engine that found a small region whose data no state gives. */
  witness: Witness | null;
  /** False where an approximate engine knows that it is out of its depth. */
  trusted: boolean;
}

export interface Attempt {
  backend: Backend;
  from: Vector;
  ridge: Vector | null;
  tolerance?: number;
  patience?: number;
  /** The last solve was of a problem close enough for its Hessian to serve as a start. */
  nearby?: boolean;
}

/** An approximate engine that needs a larger θ has left its range, and would only grow slow. */
const FARTHEST_APPROXIMATE = 60;

/** One run of a solver on a subject's targets, which may take several solves. */
export class Fitting {
  readonly subject: Subject;
  readonly targets: Targets;
  readonly settings: SolverSettings;
  readonly driver: Driver;
  readonly start: Vector;
  private memory: Memory = { curvature: null, pairs: [] };
  private last: Solution | undefined;

  /** A `silent` one leaves no history. */
  constructor(subject: Subject, targets: Targets, settings: SolverSettings, silent = false) {
    this.subject = subject;
    this.targets = targets;
    this.settings = settings;
    this.driver = new Driver(settings, (iteration, point) =>
      silent ? undefined : this.report(iteration, point),
    );
    this.start = targets.values.map(
      (_, j) => -subject.setup.beta * (settings.start?.[j] ?? 0) || 0,
    );
  }

  async solve({
    backend,
    from,
    ridge,
    tolerance = this.settings.tolerance,
    patience,
    nearby,
  }: Attempt): Promise<Solution> {
    const { subject, targets, driver } = this;
    const engine = subject.engine(backend);
    await subject.pauli?.pool.prepare(engine.cost.evaluation);
    // What was learned of the curvature holds only for going on from where the last solve ended.
    if (this.last?.point.theta !== from || this.last.ridge !== ridge)
      this.memory = { curvature: nearby ? this.memory.curvature : null, pairs: [] };
    const problem = new Problem({
      engine,
      targets: targets.values,
      scales: subject.scales,
      ridge,
      tolerance,
      accuracy: this.accuracy(tolerance),
      guides: () => subject.guides(engine),
      counts: driver.counts,
      memory: this.memory,
    });
    // Only an exact objective, with no penalty, proves anything by falling below the floor.
    const floor =
      engine.fidelity === 'exact' && !ridge && targets.measured ? subject.floor : -Infinity;
    const outcome = await driver.solve(problem, from, {
      minimum: ridge ? null : targets.minimum,
      floor,
      patience,
      farthest: engine.fidelity === 'exact' || ridge ? Infinity : FARTHEST_APPROXIMATE,
    });
    return (this.last = {
      ...outcome,
      backend,
      ridge,
      engineErrors: null,
      witness: null,
      trusted: true,
    });
  }

  size(vector: Vector): number {
    return scaledSize(vector, this.subject.scales);
  }

  /** The shortest series that the tolerance allows. The paper's counts are cited, so theirs is long. */
  private accuracy(tolerance: number): number {
    const { name, lossTolerance = Infinity } = this.settings;
    const coarsest =
      name === 'am-qis' || name === 'lbfgs-gd' ? 0 : isPaperSolver(name) ? 1e-12 : 1e-7;
    return Math.max(FULL_ACCURACY, Math.min(coarsest, tolerance / 100, lossTolerance / 100));
  }

  private report(iteration: Iteration, { theta, values }: Point): Promise<void> | void {
    const { subject, targets } = this;
    const learnedOnly = (vector: Vector): (number | null)[] =>
      overEntries<number | null>(
        subject,
        (j) => vector[j],
        () => null,
      );
    return subject.workbench.reporter.iterate(iteration, () => ({
      mu: overEntries(
        subject,
        (j) => -theta[j] / subject.setup.beta || 0,
        (_, { mu }) => mu ?? 0,
      ),
      targets: learnedOnly(targets.values),
      fitted: learnedOnly(values),
    }));
  }
}
