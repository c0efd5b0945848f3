// A magnet's bulk measurements: as a file gives them, and as they are fitted.
import { z } from 'zod';

/** `E` is the energy of a level above the ground state. */
export const CURVE_QUANTITIES = ['M', 'chi', 'chiT', 'mu_eff', 'C', 'E'] as const;
export type CurveQuantity = (typeof CURVE_QUANTITIES)[number];

/** These four say the same thing, and each follows from any other with the temperature and the field. */
export const MAGNETIC_QUANTITIES = ['M', 'chi', 'chiT', 'mu_eff'] as const;
export type MagneticQuantity = (typeof MAGNETIC_QUANTITIES)[number];

/** The columns of a file of curves that have a unit. A `moment` is an M whose default unit is emu. */
export const UNIT_ROLES = ['T', 'B', ...CURVE_QUANTITIES, 'moment'] as const;
export type UnitRole = (typeof UNIT_ROLES)[number];

/** A number in the unit of what it belongs to, or a share of that, such as "2%". */
const uncertaintySchema = z.union(
  [z.number().positive(), z.string().regex(/^(?=.*[1-9])\d*\.?\d+ ?%$/)],
  { error: 'must be a number above 0, or a share such as "2%"' },
);
export type Uncertainty = z.infer<typeof uncertaintySchema>;

export const sampleSchema = z.strictObject({
  /** In mg. */
  mass: z.number().positive().optional(),
  massError: uncertaintySchema.optional(),
  /** In g/mol. */
  molarMass: z.number().positive().optional(),
  /** In cm³/mol. It is subtracted, and so is the holder's signal in emu/Oe. */
  diamagnetism: z.number().optional(),
  holder: z.number().optional(),
});
export type SampleFacts = z.infer<typeof sampleSchema>;

const boundsSchema = z
  .tuple([z.number(), z.number()], { error: 'must be two numbers, as in [2, 300]' })
  .refine(([low, high]) => low <= high, 'the lower end must come first');

/** What is done to a file's sweeps before they are fitted. */
export const treatmentSchema = sampleSchema.extend({
  /** The sweeps to keep, numbered from 1 as `preview` lists them. */
  sweeps: z.array(z.int().positive()).min(1).optional(),
  /** In kelvin and tesla, with both ends included. */
  range: z.strictObject({ T: boundsSchema.optional(), B: boundsSchema.optional() }).optional(),
  /** Replaces the file's errors. */
  valueError: uncertaintySchema.optional(),
  /** What magnetic data are fitted as. By default a raw moment is χT against temperature, and M against field. */
  quantity: z.enum(MAGNETIC_QUANTITIES).optional(),
});
export type Treatment = z.infer<typeof treatmentSchema>;

const pointsSchema = z.strictObject({
  quantity: z.enum(CURVE_QUANTITIES),
  values: z.array(z.number()).min(1),
  /** One standard error for each value. */
  errors: z.array(z.number().positive()).optional(),
  /** In kelvin and tesla, one for each value. Where one is absent, the block's conditions give it. */
  T: z.array(z.number().positive()).optional(),
  B: z.array(z.number()).optional(),
  /** For energies: the number of each one's state. The ground state is 0, and degenerate states count apart. */
  levels: z.array(z.int().nonnegative()).optional(),
});

/** A run of points along which the temperature or the field goes one way. */
const sweepSchema = pointsSchema.extend({
  /** Of the values and their errors. It is absent for energies in the model's own unit. */
  unit: z.string().optional(),
  /** The temperature or field that a column's header names. A block's own conditions override it. */
  label: z
    .strictObject({ T: z.number().positive().optional(), B: z.number().optional() })
    .optional(),
});
export type Sweep = z.infer<typeof sweepSchema>;

/** A file of curves as it was read. Nothing is reduced yet, since a model file may know more of the sample. */
export const sweepsSchema = z.strictObject({
  kind: z.literal('sweeps'),
  sweeps: z.array(sweepSchema).min(1),
  /** What the file says of its sample. */
  sample: sampleSchema,
  /** What the user asked for when the file was read. */
  treatment: treatmentSchema,
});
export type SweepsData = z.infer<typeof sweepsSchema>;

/** One quantity for a mole of formula units, in the units of `model/units.ts`. Energies are in the model's unit. */
export const curveSchema = z.strictObject({
  kind: z.literal('curve'),
  ...pointsSchema.shape,
  /** The number of each point's sweep, where there are several. */
  sweeps: z.array(z.int()).optional(),
  /** How far each value would move if the mass were one error larger. Curves with the same `sample` move together. */
  massError: z.strictObject({ sample: z.string(), shifts: z.array(z.number()) }).optional(),
});
export type Curve = z.infer<typeof curveSchema>;

export interface Estimate {
  value: number;
  error: number;
}

/** What a file of curves shows with no model. */
export interface FirstLook {
  /** The values are molar where the sample is known, and otherwise as the file has them. */
  sweeps: (Sweep & { number: number; description: string; isMolar: boolean; isKept: boolean })[];
  /** What the file itself says of its sample. */
  sample: SampleFacts;
  /** The reduction to molar units, in sentences. */
  steps: string[];
  /** χ = C / (T − θ), fitted to the warm end of one sweep. C and μ_eff need molar units. */
  curieWeiss: {
    sweep: number;
    from: number;
    to: number;
    points: number;
    theta: Estimate;
    curieConstant: Estimate | null;
    muEff: Estimate | null;
  } | null;
  highestMoment: { value: number; unit: string; T: number | null; B: number } | null;
  /** Spins that would give that Curie constant, the simplest first. */
  candidates: { description: string; spin: number; count: number; g: number }[];
  /** Why some of this is missing, and what would give it. */
  remarks: string[];
}
