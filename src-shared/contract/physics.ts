// What a fit says of the system, beyond its coefficients.

import { z } from 'zod';
import { curveSchema } from './curves.ts';
import { conditionsSchema, sitesSchema, targetStateSchema } from './data.ts';

const number = z.number();
const maybe = number.nullable();
const pullSchema = z.object({ term: z.string(), pull: number });

/** The test of a model on its held-out strings. */
export const goodnessSchema = z.object({
  /** The sum of squared pulls, scaled with `dof` for their correlations. */
  chi2: number,
  /** As many as the strings, if their pulls are independent. */
  dof: z.int(),
  /** The chance of so poor a fit, by χ² or by the largest pull, if the model is right. */
  p: number,
});
export type Goodness = z.infer<typeof goodnessSchema>;

/** How well a fit matches one block of data. */
export const blockResultSchema = z.object({
  file: z.string(),
  /** A curve's quantity, or else `shots`, `values` or `state`. */
  quantity: z.string(),
  points: number,
  /** The root mean square of the residuals, in the unit of the quantity. It is null for a run with no fit. */
  rms: maybe,
  /** For a curve: its points, and the fitted value at each. */
  curve: curveSchema.extend({ fitted: z.array(number) }).optional(),
});
export type BlockResult = z.infer<typeof blockResultSchema>;

/** A local minimum: each free parameter's value there, and how far its deviance lies above the reported one's. */
export const minimumSchema = z.object({ values: z.record(z.string(), number), excess: number });
export type MinimumResult = z.infer<typeof minimumSchema>;

export const serialCorrelationSchema = z.object({
  /** The estimated correlation between neighbouring residuals of a sweep. */
  correlation: number,
  /** Each free parameter's error, with that correlation allowed for. */
  errors: z.array(maybe),
  /** The 95% intervals that go with those errors. They are given where the correlation is evident, and are then the ones to quote. */
  intervals: z.array(z.object({ low: maybe, high: maybe })).optional(),
});
export type SerialCorrelation = z.infer<typeof serialCorrelationSchema>;

export const discoverySchema = z.object({
  /** The number of terms to choose from. */
  pool: z.int(),
  /** The pull, in σ, that a term must pass. */
  threshold: number,
  path: z.array(
    z.object({ added: z.array(pullSchema), dropped: z.array(pullSchema), terms: z.int() }),
  ),
  strongestLeftOut: pullSchema.nullable(),
});
export type Discovery = z.infer<typeof discoverySchema>;

/** `betaError` holds the engine's error too. Where the state is too cold to tell, β is only a lower bound in size. */
export const thermometrySchema = z.object({
  beta: number,
  betaError: maybe,
  engineError: maybe,
  unbounded: z.boolean(),
  /** Where the energy cannot be told from the ground state's: the least |β|, at 95% and with its sign. `betaError` is then null. */
  bound: number.optional(),
});
export type Thermometry = z.infer<typeof thermometrySchema>;

/** `error` is one standard error. `bias` is what noise had added to the value, and has been taken off. */
const quantitySchema = z.object({ value: number, error: maybe, bias: number.optional() });
export type Quantity = z.infer<typeof quantitySchema>;

/** One level of a magnet in zero field. */
export const energyLevelSchema = z.object({
  /** Above the ground state, in the model's unit. */
  energy: quantitySchema,
  states: z.int(),
  /** The S for which S(S + 1) is the mean of the total spin's square. It is null for a single ion. */
  spin: quantitySchema.nullable(),
  /** The weight of each size |m| of the total Sz, the largest first. It is empty for an isotropic model. */
  composition: z.array(quantitySchema.extend({ m: number })),
  /** A doublet's principal g values, ascending. Of two close singlets that act as a doublet, the lower has them. */
  g: z.array(quantitySchema).nullable(),
});
export type EnergyLevel = z.infer<typeof energyLevelSchema>;

const sites = z.array(z.int());

/** Entropies are in nats. One that is null does not apply, or has its reason in `omitted`. */
export const quantitiesSchema = z.object({
  /** Null for general operators. */
  sites: sites.nullable(),
  entropy: quantitySchema.nullable(),
  /** Of the strings that lie within the sites. */
  energy: quantitySchema.nullable(),
  purity: quantitySchema.nullable(),
  renyi2: quantitySchema.nullable(),
  mutualInformation: quantitySchema.extend({ between: z.array(sites) }).nullable(),
  concurrence: quantitySchema.nullable(),
  /** ⟨ψ|ρ|ψ⟩, or for a mixed target the square of Uhlmann's. */
  fidelity: quantitySchema.nullable(),
  /** The largest eigenvalues of the state, descending. */
  spectrum: z.array(quantitySchema).nullable(),
  /** From the data, with no model. */
  direct: z.object({ purity: quantitySchema, renyi2: quantitySchema.nullable() }).nullable(),
  omitted: z.array(
    z.object({ name: z.string(), reason: z.string(), costly: z.boolean().optional() }),
  ),
  notes: z.array(z.string()),
});
export type Quantities = z.infer<typeof quantitiesSchema>;

/** For a run of a model file, which state is meant. By default it is the first block's, or a curve's coldest. */
export const stateRequestSchema = z.strictObject({
  /** Counted from 1. */
  block: z.int().positive().optional(),
  /** These replace the block's own. */
  conditions: conditionsSchema.optional(),
});
export type StateRequest = z.infer<typeof stateRequestSchema>;

export const quantitiesRequestSchema = z.strictObject({
  /** All by default. */
  sites: sitesSchema,
  /** The other side of the mutual information; by default the rest, or of the whole state its halves. */
  partner: sitesSchema,
  fidelity: targetStateSchema.optional(),
  ...stateRequestSchema.shape,
  /** Also what would take long. */
  thorough: z.boolean().optional(),
});
export type QuantitiesRequest = z.infer<typeof quantitiesRequestSchema>;

/** Whether the terms that one run has beyond another's are needed. `reason` says why there is no test. */
export type NestedTest =
  | (Goodness & { smaller: number; larger: number; extraTerms: number; justified: boolean })
  | { reason: string };
