import type { Dense } from '../../src-shared/algebra/matrix.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { EngineName } from '../../src-shared/contract/experiment.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import type { SpinOperator } from '../../src-shared/model/spin-operator.ts';
import type { Operator } from '../../src-shared/physics/operator.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../src-shared/physics/system.ts';
import type { Evaluator, Sketch } from '../numerics/evaluator.ts';
import type { SpinSamples } from '../data/statistics/spin-samples.ts';
import type { Pool } from '../numerics/pool.ts';

/** An engine's own error in some quantities: bounds or standard errors, by its `errorKind`. */
export interface EngineError {
  /** Infinite where this level of refinement cannot tell. */
  errors: Vector;
  /** The part of a string's error that no refinement removes, and why. */
  irreducible?: { size: number; cause: Warning };
  /** Of standard errors: their covariance is Σ mode · modeᵀ. */
  modes?: Vector[];
}

export interface Expectation extends EngineError {
  values: Vector;
}

/** A solution on one engine, as that engine needs it to judge its error. */
export interface EngineFit {
  theta: Vector;
  /** What the solver's tolerance leaves unknown of θ. */
  precision: number;
  /** Solves with the objective's Hessian; null if there is none. It may be costly to get. */
  inverseHessian(): Promise<((vector: Vector) => Vector) | null>;
}

/** The errors found, and those allowed, in quantities that belong to these terms. */
export interface RefinementGoal extends EngineError {
  terms: readonly Term[];
  allowed: Vector;
}

/** An engine at one level of refinement. It owns its accuracy: nothing outside knows how it errs. */
export interface Engine extends Evaluator {
  readonly name: EngineName;
  /** The error in μ that it aims for unless told otherwise. */
  readonly defaultAccuracy: number;
  /** Why no refinement could give this observable; null if one can. */
  refusal(observable: Term): string | null;
  /** Of observables that it does not refuse. They never change its geometry. */
  expect(theta: Vector, observables: readonly Term[]): Promise<Expectation>;
  /** ∂⟨O⟩/∂θ for each observable: its Kubo–Mori covariance with every term. */
  covariances(theta: Vector, observables: readonly Term[], accuracy: number): Promise<Vector[]>;
  /** In rough seconds, for this many observables. */
  covariancesCost(observables: number): number;
  sketch?(theta: Vector, observables?: readonly Term[]): Sketch;
  /** This engine's share of the error of θ; null if it is exact. */
  parameterError(fit: EngineFit): Promise<EngineError | null>;
  /** Its error in ln Z, of the kind that its others are. */
  logZError(theta: Vector): Promise<number>;
  /** A more accurate engine; null if the goal is met, or none is affordable. */
  refined(goal: RefinementGoal): Engine | null;
  /** Where its values are means over Markov chains: those chains, run on at θ for about so many records. */
  resampled?(
    theta: Vector,
    effort: { records: number; kept?: number; seed?: number },
  ): Promise<{ engine: ChainEngine; draw: ChainSample }>;
  /** Where it diagonalises. */
  levels?(theta: Vector): Levels;
}

export type ChainEngine = Engine & Required<Pick<Engine, 'resampled'>>;

/** What Markov chains gave at one θ. */
export interface ChainSample {
  /** Of the terms. Their covariance is Σ mode · modeᵀ. */
  values: Vector;
  modes: Vector[];
  records: number;
  /** How many independent samples those are worth for the slowest string. */
  independent: number;
  mixes: boolean;
  /** Some of the records, evenly spaced. */
  samples: SpinSamples;
}

export interface Levels {
  /** The eigenvalues of the exponent in ascending order, and the probability of each. */
  levels: number[];
  probabilities: number[];
}

/** An engine that forms the whole density matrix. */
export interface WholeStateEngine extends Engine {
  /** Rough seconds for `matrix`. Each derivative adds about half of that. */
  readonly stateCost: number;
  levels(theta: Vector): Levels;
  /** The density matrix, or its derivative as θ moves along a direction. */
  matrix(theta: Vector, direction?: Vector): Dense;
  /** The diagonal of that matrix alone. */
  diagonal(theta: Vector, direction?: Vector): Vector;
}

/** The terms and the fixed part of an exponent: of qubits, of any spins, or as general matrices. */
export type StateSpace =
  | PauliSystem
  | { spins: readonly number[]; terms: readonly SpinOperator[]; fixed: SpinOperator }
  | { dimension: number; terms: readonly Operator[]; fixed: Operator };

/** Exact density matrices of sets of sites, whose first is the highest bit of an index. */
export interface ReducedStates {
  /** Rough seconds on one core. */
  cost(subsystems: readonly (readonly number[])[]): number;
  at(theta: Vector, subsystems: readonly (readonly number[])[]): Promise<Dense[]>;
}

/** Random numbers differ between these, or their errors would cancel and flatter a result. */
export type Purpose = 'fit' | 'simulation' | 'prediction';

/** What an engine's entry in the registry says of it. It loads none of the engine's code. */
export interface EngineSpec {
  maxQubits: number;
  /** Whether it gains from more than one thread. */
  threaded: boolean;
  /** Its values are too noisy for any solver but its own. */
  takesOwnSteps?: boolean;
  /** The models that it accepts, in words. */
  takes: string;
  accepts(system: PauliSystem): boolean;
  /** `auto` takes the least. `norm` bounds the exponent, where the coefficients are known. */
  rank(system: PauliSystem, norm: number): number;
  /** Under `auto`, the engine that takes over where this one falls short, if it accepts the model. */
  successor?: EngineName;
  /** At its first level of refinement. */
  create(system: PauliSystem, pool: Pool, purpose: Purpose, successor?: Engine): Promise<Engine>;
}

/** What every engine that is right to rounding has in common. */
export abstract class ErrorFreeEngine {
  readonly errorKind = 'rounding';
  readonly defaultAccuracy = 0;

  protected abstract observe(theta: Vector, observables: readonly Term[]): Promise<Vector>;

  refusal(): null {
    return null;
  }

  async expect(theta: Vector, observables: readonly Term[]): Promise<Expectation> {
    const values = await this.observe(theta, observables);
    return { values, errors: new Float64Array(values.length) };
  }

  async parameterError(): Promise<null> {
    return null;
  }

  async logZError(): Promise<number> {
    return 0;
  }

  refined(): null {
    return null;
  }
}
