import type { Envelope } from './algebra/envelope.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import { InputError } from '../../src-shared/input-error.ts';

export interface Evaluation {
  logZ: number;
  /** ⟨H_j⟩. */
  values: Vector;
}

/** An objective that has no partition function, such as a pseudolikelihood, with its gradient. */
export interface Loss {
  loss: number;
  gradient: Vector;
}

/** Anything that the safeguarded solvers can minimise. */
export type Minimised = Evaluator<Evaluation | Loss>;

/** What a solver needs of an engine: θ → ln Z and ⟨H_j⟩, for ρ = exp(θ·H + the fixed part) / Z. */
export interface Evaluator<Result = Evaluation> {
  /** How it computes, in a few words. */
  readonly detail: string;
  /**
   * `rounding`: exact. `truncation`: errors are bounds, and the values are still the gradient of
   * ln Z. `sampling`: errors are standard errors, and only the values may steer a solver.
   */
  readonly errorKind: 'rounding' | 'truncation' | 'sampling';
  /**
   * Set where the values jitter as θ moves, or are too costly to solve to rounding: the least residual
   * that is worth reaching. Only the values then steer a solver.
   */
  readonly resolution?: number;
  /** Rough seconds on one core, counted and never timed, so that a run repeats exactly. */
  readonly cost: { evaluation: number; hessian: number };
  /** `accuracy` is the error allowed in ln Z and in each string's value. */
  evaluate(theta: Vector, accuracy: number): Promise<Result>;
  /** K, the Hessian of ln Z, with entries right to about `accuracy` or 1e-10. */
  hessian(theta: Vector, accuracy: number): Promise<Envelope>;
  /** Where K is too large to factor: solves with K + diag `added`, for a solver's steps. */
  inverseHessian?(theta: Vector, added: Vector): Promise<(vector: Vector) => Vector>;
  /** Cheap approximations of it, the roughest first. `couplings` tell which terms are strong, as θ does. */
  preconditioners?(couplings: Vector): readonly Evaluator[];
  /** Where K can be estimated from random vectors. */
  sketch?(theta: Vector): Sketch;
}

/** Kubo–Mori covariances: among the terms, and of each observable with them. */
export interface SketchEstimate {
  hessian: Envelope;
  covariances: Vector[];
}

/** An unbiased Gram matrix, built up from independent replicas. */
export interface Sketch {
  /** Rough seconds for one replica. */
  readonly cost: number;
  /** The most independent samples that one replica can hold; a cold state gives fewer. */
  readonly samples: number;
  /** Draws more, up to an even number in all, and estimates from them and from each half. */
  grow(replicas: number): Promise<{ whole: SketchEstimate; halves: SketchEstimate[] }>;
}

export const FULL_ACCURACY = 1e-15;
export const FINE_HESSIAN = 1e-11;
export const ROUGH_HESSIAN = 1e-6;

export class TooColdError extends InputError {
  constructor() {
    super(
      'β times the width of the spectrum is past 2e7, more than a series can span; ' +
        'lower β, or on up to 8 qubits use the dense engine',
    );
  }
}

/** A Hessian that takes no more seconds than this is computed without looking for a cheaper way. */
export const CHEAP_SECONDS = 0.25;
