// The library's public types. They import nothing, so that a project needs no other package to use them.

/** How far a call has got. It is reported a few times a second. */
export interface Progress {
  /** What is being done, in words. */
  stage: string;
  /** How much of a long step is done, from 0 to 1. */
  fraction: number | null;
  iteration: number | null;
  residual: number | null;
}

/** A field's direction: averaged over a powder, along an axis, or along a vector. */
export type Direction = 'powder' | 'x' | 'y' | 'z' | readonly number[];

export type OptionValue =
  | string
  | number
  | boolean
  | readonly (string | number)[]
  | Readonly<Record<string, string | number>>;

/**
 * Every flag of the command is an option, with its name in camel case: `--qubit-order right` is
 * `qubitOrder: 'right'`. A list is an array, and pairs such as `J=1,h=2` are an object.
 */
export interface Options {
  /** Stops the work. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** A family such as `tfim`, or the path of a model file. */
  model?: string;
  /** Values of parameters, which override those of the model. */
  set?: Readonly<Record<string, number>>;
  /** Ties all terms of a kind to one coefficient. */
  uniform?: boolean;
  qubits?: number;
  beta?: number;
  /** In kelvin, if the model has a unit. `simulate` takes a list, and `learn` a formula too. */
  temperature?: number | string | readonly number[];
  /** In tesla. */
  field?: number | string | readonly number[];
  direction?: Direction;
  shots?: number;
  seed?: number;
  threads?: number;
  [flag: string]: OptionValue | AbortSignal | ((progress: Progress) => void) | undefined;
}

export interface LearnOptions extends Options {
  estimator?: 'auto' | 'maximum-entropy' | 'pseudolikelihood' | 'likelihood' | 'least-squares';
  /** The number of starting points, for likelihood and least squares. */
  starts?: number;
  /** Parameters to hold at their values. */
  fix?: readonly string[];
  /** A set of terms such as `chain`, or a file that lists them. */
  terms?: string;
  /** For each role, a column's header or its number from 1. */
  column?: Readonly<Record<string, string | number>>;
}

export interface Parameter {
  name: string;
  value: number;
  /** One standard error. It is null for a fixed parameter, for exact data, and where the data do not fix the parameter. */
  error: number | null;
  /** The estimated error that an approximate engine left. */
  engineError: number | null;
  /** The ends of the 95% interval. Each is null where the interval is open, or where there is no error. */
  low: number | null;
  high: number | null;
  fixed: boolean;
  unit: string | null;
  /** For curves: the error that allows for the correlation between neighbouring residuals. */
  correlatedError: number | null;
  /** The part of `error` that comes from the error of the sample's mass. */
  massError: number | null;
  /** What to publish: the whole error, and the interval that goes with it. */
  quoted: { error: number | null; low: number | null; high: number | null };
}

export interface Block {
  file: string;
  /** A curve's quantity, or else `shots`, `values` or `state`. */
  quantity: string;
  points: number;
  /** The root mean square of the residuals. */
  rms: number | null;
  /** For a curve: its points, and the fitted value at each. */
  curve?: { T?: number[]; B?: number[]; values: number[]; errors?: number[]; fitted: number[] };
}

/** What `gibbs-lab learn --json` prints. The manual describes the fields that are not named here. */
export interface LearnResult {
  /** A fit has succeeded if this is `converged`, `regularized` or `boundary`. */
  status: string;
  message: string;
  estimator: string | null;
  estimatorReason?: string;
  engine: string | null;
  parameters: Parameter[];
  /** Between the errors of the free parameters, in their order. */
  correlation?: number[][] | null;
  blocks: Block[];
  /** The minima that the data cannot tell apart, the best first. It is empty where there is only one. */
  minima: { values: Record<string, number>; excess: number }[];
  verdict: 'consistent' | 'rejected' | 'untested' | null;
  goodness: { chi2: number; dof: number; p: number } | null;
  terms: { term: string; mu: number; error: number | null }[];
  warnings: string[];
  [field: string]: unknown;
}

/** M is in Bohr magnetons, χ in cm³/mol (cgs) and C in J/(mol K), each for one formula unit. */
export interface Curve {
  B: number;
  direction: Direction;
  T: number[];
  M: number[];
  chi: number[];
  C: number[];
  /** In Bohr magnetons per tesla. */
  dMdB: number[];
  /** Of the spins alone, in J/(mol K). */
  entropy: number[];
  /** The lowest states' energies above the ground state, and that state's own. An anisotropic powder in a field has neither. */
  levels?: number[];
  groundEnergy?: number;
}

/** What `gibbs-lab simulate --json` prints: a magnet's `curves`, or else the values of the `terms`. */
export interface SimulateResult {
  curves?: Curve[];
  terms?: { term: string; mu: number; value: number; error?: number }[];
  /** With `shots`: how often each outcome occurred in each basis. */
  counts?: Record<string, Record<string, number>>;
  warnings: string[];
  [field: string]: unknown;
}
