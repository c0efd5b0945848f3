import type { Conditions, CountsData, Direction, Ket, SimulatedData } from './data.ts';
import type { EstimatorName, Model, PauliModel, Setup, TermSet } from './experiment.ts';
import type { Page } from './figure.ts';
import type { Goodness, Quantities, QuantitiesRequest, StateRequest } from './physics.ts';
import type { InputFile, DataSummary, Preview, Reading, ReadRequest } from './reading.ts';
import type {
  ProfileCurve,
  Trial,
  Analysis,
  FitResult,
  Iteration,
  Prediction,
  Rehearsal,
  SimulatedCurves,
  Simulation,
  StateReport,
  TermResult,
  TimeEstimate,
} from './result.ts';
import type { RunDetail } from './run.ts';

/** `Data` as JSON text. The lab stores and forwards it unparsed, so that size never blocks it. */
export type DataJson = string;

/** A run's setup with the μ that it learned, for every term of its model. */
export interface Learned {
  setup: Setup;
  mu: number[];
  /** For a model file, the conditions of the state that is meant. */
  conditions?: Conditions;
  /** Set where the run diagonalised its model, as later jobs should too. */
  isSpectral?: boolean;
}

/** With all that the errors of μ follow from. */
export interface LearnedFrom extends Learned {
  data: DataJson;
  penalty: number;
  engineErrors?: (number | null)[];
  /** Each parameter's whole error, and the correlations between those of the free ones. */
  errors?: (number | null)[];
  correlation?: number[][] | null;
  /** The block whose state is meant, counted from 0. It is absent where other conditions were asked for. */
  block?: number;
  estimator?: EstimatorName;
  /** Some coefficients are only where the solver stopped. */
  unbounded?: boolean;
  /** What simulated data were drawn from, if not `setup`. */
  simulatedFrom?: Setup;
}

export type FileReport =
  | Extract<Reading, { ok: false }>
  | {
      ok: true;
      preview: Preview;
      /** Null for a Hamiltonian. */
      data: { json: DataJson; summary: DataSummary } | null;
      /** From a Hamiltonian, a set of operators or an experiment document. */
      model: Model | null;
      /** From an experiment document. */
      setup: Setup | null;
      ket?: Ket;
    };

export interface TermChoice {
  model: PauliModel;
  /** Terms that were asked for and left out, because the data do not measure them. */
  unmeasured: string[];
}

/** Everything heavy is a job, and runs in a solver process. */
export interface Jobs {
  fit: { input: { setup: Setup; data: DataJson }; output: FitResult };
  simulate: {
    input: { setup: Setup; conditions?: Conditions } & Omit<SimulatedData, 'kind'>;
    output: Simulation & { counts: CountsData | null };
  };
  analyze: { input: Learned; output: Analysis };
  state: { input: Learned; output: StateReport };
  predict: { input: LearnedFrom & { observables: string[] }; output: Prediction[] };
  /** With `essential`, what would take long is not even tried, and the spectrum is left out. */
  quantities: {
    input: LearnedFrom & Omit<QuantitiesRequest, keyof StateRequest> & { essential?: boolean };
    output: Quantities;
  };
  /** The model's goodness of fit on these terms alone; null if none can be tested. */
  testTerms: { input: LearnedFrom & { terms: string[] }; output: Goodness | null };
  /** The likelihood-ratio test of two fits to the same data, or why there is none. */
  compareModels: {
    input: { smaller: LearnedFrom; larger: LearnedFrom };
    output: Goodness | string;
  };
  /** A model file's bulk properties. There is one curve for each field. */
  simulateCurves: {
    input: {
      setup: Setup;
      temperatures: number[];
      fields: number[];
      direction: Direction;
      /** How many of the lowest states to give the energies of. */
      levels?: number;
      set?: Conditions['set'];
    };
    output: SimulatedCurves;
  };
  /** `values` override the model's own, by name. A rough trial does not refine a powder's grid. */
  tryValues: {
    input: {
      source: { files: InputFile[] } | { setup: Setup; data: DataJson };
      values: Record<string, number>;
      isRough: boolean;
    };
    output: Trial;
  };
  profile: { input: LearnedFrom & { parameter: string }; output: ProfileCurve };
  rehearse: { input: { setup: Setup; wantedError: number }; output: Rehearsal };
  estimate: { input: { setups: Setup[]; hasErrors: boolean }; output: TimeEstimate };
  printFigure: { input: { title: string; page: Page }; output: Uint8Array };
  printReport: {
    input: { run: RunDetail; quantities?: Quantities; form: 'pdf' | 'html' };
    output: Uint8Array | string;
  };
  /** With `summaryOnly`, the data's JSON is left empty. */
  read: { input: ReadRequest & { summaryOnly?: boolean }; output: FileReport };
  /** Without `terms`: every row of a table, or 2-local for other data. */
  chooseTerms: {
    input: {
      data: DataJson;
      terms?: TermSet | PauliModel;
      rows?: number;
      keepsUnmeasured?: boolean;
    };
    output: TermChoice;
  };
}

export type JobName = keyof Jobs;

/** The one message from the parent. It must be sent as a structured clone, not as JSON. */
export type JobRequest = { [N in JobName]: { job: N; input: Jobs[N]['input'] } }[JobName];

/** A run's coefficients so far, for every term of its model. */
export interface Snapshot {
  mu: number[];
  targets: (number | null)[];
  fitted: (number | null)[];
  /** The fit has ended, and only its errors and checks are to come. */
  settled?: boolean;
  /** The whole table, once the error bars are known. */
  terms?: TermResult[];
}

/** Sent a few times a second. */
export interface JobProgress {
  /** What the job is doing, in words. */
  stage: string;
  /** Of the present evaluation or step, where it is long. */
  fraction: number | null;
  /** Iterations since the last message. */
  iterations: Iteration[];
  /** At the last of them. */
  snapshot: Snapshot | null;
}

export type JobMessage<N extends JobName = JobName> =
  | ({ type: 'progress' } & JobProgress)
  | { type: 'done'; output: Jobs[N]['output'] }
  | { type: 'error'; message: string; badInput: boolean };
