import { z } from 'zod';
import { directionSchema, dataSchema, type TargetState } from './data.ts';
import { planSchema, type Design } from './design.ts';
import {
  ENGINES,
  pauliModelSchema,
  setupSchema,
  SOLVERS,
  solverSchema,
  TERM_SETS,
  type Model,
  type Setup,
} from './experiment.ts';
import { pageSchema } from './figure.ts';
import type { TermChoice } from './jobs.ts';
import {
  quantitiesRequestSchema,
  stateRequestSchema,
  type NestedTest,
  type Quantities,
} from './physics.ts';
import { readOptionsSchema, type Advice, type DataSummary, type Preview } from './reading.ts';
import {
  type ProfileCurve,
  type SimulatedCurves,
  type Trial,
  STATUSES,
  type Analysis,
  type Prediction,
  type Rehearsal,
  type StateReport,
  type TimeEstimate,
} from './result.ts';
import type { DataSet, FoldedRuns, HistoryPage, RunDetail, RunSummary } from './run.ts';
import { studySchema, type StudyDetail, type StudySummary } from './study.ts';

interface Method<Args extends z.ZodType, Result> {
  args: Args;
  /** Never set: it only carries the type. */
  result?: Result;
}

const returning =
  <Result>() =>
  <Shape extends z.ZodRawShape>(shape: Shape): Method<z.ZodObject<Shape>, Result> => ({
    args: z.strictObject(shape),
  });

const id = z.int().positive();
const ids = z.array(id).min(1);
const name = z.string().trim().min(1).max(500);

/** Its content is given, or was sent ahead by `files.upload`. */
export const openedFileSchema = z.strictObject({
  name: z.string(),
  base64: z.string().optional(),
  upload: z.string().optional(),
  /** An upload's first bytes in base64, by which the page tells exported runs from data. */
  head: z.string().optional(),
  /** It came with a folder, so it may be no data at all. */
  incidental: z.boolean().optional(),
});
const file = {
  ...openedFileSchema.shape,
  others: z.array(openedFileSchema).default([]),
  options: readOptionsSchema.default({}),
};

/** Data given in full, or those of a stored data set or an earlier run. */
const dataSource = z.union([
  dataSchema,
  z.strictObject({ kind: z.literal('data-set'), id }),
  z.strictObject({ kind: z.literal('run'), id }),
]);
export type DataSource = z.infer<typeof dataSource>;

export const RUN_SORT_KEYS = [
  'id',
  'name',
  'status',
  'goodness',
  'createdAt',
  'model',
  'source',
  'qubits',
  'termCount',
  'beta',
  'seed',
  'solver',
  'engine',
  'iterations',
  'evaluations',
  'seconds',
  'totalSeconds',
  'residual',
  'loss',
  'entropy',
  'tags',
  'notes',
] as const satisfies readonly (keyof RunSummary)[];

const runQuery = {
  /** Words to find in the name, model, source, tags or notes. */
  search: z.string().default(''),
  statuses: z.array(z.enum(STATUSES)).optional(),
  solvers: z.array(z.enum(SOLVERS)).optional(),
  engines: z.array(z.enum(ENGINES)).optional(),
  tag: z.string().optional(),
  sort: z.enum(RUN_SORT_KEYS).default('id'),
  descending: z.boolean().default(true),
  offset: z.int().nonnegative().default(0),
  limit: z.int().positive().optional(),
};

export const EXPORT_KINDS = [
  'coefficients',
  'history',
  'curves',
  'experiment',
  'runs',
  'qiskit',
  'openfermion',
  'qutip',
  'latex',
  'state',
  'couplings',
  'couplings-01',
  'pdf',
  'html',
] as const;
export type ExportKind = (typeof EXPORT_KINDS)[number];

export const exportedFileSchema = z.strictObject({
  name: z.string().min(1),
  mediaType: z.string(),
  encoding: z.enum(['utf8', 'base64']),
  content: z.string(),
});
export type ExportedFile = z.infer<typeof exportedFileSchema>;

export interface ImportCounts {
  added: number;
  known: number;
  /** Still queued or running where they came from. */
  unfinished: number;
}

export interface FilePreview {
  /** Why the file cannot be read with these options; null when it can. */
  problem: string | null;
  /** Ways to read a file that was refused, the most plausible first. */
  advice: Advice[];
  preview: Preview | null;
  data: DataSummary | null;
  model: Model | null;
  setup: Setup | null;
}

