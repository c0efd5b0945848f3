import { z } from 'zod';
import { MAX_DIMENSION, MAX_QUBITS } from '../physics/limits.ts';

export const seedSchema = z.int().min(0).max(0xffffffff);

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
});

/** Shots, counted by basis and outcome. Character k belongs to qubit k; bit 0 is eigenvalue +1. */
const countsSchema = z.strictObject({
  kind: z.literal('counts'),
  qubits: z.int().min(1).max(MAX_QUBITS),
  settings: z
    .array(
      z.strictObject({
        /** `I` marks a qubit that was not measured. */
        basis: z.string().regex(/^[XYZI]+$/),
        outcomes: z.array(z.string().regex(/^[01]+$/)),
        /** One for each outcome. Mitigated counts may be fractional or negative. */
        counts: z.array(z.number()),
      }),
    )
    .min(1),
});

/** A density matrix: the paper's ρ0. */
const stateSchema = matrixSchema.extend({ kind: z.literal('state') });

export const dataSchema = z.discriminatedUnion('kind', [
  simulatedSchema,
  valuesSchema,
  countsSchema,
  stateSchema,
]);

export type Data = z.infer<typeof dataSchema>;
export type SimulatedData = z.infer<typeof simulatedSchema>;
export type ValuesData = z.infer<typeof valuesSchema>;
export type CountsData = z.infer<typeof countsSchema>;
export type StateData = z.infer<typeof stateSchema>;
export type MeasuredData = Exclude<Data, SimulatedData>;
