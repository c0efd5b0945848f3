import type { Envelope } from '../algebra/envelope.ts';
import type { Vector } from '../algebra/vector.ts';
import { InputError } from '../input-error.ts';

export interface Evaluation {
  logZ: number;
  /** ⟨H_j⟩. */
  values: Vector;
}

/** The map θ → ln Z and ⟨H_j⟩, for ρ = exp(θ·H + the fixed part) / Z. */
export interface Engine {
  /** How it computes, in a few words. */
  readonly detail: string;
  /**
   * `exact`: right to rounding. `approximate`: the values are still the gradient of ln Z.
   * `noisy`: they are not, so only the values may steer a solver.
   */
  readonly fidelity: 'exact' | 'approximate' | 'noisy';
  /** Rough seconds on one core, counted and never timed, so that a run repeats exactly. */
  readonly cost: { evaluation: number; hessian: number };
  /** `accuracy` is the error allowed in ln Z and in each string's value. */
  evaluate(theta: Vector, accuracy: number): Promise<Evaluation>;
  /** K, the Hessian of ln Z, with entries right to about `accuracy` or 1e-10. */
  hessian(theta: Vector, accuracy: number): Promise<Envelope>;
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
