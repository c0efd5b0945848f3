import { z } from 'zod';
import { LATTICE_SHAPES } from '../physics/lattice.ts';
import { MAX_QUBITS, MAX_TERMS } from '../physics/limits.ts';
import { dataSchema, matrixSchema, readoutSchema, seedSchema, sitesSchema } from './data.ts';

export const EXPERIMENT_FORMAT = 'gibbs-lab-experiment';
export const EXPERIMENT_VERSION = 1;

/** The three families of Gao, Ji and Wei, then the textbook ones. */
export const PAPER_FAMILIES = ['ising', 'transversal1d', 'local1d'] as const;
export const FAMILIES = [...PAPER_FAMILIES, 'tfim', 'xxz', 'heisenberg', 'xyz', '2-local'] as const;
export type Family = (typeof FAMILIES)[number];

export const TERM_SETS = [
  '1-local',
  '2-local',
  '3-local',
  'chain',
  'ring',
  'ladder',
  'grid',
  'triangular',
  'honeycomb',
  'heavy-hex',
  'all',
] as const;
export type TermSet = (typeof TERM_SETS)[number];

export const PAPER_SOLVERS = ['qis', 'gd', 'am-qis', 'lbfgs-gd'] as const;
export const SOLVERS = ['auto', 'newton', ...PAPER_SOLVERS] as const;
export const ENGINES = [
  'auto',
  'exact',
  'windows',
  'sampled',
  'classical',
  'dense',
  'mpo',
  'monte-carlo',
  'spectral',
  'lanczos',
] as const;
export const ESTIMATORS = [
  'auto',
  'maximum-entropy',
  'pseudolikelihood',
  'likelihood',
  'least-squares',
] as const;
export type EstimatorName = Exclude<(typeof ESTIMATORS)[number], 'auto'>;
export type SolverName = (typeof SOLVERS)[number];
export type EngineName = Exclude<(typeof ENGINES)[number], 'auto'>;

export const latticeSchema = z.strictObject({
  shape: z.enum(LATTICE_SHAPES),
  rows: z.int().positive().optional(),
});

export const termNameSchema = z.string().trim().min(1).max(40);

/** By name: each term of that name has μ = value + a uniform draw from −disorder to disorder. */
export const parametersSchema = z.record(
  termNameSchema,
  z.strictObject({ value: z.number(), disorder: z.number().nonnegative().optional() }),
);

/** ρ ∝ exp(−β Σ μ_j H_j), each H_j a sum of Pauli strings. A sum ties them to one coefficient. */
export const pauliModelSchema = z.strictObject({
  kind: z.literal('pauli'),
  qubits: z.int().min(1).max(MAX_QUBITS),
  terms: z
    .array(
      z.strictObject({
        term: z.string(),
        /** Of its coefficient, as J or Δ. Terms of one kind may share it. */
        name: termNameSchema.optional(),
        /** The true coefficient: needed to simulate, and for a fixed term. */
        mu: z.number().optional(),
        /** Known, and so not learned. */
        fixed: z.boolean().optional(),
      }),
    )
    .min(1)
    .max(MAX_TERMS),
  /** The state is of these qubits alone. Terms name them, and `qubits` reaches past the last. */
  sites: sitesSchema,
  /** How to draw the model. */
  lattice: latticeSchema.optional(),
  /** Where the terms and their μ came from; a record only. */
  family: z.enum(FAMILIES).optional(),
  /** Draws the disorder of the `parameters`; without those, μ itself, as the paper does. */
  seed: seedSchema.optional(),
  parameters: parametersSchema.optional(),
  /** The family's terms of each kind are tied. */
  uniform: z.boolean().optional(),
});

/** Algorithms 1 and 2 in full: ρ ∝ exp(ln σ0 + Σ λ_j F_j), with λ = −βμ. */
const operatorModelSchema = z.strictObject({
  kind: z.literal('operators'),
  operators: z.array(matrixSchema.extend({ name: z.string(), mu: z.number().optional() })).min(1),
  /** σ0, of full rank; maximally mixed by default. */
  prior: matrixSchema.optional(),
});

/** A model file. Its text is kept whole, with its comments. */
const fileModelSchema = z.strictObject({
  kind: z.literal('file'),
  text: z.string(),
  /** Every parameter of the text, in its order. What is given here overrides the text. */
  parameters: z.array(
    z.strictObject({
      name: z.string(),
      value: z.number(),
      fixed: z.boolean(),
      unit: z.string().optional(),
    }),
  ),
  /** The spin of each site, so that a run can be listed without reading its text. */
  spins: z.array(z.number()),
});

