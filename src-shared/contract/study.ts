import { z } from 'zod';
import { FAMILIES, setupSchema, SOLVERS } from './experiment.ts';
import { dataSchema, seedSchema } from './data.ts';
import type { SolverName } from './experiment.ts';
import type { Status } from './result.ts';

/** The value of each swept setting at one run. */
export const pointSchema = z
  .strictObject({
    family: z.enum(FAMILIES),
    qubits: z.int().positive(),
    beta: z.number().positive(),
    shots: z.int().positive(),
    solver: z.enum(SOLVERS),
    bb: z.boolean(),
    complete: z.boolean(),
    stepSize: z.number().positive(),
    history: z.int().positive(),
    rcond: z.number().nonnegative(),
    /** Draws μ again, if the model's came from a seed, and draws the shots. */
    seed: seedSchema,
    /** Draws the shots alone. */
    shotSeed: seedSchema,
  })
  .partial();
export type StudyPoint = z.infer<typeof pointSchema>;
export type Axis = keyof StudyPoint;
export const AXES = pointSchema.keyof().options;

/** Every combination of the listed values. */
export type Sweep = { [A in Axis]?: NonNullable<StudyPoint[A]>[] };

const sweepSchema = z.strictObject(
  Object.fromEntries(
    AXES.map((axis) => [axis, z.array(pointSchema.shape[axis].unwrap()).min(1).optional()]),
  ),
) as z.ZodType<Sweep, Sweep>;

export const studySchema = z.strictObject({
  name: z.string().trim().min(1).max(500),
  /** `paper` is shown beside the published results. */
  kind: z.enum(['sweep', 'paper']).default('sweep'),
  setup: setupSchema,
  /** The runs are the union of these. */
  sweeps: z.array(sweepSchema).min(1),
});
export type Study = z.infer<typeof studySchema>;

/** A study that any machine can run. `uid` lets its runs find each other again. */
export const studyDocumentSchema = z.strictObject({
  format: z.literal('gibbs-lab-study'),
  version: z.literal(1),
  uid: z.uuid(),
  study: studySchema,
  data: dataSchema,
});
export type StudyDocument = z.infer<typeof studyDocumentSchema>;

export interface StudySummary {
  id: number;
  name: string;
  createdAt: string;
  state: 'running' | 'paused' | 'finished';
  runs: number;
  /** Runs whose fit came to an end. */
  finished: number;
}

export const MEASURES = [
  'iterations',
  'evaluations',
  'seconds',
  'totalSeconds',
  'residual',
  'loss',
  'entropy',
  'muError',
  'errorBar',
] as const;
export type Measure = (typeof MEASURES)[number];

/** `muError` is max |μ − true μ|, and `errorBar` the largest standard error. */
export interface StudyRow extends Record<Measure, number | null> {
  id: number;
  point: StudyPoint;
  status: Status;
  /** The one that ran. */
  solver: SolverName;
}

export interface StudyDetail extends StudySummary {
  study: Study;
  rows: StudyRow[];
}
