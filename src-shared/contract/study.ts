import { z } from 'zod';
import { FAMILIES, setupSchema, SOLVERS } from './experiment.ts';
import { dataSchema, seedSchema } from './data.ts';
import type { SolverName } from './experiment.ts';
import type { Goodness, Quantity } from './physics.ts';
import type { Status } from './result.ts';

const SETTINGS = {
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
  /** A subsystem: so many of the first qubits, or a list such as `0-2,5`. */
  size: z.int().positive(),
  sites: z.string().regex(/^\d+(?:[-,]\d+)*$/, 'must be qubits, as in 0-2,5'),
  /** The name of a data set, or on the command line of a file. */
  data: z.string().min(1),
};
const settingsSchema = z.object(SETTINGS).partial();

/** Before a term's name, it makes the axis that sets their μ. */
export const NAMED_AXIS = 'set:';
export type NamedAxis = `${typeof NAMED_AXIS}${string}`;
export type SettingAxis = keyof typeof SETTINGS;
export type Axis = SettingAxis | NamedAxis;
export const AXES = settingsSchema.keyof().options;
export const AXIS_SCHEMAS: Record<SettingAxis, z.ZodType> = SETTINGS;

/** The value of each swept setting at one run. */
export type StudyPoint = z.infer<typeof settingsSchema> & { [axis: NamedAxis]: number | undefined };

/** Every combination of the listed values. */
export type Sweep = { [A in SettingAxis]?: NonNullable<StudyPoint[A]>[] } & {
  [axis: NamedAxis]: number[] | undefined;
};

const overAxes = <T>(each: (value: z.ZodType) => z.ZodType): z.ZodType<T, T> =>
  z
    .object(Object.fromEntries(AXES.map((axis) => [axis, each(SETTINGS[axis]).optional()])))
    .catchall(each(z.number()))
    .refine(
      (own) =>
        Object.keys(own).every(
          (axis) => Object.hasOwn(SETTINGS, axis) || axis.startsWith(NAMED_AXIS),
        ),
      `the axes are ${AXES.join(', ')} and ${NAMED_AXIS}NAME`,
    ) as unknown as z.ZodType<T, T>;

export const pointSchema = overAxes<StudyPoint>((value) => value);
const sweepSchema = overAxes<Sweep>((value) => z.array(value).min(1));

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
  /** Those that it sweeps, by name. */
  dataSets: z.record(z.string(), dataSchema).optional(),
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
  'rmsError',
] as const;

/** Those that come with an error. `mu` is of one chosen coefficient. */
export const ESTIMATES = [
  'entropy',
  'energy',
  'measuredBeta',
  'purity',
  'renyi2',
  'directPurity',
  'directRenyi2',
  'mutualInformation',
  'concurrence',
  'mu',
] as const;
export type Estimates = Partial<Record<(typeof ESTIMATES)[number], Quantity>>;
export type Measure = (typeof MEASURES)[number] | keyof Estimates | 'p';

/** `muError` is max |μ − true μ|, and `errorBar` the largest standard error. */
export interface StudyRow extends Record<(typeof MEASURES)[number], number | null> {
  id: number;
  point: StudyPoint;
  status: Status;
  /** The one that ran. */
  solver: SolverName;
  goodness: Goodness | null;
  estimates: Estimates;
}

export interface StudyDetail extends StudySummary {
  study: Study;
  rows: StudyRow[];
  /** Those that can be asked for, by name or else by term. */
  coefficients: string[];
}
