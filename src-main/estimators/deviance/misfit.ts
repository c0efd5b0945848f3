// The deviance, −2 ln L, of a model over all of its blocks.
import { dot, dotRuns, maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { DomainError } from '../../../src-shared/model/model-error.ts';
import { TooColdError } from '../../numerics/evaluator.ts';
import { chiSquaredTail } from '../../data/statistics/significance.ts';
import type { Expansion, Landscape } from '../../numerics/levenberg-marquardt.ts';
import {
  whitenedResiduals,
  type BlockPrediction,
  type Noise,
  type Predictor,
  type Residuals,
  type Target,
} from './target.ts';

/** Targets that share an unknown scale of noise. Each such group adds n ln(RSS) to the deviance, so that none wins by its units. */
interface NoiseGroup {
  members: number[];
  points: number;
  /** The sum of squares below which the residuals are rounding. */
  floor: number;
}

/** Given errors are taken as too small when noise would give so large a χ² less often than this. */
const TOO_SMALL_CHANCE = 1e-3;

/** Data are taken to be no more precise than this share of their size, so that exact data have a finite deviance. */
const FINEST_NOISE = 1e-9;

export interface Calibration {
  /** The degrees of freedom behind the estimated noise. They are infinite where all noise is known. */
  dof: number;
  /** χ² of the targets whose errors are given, if there are any. */
  test: { chi2: number; dof: number } | null;
  /** Set where given errors were too small, and were multiplied by this. */
  widening?: number;
}

export class Misfit implements Landscape {
  readonly parameters: Landscape['parameters'];
  readonly predictors: readonly Predictor[];
  readonly targets: readonly Target[];
  evaluations = 0;
  /** Why the last values that had no deviance had none. */
  lastFault = '';
  private groups: NoiseGroup[];
  /** The share of the groups' points that the parameters leave as degrees of freedom. */
  private freeShare = 1;
  /** Set where each target's weight is held, so that the deviance is a plain χ². */
  private heldWeights: number[] | undefined;

  constructor(
    parameters: Landscape['parameters'],
    predictors: readonly Predictor[],
    targets = predictors.flatMap((own) => own.targets),
  ) {
    this.parameters = parameters;
    this.predictors = predictors;
    this.targets = targets;
    this.groups = this.unknownGroups();
  }

  /** The least fall in deviance that is worth seeking. */
  get tolerance(): number {
    return maxAbs(this.predictors.map(({ tolerance = 0 }) => tolerance));
  }

  cost(values: Vector): number {
    return sum(this.predictors.map((predictor) => predictor.cost(values)));
  }

  async predict(values: Vector, withSlopes: boolean): Promise<BlockPrediction[]> {
    const predictions: BlockPrediction[] = [];
    for (const predictor of this.predictors)
      predictions.push(...(await predictor.predict(values, withSlopes)));
    return predictions;
  }

  async deviance(values: Vector): Promise<number | null> {
    const parts = await this.residuals(values, false);
    return parts && this.weigh(parts).deviance;
  }

  async expand(values: Vector): Promise<Expansion | null> {
    const parts = await this.residuals(values, true);
    if (!parts) return null;
    const { deviance, weights } = this.weigh(parts);
    const total = (product: (part: Residuals) => number): number =>
      dot(weights, parts.map(product));
    const information = Array.from(values, () => new Float64Array(values.length));
    information.forEach((row, i) => {
      for (let j = 0; j <= i; j++)
        row[j] = information[j][i] = total(({ slopes }) =>
          dotRuns(slopes[i], 0, slopes[j], 0, slopes[i].length),
        );
    });
    const score = values.map((_, j) => total(({ slopes, residuals }) => dot(slopes[j], residuals)));
    if (Number.isFinite(sum(information.map(maxAbs)) + maxAbs(score)))
      return { values, deviance, score, information };
    this.lastFault = 'a derivative of the model is not a finite number';
    return null;
  }

  /** Each target's weight multiplies its squared residuals. It is 1 where the noise is known. */
  weigh(parts: readonly Residuals[]): { deviance: number; weights: number[] } {
    const terms = parts.map(({ squares }) => squares);
    if (this.heldWeights)
      return { deviance: dot(this.heldWeights, terms), weights: this.heldWeights };
    const weights = parts.map(() => 1);
    for (const { members, points, floor } of this.groups) {
      const squares = floor + sum(members.map((t) => parts[t].squares));
      const count = this.freeShare * points;
      members.forEach((t, k) => {
        weights[t] = count / squares;
        terms[t] = k === 0 ? count * Math.log(squares / points) : 0;
      });
    }
    return { deviance: sum(terms), weights };
  }

  /** Settles the scale of the noise from the residuals at a minimum. The deviance changes with it. */
  calibrate(parts: readonly Residuals[], covariance: readonly Vector[]): Calibration {
    const { weights } = this.weigh(parts);
    // A target's leverage is the number of parameters that it fixes, and so the degrees of freedom that it loses.
    const freedom = parts.map(({ slopes, residuals }, t) => {
      const leverage = sum(
        slopes.map((first, i) =>
          sum(slopes.map((second, j) => covariance[i][j] * dot(first, second))),
        ),
      );
      return residuals.length - weights[t] * leverage;
    });
    const chosen = (passes: (noise: Noise) => boolean): number[] =>
      [...this.targets.keys()].filter((t) => passes(this.targets[t].noise));
    const testOf = (members: number[]): Calibration['test'] => {
      const dof = Math.round(sum(members.map((t) => freedom[t])));
      return dof > 0 ? { chi2: sum(members.map((t) => parts[t].squares)), dof } : null;
    };
    const doubtful = chosen((noise) => noise.kind === 'given' && noise.mayBeTooSmall);
    const doubt = testOf(doubtful);
    const isWidened = doubt && chiSquaredTail(doubt.chi2, doubt.dof) < TOO_SMALL_CHANCE;
    this.groups = [...this.unknownGroups(), ...(isWidened ? [this.groupOf(doubtful, 0)] : [])];
    const dof = sum(this.groups.flatMap(({ members }) => members.map((t) => freedom[t])));
    this.freeShare =
      this.groups.length > 0
        ? Math.max(dof, 0.5) / sum(this.groups.map(({ points }) => points))
        : 1;
    return {
      dof: this.groups.length > 0 ? dof : Infinity,
      test: testOf(chosen((noise) => noise.kind === 'given')),
      widening: isWidened ? Math.sqrt(doubt.chi2 / doubt.dof) : undefined,
    };
  }

  /** This misfit with the noise held at its estimate at these values. It then grows as a square, where n ln(RSS) would level off. */
  async withNoiseHeld(values: Vector): Promise<Misfit> {
    const held = new Misfit(this.parameters, this.predictors, [...this.targets]);
    held.heldWeights = this.weigh((await this.residuals(values, false)) as Residuals[]).weights;
    return held;
  }

  /** Takes over the scale of noise that another model's misfit to the same targets has settled on. */
  weighAs(other: Misfit): void {
    this.groups = other.groups;
    this.freeShare = other.freeShare;
  }

  /** Null where the model has no meaning, or is too cold for its engine. */
  async residuals(values: Vector, withSlopes: boolean): Promise<Residuals[] | null> {
    this.evaluations++;
    try {
      const parts = (await this.predict(values, withSlopes)).map((prediction, t) =>
        whitenedResiduals(this.targets[t], prediction),
      );
      const lost = parts.findIndex(({ squares }) => !Number.isFinite(squares));
      if (lost < 0) return parts;
      throw new DomainError(
        `what it predicts for ${this.targets[lost].block.file} is not a finite number`,
      );
    } catch (error) {
      if (!(error instanceof DomainError || error instanceof TooColdError)) throw error;
      this.lastFault = error.message;
      return null;
    }
  }

  private unknownGroups(): NoiseGroup[] {
    return this.targets.flatMap(({ noise, observed }, t) =>
      noise.kind === 'unknown'
        ? [this.groupOf([t], FINEST_NOISE ** 2 * (dot(observed, observed) || 1))]
        : [],
    );
  }

  private groupOf(members: number[], floor: number): NoiseGroup {
    return { members, floor, points: sum(members.map((t) => this.targets[t].observed.length)) };
  }
}