/** Every method of the lab. Declared once here, it works in every host. */
export const METHODS = {
  'lab.info': returning<{ version: string; cores: number }>()({}),

  /** Checks every setup, then queues them all or none. */
  'runs.start': returning<number[]>()({ setups: z.array(setupSchema).min(1), data: dataSource }),
  'runs.list': returning<{ total: number; runs: RunSummary[] }>()(runQuery),
  /** The same, with each study as one row where its first run would be. Those that are `open` have their runs after it. */
  'runs.folded': returning<FoldedRuns>()({ ...runQuery, open: z.array(id).default([]) }),
  'runs.get': returning<RunDetail>()({ id }),
  'runs.history': returning<HistoryPage>()({
    id,
    from: z.int().nonnegative().default(0),
    limit: z.int().positive().default(5000),
  }),
  'runs.tags': returning<string[]>()({}),
  'runs.annotate': returning<null>()({
    id,
    name: z.string().max(500).optional(),
    tags: z.array(name).optional(),
    notes: z.string().optional(),
  }),
  'runs.tag': returning<null>()({ ids, tag: name }),
  'runs.cancel': returning<null>()({ ids }),
  /** A new run that starts from this one's last saved coefficients, with its solver or another. */
  'runs.continue': returning<number>()({ id, solver: solverSchema.optional() }),
  'runs.repeat': returning<number>()({ id }),
  /** Hides runs until `runs.restore`. Active ones are cancelled first. */
  'runs.delete': returning<null>()({ ids }),
  'runs.restore': returning<null>()({ ids }),
  /** `coefficients`, `history`, `curves` and `runs` take many runs; the other kinds take one. */
  'runs.export': returning<ExportedFile>()({ ids, kind: z.enum(EXPORT_KINDS) }),
  /** Merges exported runs, or another database. Runs that are already here are left alone. */
  'runs.import': returning<ImportCounts>()(openedFileSchema.shape),
  'runs.analyze': returning<Analysis>()({ id }),
  'runs.state': returning<StateReport>()({ id, ...stateRequestSchema.shape }),
  'runs.predict': returning<Prediction[]>()({
    id,
    observables: z.array(z.string()).min(1),
    ...stateRequestSchema.shape,
  }),

  'runs.quantities': returning<Quantities>()({ id, ...quantitiesRequestSchema.shape }),
  /** Whether the larger of two nested models of the same data is justified. */
  'runs.testNested': returning<NestedTest>()({ ids: z.array(id).length(2) }),

  /** The profile of the deviance along one free parameter of a fit by likelihood or least squares. */
  'runs.profile': returning<ProfileCurve>()({ id, parameter: z.string() }),
  /** A fitted magnet's lowest levels in each of these fields, in tesla. */
  'runs.levels': returning<SimulatedCurves>()({
    id,
    fields: z.array(z.number()).min(1).max(200),
    direction: directionSchema,
    levels: z.int().min(1).max(100),
  }),

  /**
   * What a model predicts of its data at these values, for sliders. The model is a model file with its files, or
   * a setup with its data. The answer is null if a later call took its place.
   */
  'models.try': returning<Trial | null>()({
    source: z.union([
      z.strictObject({ files: z.array(openedFileSchema).min(1) }),
      z.strictObject({ setup: setupSchema, data: dataSource }),
    ]),
    values: z.record(z.string(), z.number()).default({}),
    isRough: z.boolean().default(false),
  }),

  'queue.get': returning<{ concurrency: number; running: RunSummary[]; queued: number }>()({}),
  'queue.setConcurrency': returning<null>()({ concurrency: z.int().min(1).max(64) }),

  /** Takes a large file piece by piece, and returns the name of the upload. */
  'files.upload': returning<string>()({ base64: z.string(), upload: z.string().optional() }),
  'files.preview': returning<FilePreview>()(file),
  /** Reads the state that a fidelity is to. */
  'files.targetState': returning<{ state: TargetState; notices: string[] }>()(file),
  /** Runs a file that holds a model with its data: an experiment, or general operators. */
  'files.run': returning<number>()(file),
  'dataSets.import': returning<DataSet>()({ ...file, saveAs: name }),
  'dataSets.list': returning<DataSet[]>()({}),
  'dataSets.delete': returning<null>()({ id }),
  'data.chooseTerms': returning<TermChoice>()({
    data: dataSource,
    terms: z.union([z.enum(TERM_SETS), pauliModelSchema]).optional(),
    /** Of a set on a lattice in the plane. */
    rows: z.int().positive().optional(),
  }),

  'designs.save': returning<null>()({ name, setup: setupSchema, plan: planSchema }),
  'designs.list': returning<Design[]>()({}),
  'designs.delete': returning<null>()({ name }),
  'designs.estimate': returning<TimeEstimate>()({
    setups: z.array(setupSchema).min(1),
    hasErrors: z.boolean(),
  }),
  'designs.rehearse': returning<Rehearsal>()({
    setup: setupSchema,
    wantedError: z.number().positive(),
  }),

  /** With `paused`, the runs are recorded and wait: for `studies.resume`, or for a cluster. */
  'studies.create': returning<number>()({
    study: studySchema,
    data: dataSource,
    paused: z.boolean().default(false),
  }),
  'studies.list': returning<StudySummary[]>()({}),
  /** `coefficient` names one whose μ each row is to hold. */
  'studies.get': returning<StudyDetail>()({ id, coefficient: z.string().optional() }),
  /** Runs under way finish; the rest wait. */
  'studies.pause': returning<null>()({ id }),
  /** Also starts again each run that was cancelled, interrupted or failed. */
  'studies.resume': returning<null>()({ id }),
  /** A zip file with the study as a Slurm job array. */
  'studies.slurm': returning<ExportedFile>()({ id, shards: z.int().positive() }),

  /** A figure that the page has laid out, as a PDF with its font. */
  'figures.pdf': returning<ExportedFile>()({ name, page: pageSchema }),

  /** The interface's own memory: its draft, columns and theme. Null when nothing is stored. */
  'preferences.get': returning<unknown>()({ key: name }),
  'preferences.set': returning<null>()({ key: name, value: z.json() }),
};

export type MethodName = keyof typeof METHODS;
/** As a caller writes them. */
export type MethodInput<M extends MethodName> = z.input<(typeof METHODS)[M]['args']>;
/** As a handler receives them, with defaults filled in. */
export type MethodArgs<M extends MethodName> = z.output<(typeof METHODS)[M]['args']>;
export type MethodResult<M extends MethodName> = Required<(typeof METHODS)[M]>['result'];
