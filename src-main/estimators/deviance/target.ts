// One block's data as a list of numbers, and how far a prediction of those numbers is from them.
import { dot, subtract, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { EngineName } from '../../../src-shared/contract/experiment.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Engine } from '../../engines/engine.ts';
import type { Block } from '../../model/blocks.ts';

/** What a model predicts for one block. `slopes` holds its derivative by each free parameter, if those were asked for. */
export interface BlockPrediction {
  values: Vector;
  slopes: Vector[];
}

/** How a block's numbers scatter about the truth. */
export type Noise =
  /** Counts of outcomes, which scatter as a Poisson number does. */
  | { kind: 'counts' }
  /** `whiten` turns differences into independent ones of unit variance, and `errors` are those of the single numbers. */
  | { kind: 'given'; whiten(differences: Vector): Vector; errors: Vector; mayBeTooSmall: boolean }
  /** The numbers share one error, which must be estimated from their residuals. */
  | { kind: 'unknown' };

export interface Target {
  block: Block;
  observed: Vector;
  noise: Noise;
  /** Set where the numbers are the values of these observables. */
  observables?: readonly Term[];
}

/** Predicts one or more targets that share their work. */
export interface Predictor {
  readonly targets: readonly Target[];
  readonly engine: { name: EngineName; detail: string };
  /** Where a block's whole state is formed: the engine that forms it. */
  stateEngine?(block: Block): Engine | undefined;
  /** Set where the slopes are only estimates: the least fall in deviance that they can lead to. */
  readonly tolerance?: number;
  /** Rough seconds for a prediction with its slopes. */
  cost(values: Vector): number;
  predict(values: Vector, withSlopes: boolean): Promise<BlockPrediction[]>;
  /**
   * Where predictions are approximate: makes them as accurate as `allowed` asks at these values, if it can.
   * It returns the error that is left in each number, and whether the predictions changed.
   */
  refine?(
    values: Vector,
    allowed: readonly Vector[],
  ): Promise<{ errors: Vector[]; hasChanged: boolean } | null>;
  /** Where predictions are accurate only near the values that they were refined at: makes them so near these too, and returns true. */
  anchor?(values: Vector): Promise<boolean>;
}

/** A prediction's misfit, in units in which each residual has unit variance if the noise is known. */
export interface Residuals {
  /** χ², or the deviance of counts. */
  squares: number;
  residuals: Vector;
  slopes: Vector[];
}

export function independentErrors(errors: Vector, mayBeTooSmall: boolean): Noise {
  return {
    kind: 'given',
    errors,
    mayBeTooSmall,
    whiten: (differences) => differences.map((difference, k) => difference / errors[k]),
  };
}

export function whitenedResiduals(
  { observed, noise }: Target,
  { values, slopes }: BlockPrediction,
): Residuals {
  if (noise.kind !== 'counts') {
    const whiten = noise.kind === 'given' ? noise.whiten : (same: Vector) => same;
    const residuals = whiten(subtract(values, observed));
    return { squares: dot(residuals, residuals), residuals, slopes: slopes.map(whiten) };
  }
  // With these residuals, the sums of least squares are the likelihood's own score and Fisher's information.
  const weights = values.map((expected) => 1 / Math.sqrt(expected));
  const weighted = (vector: Vector): Vector => vector.map((entry, k) => entry * weights[k]);
  let squares = 0;
  for (let k = 0; k < values.length; k++)
    squares +=
      2 *
      (values[k] -
        observed[k] +
        (observed[k] > 0 ? observed[k] * Math.log(observed[k] / values[k]) : 0));
  return { squares, residuals: weighted(subtract(values, observed)), slopes: slopes.map(weighted) };
}
