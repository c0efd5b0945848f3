import { z } from 'zod';
import { MAX_DIMENSION, MAX_QUBITS } from '../physics/limits.ts';
import { curveSchema, type SweepsData, sweepsSchema } from './curves.ts';

export const seedSchema = z.int().min(0).max(0xffffffff);

/** Where only some qubits are kept: their numbers in the lab's file. */
export const sitesSchema = z
  .array(
    z
      .int()
      .min(0)
      .max(MAX_QUBITS - 1),
  )
  .min(1)
  .refine((sites) => sites.every((site, k) => k === 0 || site > sites[k - 1]), 'sites must ascend')
  .optional();

const rowsSchema = z.array(z.array(z.number())).min(1).max(MAX_DIMENSION);

/** A square complex matrix, row by row. Qubit 0 is the leftmost tensor factor. */
export const matrixSchema = z.strictObject({ re: rowsSchema, im: rowsSchema.optional() });
export type MatrixData = z.infer<typeof matrixSchema>;

/** Targets computed from the model's own μ: exact, or estimated from simulated shots. */
const simulatedSchema = z.strictObject({
  kind: z.literal('simulated'),
  /** In all, shared evenly among bases chosen for the model. */
  shots: z.int().positive().optional(),
  seed: seedSchema.optional(),
  /** Each shot in a Pauli basis of its own, in place of those. */
  bases: z.literal('random').optional(),
});

/** Measured expectation values. Those outside the model serve to test it. */
const valuesSchema = z.strictObject({
  kind: z.literal('values'),
  /** Given where labels such as `XZI` name more qubits than the terms act on. */
  qubits: z.int().min(1).max(MAX_QUBITS).optional(),
  values: z
    .array(
      z.strictObject({
        /** A sum of Pauli strings, or the name of one of the model's operators. */
        term: z.string(),
        value: z.number(),
        /** One standard error. */
        error: z.number().nonnegative().optional(),
        /** The value before a correction that the lab had already applied. */
        raw: z.number().optional(),
      }),
    )
    .min(1),
  /** Of the values, in their order, where they are known to be correlated. */
  covariance: z.array(z.array(z.number())).optional(),
  /** Set where all are means over the same shots, so many of them. Their covariance is then the model's own. */
  shots: z.number().positive().optional(),
  sites: sitesSchema,
});

/** Character k belongs to qubit k, or to the k-th of the sites; bit 0 is eigenvalue +1. */
const outcomesSchema = z.strictObject({
  outcomes: z.array(z.string().regex(/^[01]+$/)),
  /** One for each outcome. Mitigated counts may be fractional or negative. */
  counts: z.array(z.number()),
});

/** Shots, counted by basis and outcome. `I` in a basis marks a qubit that was not measured. */
const countsSchema = z.strictObject({
  kind: z.literal('counts'),
  qubits: z.int().min(1).max(MAX_QUBITS),
  settings: z
    .array(z.strictObject({ basis: z.string().regex(/^[XYZI]+$/), ...outcomesSchema.shape }))
    .min(1),
  /** Set where each setting is a block of this many consecutive shots, which may be correlated within it. */
  block: z.int().positive().optional(),
  sites: sitesSchema,
});

/** Shots in any product basis: each qubit is measured along its own unit vector (x, y, z). */
const blochCountsSchema = countsSchema.omit({ block: true }).extend({
  kind: z.literal('bloch-counts'),
  settings: z
    .array(
      z.strictObject({ axes: z.array(z.array(z.number()).length(3)), ...outcomesSchema.shape }),
    )
    .min(1),
});

/** A density matrix: the paper's ρ0. */
const stateSchema = matrixSchema.extend({ kind: z.literal('state'), sites: sitesSchema });

/** A pure state's amplitudes. Qubit 0 is the highest bit of their index. */
const ketSchema = z.strictObject({
  kind: z.literal('ket'),
  re: z.array(z.number()).min(2),
  im: z.array(z.number()).optional(),
});

/** What a fidelity is to: a name such as `ghz` or `0101`, a ket, a density matrix, or its Pauli values. */
export const targetStateSchema = z.union([z.string(), ketSchema, stateSchema, valuesSchema]);
export type TargetState = z.infer<typeof targetStateSchema>;
export type Ket = z.infer<typeof ketSchema>;

export const directionSchema = z.union([
  z.enum(['powder', 'x', 'y', 'z']),
  z
    .array(z.number())
    .length(3)
    .refine((vector) => vector.some((part) => part !== 0), 'a direction cannot be zero'),
]);

/** What a measurement was made under. Each text is a formula in the model's parameters. */
export const conditionsSchema = z.strictObject({
  temperature: z.string().optional(),
  field: z.string().optional(),
  /** Of the field. The default is a powder. */
  direction: directionSchema.optional(),
  /** Values for the names that differ between blocks. */
  set: z.record(z.string(), z.string()).optional(),
});

/** The chance of reading 1 from a true 0, and 0 from a true 1. */
export const readoutSchema = z.strictObject({
  zeroAsOne: z.number().min(0).max(1),
  oneAsZero: z.number().min(0).max(1),
});

const qubitDataSchemas = [valuesSchema, countsSchema, blochCountsSchema, stateSchema] as const;

const blockSchema = conditionsSchema.extend({
  file: z.string(),
  data: z.discriminatedUnion('kind', [...qubitDataSchemas, curveSchema]),
  readout: z.array(readoutSchema).optional(),
});

/** The data of a model file: several measurements, each under its own conditions. */
const blocksSchema = z.strictObject({
  kind: z.literal('blocks'),
  blocks: z.array(blockSchema).min(1),
});

export const dataSchema = z.discriminatedUnion('kind', [
  simulatedSchema,
  ...qubitDataSchemas,
  blocksSchema,
  sweepsSchema,
]);

export type Data = z.infer<typeof dataSchema>;
export type Direction = z.infer<typeof directionSchema>;
export type Conditions = z.infer<typeof conditionsSchema>;
export type DataBlock = z.infer<typeof blockSchema>;
export type BlocksData = z.infer<typeof blocksSchema>;
export type SimulatedData = z.infer<typeof simulatedSchema>;
export type ValuesData = z.infer<typeof valuesSchema>;
export type CountsData = z.infer<typeof countsSchema>;
export type BlochCountsData = z.infer<typeof blochCountsSchema>;
export type Outcomes = z.infer<typeof outcomesSchema>;
export type StateData = z.infer<typeof stateSchema>;
/** What one file can say of some qubits, or of general operators. */
export type MeasuredData = Exclude<Data, SimulatedData | BlocksData | SweepsData>;
