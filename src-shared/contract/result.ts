import type { EnergyUnit } from '../model/units.ts';
import type { Direction, MatrixData } from './data.ts';
import type { EngineName, EstimatorName, SolverName } from './experiment.ts';
import type {
  BlockResult,
  Discovery,
  EnergyLevel,
  Goodness,
  MinimumResult,
  Quantities,
  SerialCorrelation,
  Thermometry,
} from './physics.ts';
import type { PositivityViolation, Warned } from './warning.ts';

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

/** One parameter of a run. In a list of terms it is a term's coefficient, and in a model file `term` is its name. */
export interface TermResult {
  term: string;
  /** Of its coefficient, as J or Δ. */
  name: string | null;
  mu: number;
  /** One standard error of μ from the data's noise and any penalty's bias; null when unknown. */
  error: number | null;
  /** The estimated error of μ from an approximate engine; null from an exact one. */
  engineError: number | null;
  /** The ends of the 95% interval of μ. Each is null where the interval is open, or where μ has no error. */
  low: number | null;
  high: number | null;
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
export interface HeldOutString {
  term: string;
  /** Where the run has several blocks, the one that measured it. */
  file?: string;
  measured: number;
  predicted: number;
  /** Of the difference, the fit's own error included. */
  error: number | null;
  /** The pull: (measured − predicted) / error. */
  score: number | null;
  /** Significant at 5% over all strings tested. */
  flagged: boolean;
}

export interface FitResult extends Warned {
  status: FitStatus;
  /** The one that ran: `auto` stands in where a paper's solver has no solution to reach. */
  solver: SolverName;
  /** The first release wrote none, and knew only maximum entropy. */
  estimator?: EstimatorName;
  /** Why that estimator was chosen. */
  estimatorReason?: string;
  /** Why it stopped, in plain words. */
  message: string;
  iterations: number;
  evaluations: number;
  /** Evaluations of small-cluster approximations, by `auto`. */
  cheapEvaluations: number;
  /** From the fit's first evaluation to its last. A run's `totalSeconds` is the whole. */
  seconds: number;
  residual: number;
  entropy: number;
  /** Σ μ_j ⟨H_j⟩. */
  energy: number;
  /** These two hold the bias that noise gives, beside the scatter. The first release wrote neither. */
  entropyError?: number | null;
  energyError?: number | null;
  logZ: number;
  engine: { name: EngineName; detail: string };
  /** Every term of the model, in its order. */
  terms: TermResult[];
  /** Set when `regularized`. `chiSquared` is null for data without errors. */
  regularization: { penalty: number; chiSquared: number | null; values: number } | null;
  witness: PositivityViolation | null;
  /** Between the learned terms' errors, in their order; null without errors or past 400 terms. */
  correlation: number[][] | null;
  /** Groups of terms that the data cannot tell apart. */
  inseparable: string[][];
  /** The held-out strings, most significant first. */
  outside: HeldOutString[];
  /** Null where nothing with an error was held out. The first release wrote none. */
  goodness?: Goodness | null;
  /** Likelihood and least squares give these four. The deviance is −2 ln L, up to a constant. */
  deviance?: number;
  blocks?: BlockResult[];
  /** The best minimum and those that the data cannot tell from it. It is empty where there are none of those. */
  minima?: MinimumResult[];
  /** The minima that were found and that fit worse. */
  otherMinima?: MinimumResult[];
  /** For curves: what the correlation between neighbouring residuals does to the errors. */
  serialCorrelation?: SerialCorrelation;
  /** Where a sample's mass has an error: the part of each free parameter's error that comes from it. */
  massErrors?: number[];
  /** For curves: the fitted Hamiltonian's lowest levels in zero field. */
  levels?: EnergyLevel[];
  discovery?: Discovery;
  thermometry?: Thermometry;
  quantities?: Quantities;
}

export interface Simulation extends Warned {
  logZ: number;
  entropy: number;
  engine: { name: EngineName; detail: string };
  /** With shots, `value` is their estimate and `error` its standard error. `engineError` is a bound. */
  terms: { term: string; mu: number; value: number; error?: number; engineError?: number | null }[];
}

export const THERMAL_CURVES = ['M', 'chi', 'C', 'dMdB', 'entropy'] as const;
export type ThermalCurves = Record<(typeof THERMAL_CURVES)[number], number[]>;

/** A magnet's properties against temperature, for one formula unit in one field. */
export interface SimulatedCurve extends ThermalCurves {
  B: number;
  direction: Direction;
  T: number[];
  /** The lowest states' energies above the ground state, and that state's own. An anisotropic powder in a field has neither. */
  levels?: number[];
  groundEnergy?: number;
  /** For a powder that is averaged on a grid: how far each value may be off. */
  engineError?: ThermalCurves;
}

export interface SimulatedCurves extends Warned {
  engine: { name: EngineName; detail: string };
  /** Of the energies. */
  unit: EnergyUnit | null;
  curves: SimulatedCurve[];
}

/** The paper's local convergence theory at a run's coefficients, in the variables λ. */
export interface Analysis extends Warned {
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
  /** Why there is no error. */
  reason?: string;
}

/** What measuring a design would take. */
export interface Rehearsal {
  bases: string[];
  /** Shots in all that bring every error of μ down to the wanted one. */
  shots: number;
  /** Each term's error at that many shots. */
  terms: { term: string; error: number }[];
}

/** What a model predicts of its data at some values of its parameters. */
export interface Trial {
  blocks: BlockResult[];
  /** Each curve's direction of the field, in the order of the blocks. */
  directions: Direction[];
  /** For shots and tables: the measured expectation values beside the model's. */
  values: Pick<HeldOutString, 'term' | 'measured' | 'predicted' | 'error'>[];
  /** Over the blocks that have errors. It is null if none has. */
  misfit: { chi2: number; points: number } | null;
  /** It is false for a magnet with no data, whose usual curves are computed instead. */
  hasData: boolean;
}

/** The least deviance at each value of one parameter, less the least of all. */
export interface ProfileCurve {
  values: number[];
  rises: number[];
  /** The 95% interval ends where the profile rises through this. */
  threshold: number;
}

/** The engine that a run would use, and its whole time. That is likely to lie between `least` and `most`. */
export interface TimeEstimate {
  engine: EngineName;
  seconds: number;
  least: number;
  most: number;
}
