// The search for the least deviance: from the model's own values first, and then from other points.
import { setImmediate } from 'node:timers/promises';
import { clamp, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Setup } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import { snapshotOf } from '../../model/prepared-model.ts';
import {
  type Expansion,
  minimise,
  type Minimum,
  quadraticForm,
} from '../../numerics/levenberg-marquardt.ts';
import type { Progress } from '../../numerics/workbench.ts';
import { Misfit } from './misfit.ts';
import { awayFromZero, imagesOf, randomStart, type SizedParameter } from './starts.ts';

/** A later minimum must be deeper by this much to take the place of an earlier one. */
const TIE = 0.01;

/** Other starts are followed to this deviance, for at most so many steps. */
const ROUGH = { tolerance: 1e-3, steps: 150 };

/**
 * A search is given up once it is bound for a known minimum. That is so within one standard error of it,
 * and further out wherever the deviance is still, to this share, that minimum's own parabola.
 */
const BASIN = { squaredErrors: 400, mismatch: 0.2 };

/** Rough seconds: what further starts may take where they are cheap, what they may take at all, and what images may take. */
const SECONDS = { unnoticed: 0.3, starts: 60, images: 10 };
/** A minimum that is worse by less than this for each point may yet be a rival, once it is computed accurately. */
const PROMISING_EXCESS = 5;
const STEPS_PER_START = 15;
const MAX_DEFAULT_STARTS = 32;

export class Search {
  /** The distinct minima that have been found. The first is the one to report, which is the best unless `preferOwn` was called. */
  minima: Minimum[] = [];
  /** The one that the model's own values lead to. */
  own!: Minimum;
  iteration = -1;
  seconds = 0;
  private readonly misfit: Misfit;
  private readonly parameters: readonly SizedParameter[];
  private readonly setup: Setup;
  private readonly progress: Progress;
  private readonly startedAt = performance.now();
  private readonly maxIterations: number;

  constructor(
    misfit: Misfit,
    parameters: readonly SizedParameter[],
    setup: Setup,
    progress: Progress,
  ) {
    this.misfit = misfit;
    this.parameters = parameters;
    this.setup = setup;
    this.progress = progress;
    this.maxIterations = setup.solver.maxIterations ?? SOLVER_PROPERTIES.auto.maxIterations;
  }

  get best(): Minimum {
    return this.minima[0];
  }

  /** Descends from the model's own values. */
  async begin(): Promise<void> {
    const { parameters, misfit } = this;
    const given = await this.expanded(startOf({ parameters }));
    const isStuck = (j: number): boolean =>
      given.information[j][j] * parameters[j].size ** 2 < 1e-12 * (1 + Math.abs(given.deviance)) &&
      parameters[j].isCoupling;
    const moved = parameters.some((_, j) => isStuck(j))
      ? await misfit.expand(awayFromZero(parameters, isStuck))
      : null;
    this.own = await this.descend(moved ?? given);
    this.minima = [this.own];
  }

  /** Descends again from these values, after the deviance has changed or a deeper point has turned up. */
  async settle(values = this.best.values): Promise<void> {
    const isOwn = this.best === this.own;
    this.minima[0] = await this.descend(await this.expanded(values));
    if (isOwn) this.own = this.best;
  }

  preferOwn(): void {
    this.minima = [this.own, ...this.minima.filter((minimum) => minimum !== this.own)];
  }

  /** Whether the minimum to report is the deepest that was found. */
  get isDeepest(): boolean {
    return this.minima.every(({ deviance }) => deviance > this.best.deviance - 10 * TIE);
  }

  /** Gives the other minima their deviances on the present scale of noise. */
  async reweighOthers(): Promise<void> {
    for (const other of this.minima.slice(1))
      other.deviance = (await this.misfit.deviance(other.values)) ?? Infinity;
  }

