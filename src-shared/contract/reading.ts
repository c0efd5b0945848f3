import { z } from 'zod';
import { MAX_QUBITS } from '../physics/limits.ts';
import { type FirstLook, type SweepsData, treatmentSchema, UNIT_ROLES } from './curves.ts';
import {
  type Conditions,
  type Data,
  type Ket,
  type MeasuredData,
  type SimulatedData,
  sitesSchema,
} from './data.ts';
import type { Experiment, OperatorModel, PauliModel } from './experiment.ts';
import type { BlockResult } from './physics.ts';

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
  'exposure',
  'state',
  'imaginary',
  ...UNIT_ROLES,
  'level',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** The recognisers, in the order that they are tried. */
export const FORMAT_NAMES = [
  'experiment',
  'curves',
  'spikes',
  'qiskit-experiments',
  'qiskit-runtime',
  'braket',
  'dimod',
  'pytket',
  'azure',
  'ionq',
  'ising',
  'qubo',
  'kwiat',
  'huang',
  'letter-case',
  'shadow-codes',
  'operators',
  'pennylane',
  'ace',
  'correlations',
  'state',
  'samples',
  'hamiltonian',
  'table',
  'counts',
] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** Outcomes as one whole number a shot, or eight to a byte as `numpy.packbits` and a `BitArray` have them. */
export const PACKINGS = ['integers', 'numpy', 'qiskit'] as const;
export const MAPPING_FORMAT = 'gibbs-lab-mapping';

export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** It came with a folder or an archive, so it may be no data at all. */
  incidental?: boolean;
}