export const modelSchema = z.discriminatedUnion('kind', [
  pauliModelSchema,
  operatorModelSchema,
  fileModelSchema,
]);

export const solverSchema = z.strictObject({
  name: z.enum(SOLVERS).default('auto'),
  /** Converged at this residual, max |⟨H_j⟩ − α_j| / N_j. */
  tolerance: z.number().positive().default(1e-9),
  /** Converged at this loss instead. Needs exact simulated data, where the true loss is known. */
  lossTolerance: z.number().positive().optional(),
  /** By default 2,000 for `auto` and `newton`, and 100,000 for the paper's four. */
  maxIterations: z.int().nonnegative().optional(),
  /** Barzilai–Borwein scaling, for `am-qis` and `lbfgs-gd`. */
  bb: z.boolean().default(true),
  /** Adds F_0 = I − Σ F_j, for the paper's four. */
  complete: z.boolean().default(false),
  /** η for `gd` and H0 for `lbfgs-gd` (m by default); the mixing b for `am-qis` (1). */
  stepSize: z.number().positive().optional(),
  /** Steps remembered by `am-qis` and `lbfgs-gd`. */
  history: z.int().positive().default(10),
  /** The cut-off of the pseudo-inverse in `am-qis`. */
  rcond: z.number().nonnegative().default(1e-7),
  /** κ in the penalty κ Σ σ_j² θ_j² / 2. Left out, it is chosen when needed; 0 forbids it. */
  penalty: z.number().nonnegative().optional(),
  /** μ of the learned terms at iteration 0; zero by default. */
  start: z.array(z.number()).optional(),
});

export const engineSchema = z.strictObject({
  name: z.enum(ENGINES).default('auto'),
  /** Every core by default. Results do not depend on it. */
  threads: z.int().min(1).max(256).optional(),
  /** The error in μ that an approximate engine aims for. */
  accuracy: z.number().positive().optional(),
});

const sourceSchema = z.strictObject({
  name: z.string(),
  /** The detected format, qubit order and encoding, in words. */
  format: z.string().default(''),
  notices: z.array(z.string()).default([]),
  /** The options that it was read with, as flags of the command line. */
  flags: z.string().optional(),
  /** The set that the model's terms were taken from. */
  terms: z.enum(TERM_SETS).optional(),
});

/** An experiment without its data, which can be large. */
export const setupSchema = z.strictObject({
  name: z.string().max(500).default(''),
  beta: z.number().positive('β must be greater than 0').default(1),
  model: modelSchema,
  solver: solverSchema.prefault({}),
  engine: engineSchema.prefault({}),
  /** By default, the first estimator that suits the model and the data is taken. */
  estimator: z.enum(ESTIMATORS).optional(),
  /** The number of points that likelihood and least squares start from. By default it depends on the cost of a fit. */
  starts: z.int().min(1).max(1000).optional(),
  /** Readout errors to correct for, one entry a qubit. */
  readout: z.array(readoutSchema).optional(),
  /** Fits only the significant terms of a pool: the model's, and for simulated data those of `pool` too. */
  discover: z.strictObject({ pool: z.enum(TERM_SETS).optional() }).optional(),
  /** The model's μ are known, and β is learned. `beta` is then the nominal one. */
  thermometry: z.boolean().optional(),
  /** Also computes the quantities of the whole state, or of these sites. */
  quantities: z.strictObject({ sites: sitesSchema }).optional(),
  /** Where the data came from and how they were read; a record only. */
  source: sourceSchema.optional(),
});

export const experimentSchema = z.strictObject({
  format: z.literal(EXPERIMENT_FORMAT).default(EXPERIMENT_FORMAT),
  version: z.literal(EXPERIMENT_VERSION).default(EXPERIMENT_VERSION),
  ...setupSchema.shape,
  data: dataSchema,
});

export type PauliModel = z.infer<typeof pauliModelSchema>;
export type ModelTerm = PauliModel['terms'][number];
export type NamedValues = z.infer<typeof parametersSchema>;
export type OperatorModel = z.infer<typeof operatorModelSchema>;
export type FileModel = z.infer<typeof fileModelSchema>;
export type Model = z.infer<typeof modelSchema>;
export type SolverSettings = z.infer<typeof solverSchema>;
export type EngineSettings = z.infer<typeof engineSchema>;
export type Readout = z.infer<typeof readoutSchema>;
export type Provenance = z.infer<typeof sourceSchema>;
export type Setup = z.infer<typeof setupSchema>;
export type Experiment = z.infer<typeof experimentSchema>;
export type ExperimentInput = z.input<typeof experimentSchema>;