  /** Looks for other minima. It returns the number of starts, with the first one counted. */
  async widen(): Promise<number> {
    const { parameters, progress } = this;
    const cost = this.misfit.cost(this.best.values);
    const couplings = [...parameters.keys()].filter((j) => parameters[j].isCoupling);
    const wanted = Math.max(
      1 + couplings.length ** 2,
      Math.min(SECONDS.unnoticed / (STEPS_PER_START * cost), MAX_DEFAULT_STARTS / 2),
    );
    const starts =
      this.setup.starts ??
      Math.floor(
        clamp(Math.min(wanted, SECONDS.starts / (STEPS_PER_START * cost)), 2, MAX_DEFAULT_STARTS),
      );
    const first = this.best;
    const random = new RandomState(1);
    await this.tryImages(cost);
    // The other sign of a coupling is the likeliest rival, so up to half of the starts try those.
    const flips = couplings.map((j) =>
      first.values.with(j, clamp(-first.values[j], parameters[j].min, parameters[j].max)),
    );
    const untried = flips.filter((values) => !this.isKnown(values)).slice(0, starts / 2);
    for (let start = 1; start < starts; start++) {
      progress.begin(`Looking for other minima: start ${start + 1} of ${starts}`);
      await this.explore(untried[start - 1] ?? randomStart(parameters, this.best.values, random));
    }
    if (this.best !== first) {
      await this.settle();
      await this.tryImages(cost);
    }
    return starts;
  }

  /** A minimum's images cost one evaluation each, and only those that fit nearly as well are followed. */
  private async tryImages(cost: number): Promise<void> {
    const { values: centre, deviance: least } = this.best;
    let allowance = Math.max(SECONDS.images / cost, this.parameters.length);
    for (const values of imagesOf(this.parameters, centre)) {
      if (allowance-- <= 0) return;
      const deviance = this.isKnown(values) ? null : await this.misfit.deviance(values);
      if (deviance !== null && deviance < least + 10) await this.explore(values);
    }
  }

  private async explore(values: Vector): Promise<void> {
    let found = await this.followed(values);
    if (!found) return;
    const points = sum(this.misfit.targets.map(({ observed }) => observed.length));
    if (
      found.ending !== 'abandoned' &&
      found.deviance < this.best.deviance + PROMISING_EXCESS * points &&
      (await this.anchorAt(found.values))
    )
      found = (await this.followed(found.values)) ?? found;
    const isDeeper = found.deviance < this.best.deviance - TIE;
    if (isDeeper) await this.record(found, found.remaining);
    if (isDeeper) this.minima.unshift(found);
    else if (found.ending === 'converged') this.minima.push(found);
  }

  private async followed(values: Vector): Promise<Minimum | null> {
    const start = await this.misfit.expand(values);
    return (
      start &&
      minimise(this.misfit, start, {
        tolerance: Math.max(ROUGH.tolerance, this.misfit.tolerance),
        maxSteps: ROUGH.steps,
        onPoint: async (point) => {
          await setImmediate();
          return this.isKnown(point.values, point.deviance);
        },
      })
    );
  }

  private async anchorAt(values: Vector): Promise<boolean> {
    let hasChanged = false;
    for (const predictor of this.misfit.predictors)
      hasChanged = (await predictor.anchor?.(values)) || hasChanged;
    return hasChanged;
  }

  private isKnown(values: Vector, deviance = Infinity): boolean {
    return this.minima.some((minimum) => {
      const shift = subtract(values, minimum.values);
      // The information says nothing far along a direction in which it vanishes, so the shift itself must be small too.
      const isNear = shift.every(
        (change, j) =>
          Math.abs(change) <= Math.max(this.parameters[j].size, Math.abs(minimum.values[j])) ||
          this.parameters[j].size === 0,
      );
      const rise = quadraticForm(minimum.information, shift);
      const isOnParabola =
        rise < BASIN.squaredErrors &&
        Math.abs((deviance - minimum.deviance) / rise - 1) < BASIN.mismatch;
      return isNear && deviance > minimum.deviance - TIE && (rise < 1 || isOnParabola);
    });
  }

  private async expanded(values: Vector): Promise<Expansion> {
    const found = await this.misfit.expand(values);
    if (found) return found;
    throw new InputError(
      `the fit cannot start from these values of the parameters, because ${this.misfit.lastFault}`,
    );
  }

  private descend(start: Expansion): Promise<Minimum> {
    const isFirst = this.iteration < 0;
    return minimise(this.misfit, start, {
      tolerance: Math.max(this.setup.solver.tolerance, this.misfit.tolerance),
      maxSteps: this.maxIterations - Math.max(this.iteration, 0),
      onPoint: async (point, remaining) => {
        if (isFirst || point !== start) await this.record(point, remaining);
        return false;
      },
    });
  }

  private record({ values, deviance }: Expansion, residual: number): Promise<void> | void {
    this.seconds = (performance.now() - this.startedAt) / 1000;
    const { evaluations } = this.misfit;
    return this.progress.iterate(
      {
        iteration: ++this.iteration,
        evaluations,
        seconds: this.seconds,
        objective: deviance,
        loss: null,
        residual,
      },
      () => snapshotOf(this.setup, values),
    );
  }
}
