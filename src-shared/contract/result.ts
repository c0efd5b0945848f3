import type { MatrixData } from './data.ts';
import type { EngineName, SolverName } from './experiment.ts';

export const STATUSES = [
  'queued',
  'running',
  'converged',
  'regularized',
  'boundary',
  'infeasible',
  'iteration-limit',
  'stalled',
  'diverged',
  'cancelled',
  'interrupted',
  'failed',
] as const;
export type Status = (typeof STATUSES)[number];

/** The statuses that a fit itself can end with. */
export type FitStatus = Exclude<
  Status,
  'queued' | 'running' | 'cancelled' | 'interrupted' | 'failed'
>;

/** Every number is finite. */
export interface Iteration {
  iteration: number;
  /** Evaluations of the engine so far. */
  evaluations: number;
  seconds: number;
  objective: number;
  /** Null from the solver where the true minimum is unknown; the lab fills in the run's best. */
  loss: number | null;
  residual: number;
}

export interface TermResult {
  term: string;
  mu: number;
  /** One standard error of μ from the data's noise; null when unknown. */
  error: number | null;
  /** The estimated error of μ from an approximate engine; null from an exact one. */
  engineError: number | null;
  /** Null for a fixed term. */
  target: number | null;
  targetError: number | null;
  /** The target before readout correction, where there was one. */
  rawTarget: number | null;
  fitted: number | null;
  /** The coefficient that simulated data came from. */
  trueMu: number | null;
  fixed: boolean;
  /** The data lie on the boundary: μ is only where the solver stopped. */
  unbounded: boolean;
}

/** A measured string outside the model, against the fit's prediction. */
export interface OutsideTerm {
  term: string;
  measured: number;
  predicted: number;
  /** Of the difference, the fit's own error included. */
  error: number | null;
  /** (measured − predicted) / error. */
  score: number | null;
  /** Significant at 5% over all strings tested. */
  flagged: boolean;
}

/** Proof that no state gives the data: Σ weight·term has a measured mean above its spectrum. */
export interface Witness {
  terms: { term: string; weight: number }[];
  measuredMean: number;
  /** No eigenvalue exceeds this. */
  upperBound: number;
}

export interface FitResult {
  status: FitStatus;
  /** The one that ran: `auto` stands in where a paper's solver has no solution to reach. */
  solver: SolverName;
  /** Why it stopped, in plain words. */
  message: string;
  iterations: number;
  evaluations: number;
  /** Evaluations of small-cluster approximations, by `auto`. */
  cheapEvaluations: number;
  /** From the first evaluation to the last. */
  seconds: number;
  residual: number;
  entropy: number;
  /** Σ μ_j ⟨H_j⟩. */
  energy: number;
  logZ: number;
  engine: { name: EngineName; detail: string };
  /** Every term of the model, in its order. */
  terms: TermResult[];
  warnings: string[];
  /** Set when `regularized`. `chiSquared` is null for data without errors. */
  regularization: { penalty: number; chiSquared: number | null; values: number } | null;
  witness: Witness | null;
  /** Between the learned terms' errors, in their order; null without errors or past 400 terms. */
  correlation: number[][] | null;
  /** Groups of terms that the data cannot tell apart. */
  inseparable: string[][];
  /** Most significant first. */
  outside: OutsideTerm[];
}

export interface Simulation {
  logZ: number;
  entropy: number;
  engine: { name: EngineName; detail: string };
  /** With shots, `value` is their estimate and `error` its standard error. */
  terms: { term: string; mu: number; value: number; error?: number }[];
  warnings: string[];
}

/** The paper's local convergence theory at a run's coefficients, in the variables λ. */
export interface Analysis {
  qisRadius: number;
  gdRadius: number;
  /** The η behind `gdRadius`. */
  stepSize: number;
  bestStepSize: number;
  bestGdRadius: number;
  /** Eigenvalues of I − P⁻¹L and of I − ηL, ascending. */
  qisSpectrum: number[];
  gdSpectrum: number[];
  /** The least eigenvalue of P − L. */
  margin: number;
  /** Of L; null when it is singular. */
  conditionNumber: number | null;
  terms: string[];
  /** L. */
  hessian: number[][];
  /** The diagonal of P. */
  probabilities: number[];
  warnings: string[];
}

export interface StateReport {
  /** Energies of Σ μ_j H_j (less ln σ0 / β, given a prior), ascending, and each level's probability. */
  energies: number[];
  probabilities: number[];
  matrix: MatrixData;
}

export interface Prediction {
  observable: string;
  value: number;
  error: number | null;
}

/** What measuring a design would take. */
export interface Rehearsal {
  bases: string[];
  /** Shots in all that bring every error of μ down to the wanted one. */
  shots: number;
  /** Each term's error at that many shots. */
  terms: { term: string; error: number }[];
}
