import type { EngineName, Provenance, Setup, SolverName } from './experiment.ts';
import type { Goodness } from './physics.ts';
import type { DataSummary } from './reading.ts';
import type { FitResult, Status, TermResult } from './result.ts';
import type { StudySummary } from './study.ts';

/** One row of the history. Figures are null until the run has them. */
export interface RunSummary {
  id: number;
  name: string;
  status: Status;
  /** ISO 8601, in UTC. */
  createdAt: string;
  /** A family's name, or a few words on the terms. */
  model: string;
  /** The data's name, or "simulated". */
  source: string;
  qubits: number | null;
  termCount: number;
  beta: number;
  seed: number | null;
  solver: SolverName;
  engine: EngineName | null;
  iterations: number | null;
  evaluations: number | null;
  /** Of the fit alone. */
  seconds: number | null;
  /** From reading the data to the last check; of a live run, so far. Waiting in the queue is left out. */
  totalSeconds: number | null;
  residual: number | null;
  loss: number | null;
  entropy: number | null;
  /** Null where the model is untested. */
  goodness: Goodness | null;
  tags: string[];
  notes: string;
}

/** A study in the history, with those of its runs that match. */
export interface StudyFold {
  study: StudySummary;
  ids: number[];
}

export interface FoldedRuns {
  /** Of all rows, and of the runs in them. */
  total: number;
  runs: number;
  /** `inStudy` is the name of the unfolded study that a run stands under, and `headline` is the run's main result. */
  rows: (StudyFold | { run: RunSummary; inStudy: string | null; headline: string })[];
}

export interface RunDetail extends RunSummary {
  setup: Setup;
  data: DataSummary;
  productVersion: string;
  startedAt: string | null;
  endedAt: string | null;
  /** The run that this one continues. */
  continuedFrom: number | null;
  studyId: number | null;
  /** Why it stopped, or what it is doing, in plain words. */
  message: string;
  /** Progress within a long step of a live run. */
  fraction: number | null;
  /** The fit has ended, so that `terms` hold its final μ even if the run has no result. */
  settled: boolean;
  /** From the result, or the last saved coefficients of a run that has none. */
  terms: TermResult[];
  result: Omit<FitResult, 'terms'> | null;
}

/** Consecutive iterations, one array a quantity. */
export interface HistoryPage {
  iteration: number[];
  evaluations: number[];
  seconds: number[];
  objective: number[];
  /** Null where the true minimum is unknown: subtract the run's least objective instead. */
  loss: (number | null)[];
  residual: number[];
  /** More iterations were already stored. */
  more: boolean;
}

export interface DataSet extends Provenance {
  id: number;
  createdAt: string;
  summary: DataSummary;
}
