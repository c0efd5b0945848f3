import { z } from 'zod';
import { linearInterval } from '../runs/coefficient-text.ts';
import { ENGINES, ESTIMATORS, experimentSchema, SOLVERS } from './experiment.ts';
import {
  blockResultSchema,
  discoverySchema,
  energyLevelSchema,
  goodnessSchema,
  minimumSchema,
  quantitiesSchema,
  serialCorrelationSchema,
  thermometrySchema,
} from './physics.ts';
import { type FitResult, type Iteration, STATUSES, type TermResult } from './result.ts';
import { pointSchema, studyDocumentSchema } from './study.ts';
import { violationSchema, warningSchema } from './warning.ts';

export const ARCHIVE_FORMAT = 'gibbs-lab-runs';
export const ARCHIVE_VERSION = 1;

const number = z.number();
const maybe = number.nullable();
const engineName = z.enum(ENGINES).exclude(['auto']);

const termSchema: z.ZodType<TermResult> = z
  .object({
    term: z.string(),
    name: z.string().nullable().default(null),
    mu: number,
    error: maybe,
    engineError: maybe,
    low: maybe.optional(),
    high: maybe.optional(),
    target: maybe,
    targetError: maybe,
    rawTarget: maybe,
    fitted: maybe,
    trueMu: maybe,
    fixed: z.boolean(),
    unbounded: z.boolean(),
  })
  // Runs that were exported before intervals were stored have linear ones.
  .transform(({ low, high, ...term }) => ({
    ...term,
    ...(low === undefined || high === undefined ? linearInterval(term) : { low, high }),
  }));

const iterationSchema: z.ZodType<Iteration> = z.object({
  iteration: z.int().nonnegative(),
  evaluations: z.int(),
  seconds: number,
  objective: number,
  loss: maybe,
  residual: number,
});

const resultSchema: z.ZodType<Omit<FitResult, 'terms'>> = z.object({
  status: z.enum(STATUSES).exclude(['queued', 'running', 'cancelled', 'interrupted', 'failed']),
  solver: z.enum(SOLVERS),
  estimator: z.enum(ESTIMATORS).exclude(['auto']).optional(),
  estimatorReason: z.string().optional(),
  message: z.string(),
  iterations: z.int(),
  evaluations: z.int(),
  cheapEvaluations: z.int(),
  seconds: number,
  residual: number,
  entropy: number,
  energy: number,
  entropyError: maybe.optional(),
  energyError: maybe.optional(),
  logZ: number,
  engine: z.object({ name: engineName, detail: z.string() }),
  warnings: z.array(z.string()),
  warningCodes: z.array(warningSchema).optional(),
  regularization: z.object({ penalty: number, chiSquared: maybe, values: number }).nullable(),
  witness: violationSchema.nullable(),
  correlation: z.array(z.array(number)).nullable(),
  inseparable: z.array(z.array(z.string())),
  goodness: goodnessSchema.nullable().optional(),
  deviance: number.optional(),
  blocks: z.array(blockResultSchema).optional(),
  minima: z.array(minimumSchema).optional(),
  otherMinima: z.array(minimumSchema).optional(),
  serialCorrelation: serialCorrelationSchema.optional(),
  massErrors: z.array(number).optional(),
  levels: z.array(energyLevelSchema).optional(),
  discovery: discoverySchema.optional(),
  thermometry: thermometrySchema.optional(),
  quantities: quantitiesSchema.optional(),
  outside: z.array(
    z.object({
      term: z.string(),
      file: z.string().optional(),
      measured: number,
      predicted: number,
      error: maybe,
      score: maybe,
      flagged: z.boolean(),
    }),
  ),
});

/** A run, whole, as it travels between databases. */
const archivedRunSchema = z.object({
  /** The same in every database that holds the run. */
  uid: z.string().min(1),
  status: z.enum(STATUSES),
  message: z.string(),
  createdAt: z.iso.datetime(),
  startedAt: z.iso.datetime().nullable(),
  endedAt: z.iso.datetime().nullable(),
  productVersion: z.string(),
  /** The first release wrote none of these three. */
  engine: engineName.nullable().optional(),
  totalSeconds: maybe.optional(),
  settled: z.boolean().optional(),
  tags: z.array(z.string()),
  notes: z.string(),
  experiment: experimentSchema,
  result: resultSchema.nullable(),
  terms: z.array(termSchema),
  history: z.array(iterationSchema),
  study: z.object({ uid: z.uuid(), index: z.int().nonnegative(), point: pointSchema }).nullable(),
});
export type ArchivedRun = z.infer<typeof archivedRunSchema>;

export const archiveSchema = z.object({
  format: z.literal(ARCHIVE_FORMAT),
  version: z.literal(
    ARCHIVE_VERSION,
    'these runs come from a newer Gibbs Lab; update to import them',
  ),
  studies: z.array(studyDocumentSchema),
  runs: z.array(archivedRunSchema),
});
export type Archive = z.infer<typeof archiveSchema>;
