import { z } from 'zod';
import type { MeasuredData } from './data.ts';
import type { Experiment, OperatorModel, PauliModel } from './experiment.ts';

export const COLUMN_ROLES = [
  'term',
  'value',
  'error',
  'shots',
  'raw',
  'mu',
  'basis',
  'bits',
  'count',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** What the user may settle when a file does not. */
export const readOptionsSchema = z.strictObject({
  /** Where qubit 0 stands in labels and bit strings. */
  qubitOrder: z.enum(['left', 'right']).optional(),
  /** A column's header, or its number from 1, for each role; null leaves the role unused. */
  columns: z.partialRecord(z.enum(COLUMN_ROLES), z.string().nullable()).optional(),
  /** Keeps the rows whose column holds this text. */
  where: z.strictObject({ column: z.string(), equals: z.string() }).optional(),
  /** For each qubit, the bit that holds it, counted from the side of qubit 0. */
  bits: z.array(z.int().nonnegative()).optional(),
  /** Swaps which outcome means eigenvalue +1. */
  flipOutcomes: z.boolean().optional(),
  /** Swaps the circular polarisations R and L. */
  flipCircular: z.boolean().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  /** A text encoding's WHATWG label. */
  textEncoding: z.string().optional(),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** How a file was understood, small enough to show whatever the file's size. */
export interface Preview {
  /** The detected format, in words. */
  format: string;
  textEncoding: string | null;
  /** Null where terms carry their own indices. */
  qubitOrder: 'left' | 'right' | null;
  /** How outcomes map to eigenvalues, in words. */
  outcomeEncoding: string | null;
  /** The options that make a difference for this file. */
  options: (keyof ReadOptions)[];
  /** Of a table: its headers, and the one taken for each role. */
  columns: { headers: string[]; roles: Partial<Record<ColumnRole, string>> } | null;
  /** The first rows as understood. */
  sample: { headers: string[]; rows: string[][] };
  notices: string[];
}

export type FileContent =
  | { kind: 'data'; data: MeasuredData }
  | { kind: 'hamiltonian'; model: PauliModel }
  | { kind: 'operators'; model: OperatorModel; data: MeasuredData }
  | { kind: 'experiment'; experiment: Experiment };

/** A refusal keeps what was understood, so that the user can settle the rest in the preview. */
export type Reading =
  | { ok: true; content: FileContent; preview: Preview }
  | { ok: false; problem: string; preview: Preview | null };

export const TERM_SETS = ['1-local', '2-local', 'chain', 'ring', 'all'] as const;
export type TermSet = (typeof TERM_SETS)[number];

export interface DataSummary {
  kind: MeasuredData['kind'] | 'simulated';
  qubits: number | null;
  /** Values in a table, or bases in counts. */
  rows: number | null;
  shots: number | null;
  /** Of simulated shots. */
  seed?: number;
  hasErrors: boolean;
}