/** What the user may settle when a file does not. Saved, it is a mapping for the next file. */
export const readOptionsSchema = z.strictObject({
  format: z.enum(FORMAT_NAMES).optional(),
  /** The path of the one sheet, variable or record to read. */
  part: z.string().optional(),
  /** Where qubit 0 stands in labels and bit strings. */
  qubitOrder: z.enum(['left', 'right']).optional(),
  /** For each role a header, a column's number from 1, or a path; null leaves the role unused. */
  columns: z.partialRecord(z.enum(COLUMN_ROLES), z.string().nullable()).optional(),
  /** Keeps the rows whose column holds this text. */
  where: z.strictObject({ column: z.string(), equals: z.string() }).optional(),
  /** For each qubit, the bit that holds it, counted from the side of qubit 0. */
  bits: z.array(z.int().nonnegative()).optional(),
  /** The qubits to keep, by their numbers in the file. */
  sites: sitesSchema,
  /** Whether an array has a row for each qubit, in place of one for each shot. */
  transpose: z.boolean().optional(),
  /** The axis of an array that runs over the qubits, from 0. Of several axes, the last runs fastest. */
  siteAxis: z.union([z.int().nonnegative(), z.array(z.int().nonnegative()).min(1)]).optional(),
  /** Whether a first row such as `0,1`, which could be a shot, only numbers the columns. */
  header: z.boolean().optional(),
  /** Leaves out the rows in which an entry is missing. */
  missing: z.enum(['drop']).optional(),
  /** The width of the bins that turn spike times into samples, in the unit of the times. */
  bin: z.number().positive().optional(),
  /** `names`, `product`, letters such as `XZ,ZZ`, or the name of one of the files. */
  bases: z.string().optional(),
  /** Where qubit 0 stands in bases, if not where it stands in outcomes. */
  basisOrder: z.enum(['left', 'right']).optional(),
  /** The letters that 0, 1, 2 and so on stand for in an array of bases. */
  basisCodes: z
    .string()
    .regex(/^[XYZI]{2,4}$/, 'must be letters such as ZXY')
    .optional(),
  unpack: z.enum(PACKINGS).optional(),
  /** The bits in an outcome that is packed, or written as a number. */
  width: z.int().min(1).max(MAX_QUBITS).optional(),
  /** The shots behind each set of frequencies, or each value without an error. */
  shotsEach: z.number().min(1).optional(),
  /** Keeps so many consecutive shots together, so that errors allow for correlations in time. */
  block: z.int().positive().optional(),
  /** Swaps which outcome means eigenvalue +1. */
  flipOutcomes: z.boolean().optional(),
  /** Takes the couplings and fields of an Ising model to stand in H with a minus sign. */
  flipSign: z.boolean().optional(),
  /** Swaps the circular polarisations R and L. */
  flipCircular: z.boolean().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  /** A text encoding's WHATWG label. */
  textEncoding: z.string().optional(),
  /** For curves: each role's unit, where the header gives none. */
  units: z.partialRecord(z.enum(UNIT_ROLES), z.string()).optional(),
  /** For several columns of one quantity: the temperature in kelvin, or the field in tesla, of each. */
  temperatures: z.array(z.number().positive()).optional(),
  fields: z.array(z.number()).optional(),
  ...treatmentSchema.shape,
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

export const savedMappingSchema = z.strictObject({
  format: z.literal(MAPPING_FORMAT),
  version: z.literal(1),
  options: readOptionsSchema,
});
export type SavedMapping = z.infer<typeof savedMappingSchema>;

export interface ReadRequest {
  files: InputFile[];
  options: ReadOptions;
  /** What the files are wanted for, if not as measurements. A state may then also be a ket. */
  purpose?: 'terms' | 'hamiltonian' | 'state';
  /** Set where the user cannot give options for these files, so that advice could not be followed. */
  withoutAdvice?: boolean;
}

/** One thing in a file. */
export interface PartListing {
  path: string;
  /** Its kind and shape, in words. */
  holds: string;
  /** How many listed parts it lies within. */
  depth: number;
  /** Whether it can take a role, as a record of other parts cannot. */
  assignable: boolean;
  role?: ColumnRole;
}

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
  /** Of a table: its headers, the one taken for each role, and the roles that a user can give. */
  columns: {
    headers: string[];
    roles: Partial<Record<ColumnRole, string>>;
    assignable: ColumnRole[];
  } | null;
  /** Of anything that has named parts. */
  contents: PartListing[];
  /** The first rows as understood, and how many follow: null if they were not counted. */
  sample: { headers: string[]; rows: string[][]; omitted: number | null };
  notices: string[];
  /** Of a magnet's curves. */
  firstLook?: FirstLook;
}

export type FileContent =
  | { kind: 'data'; data: MeasuredData }
  | { kind: 'curves'; data: SweepsData }
  | { kind: 'hamiltonian'; model: PauliModel }
  | Ket
  | { kind: 'operators'; model: OperatorModel; data: MeasuredData }
  | { kind: 'experiment'; experiment: Experiment };

/** A way to read files that were refused. It has been tried on them, and it reads them. */
export interface Advice {
  /** All the options to read with, including those that the user had given already. */
  options: ReadOptions;
  /** The arguments to add to the command that was refused. */
  flags: string[];
  /** What the files then hold, as in "120 shots in 3 bases on 1 qubit". */
  gives: string;
  /** What must be true of the files for this reading to be right, as in "each row is one shot". */
  assumes: string | null;
}

/** A refusal keeps what was understood, so that the user can settle the rest in the preview. */
export type Reading =
  | { ok: true; content: FileContent; preview: Preview }
  | { ok: false; problem: string; advice: Advice[]; preview: Preview | null };

export interface DataSummary {
  kind: Data['kind'];
  qubits: number | null;
  /** Their names, where those are not 0, 1, 2 and so on. */
  sites?: number[];
  /** Values in a table, or bases in counts. */
  rows: number | null;
  shots: number | null;
  block?: number;
  /** Of simulated shots. */
  seed?: number;
  bases?: SimulatedData['bases'];
  hasErrors: boolean;
  /** Of a file of curves: each sweep's quantity and its number of points. */
  sweeps?: Pick<BlockResult, 'quantity' | 'points'>[];
  /** Each block, with the conditions of the state that stands for it, and its own field even where that state has none. */
  blocks?: (Pick<BlockResult, 'file' | 'quantity' | 'points'> & {
    conditions: Conditions;
    field?: string;
  })[];
}
