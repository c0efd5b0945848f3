import { z } from 'zod';
import { sitesSchema } from '../../src-shared/contract/data.ts';
import { planSchema } from '../../src-shared/contract/design.ts';
import {
  engineSchema,
  ESTIMATORS,
  FAMILIES,
  latticeSchema,
  parametersSchema,
  solverSchema,
  TERM_SETS,
} from '../../src-shared/contract/experiment.ts';
import type { PauliModel, Setup } from '../../src-shared/contract/experiment.ts';
import { modelOfFamily } from '../../src-shared/physics/families.ts';
import { defaultName } from './names.ts';

/** One line of the table of terms, as it was typed. */
const rowSchema = z.object({
  term: z.string(),
  name: z.string().optional(),
  mu: z.string(),
  fixed: z.boolean(),
});

/** A design while it is being edited. Unlike a setup, it may hold mistakes. */
export const draftSchema = z.object({
  name: z.string(),
  qubits: z.int(),
  /** Of a subsystem of measured data. */
  sites: sitesSchema,
  lattice: latticeSchema,
  /** Set while the terms are still the family's own. */
  family: z.enum(FAMILIES).nullable(),
  seed: z.int(),
  /** The coefficients are still those of the seed, or of the named values and the seed. */
  drawn: z.boolean(),
  parameters: parametersSchema.optional(),
  uniform: z.boolean().optional(),
  /** What to find, if not μ. */
  goal: z.enum(['discover', 'thermometry']).optional(),
  pool: z.enum(TERM_SETS).optional(),
  estimator: z.enum(ESTIMATORS).optional(),
  rows: z.array(rowSchema),
  beta: z.number(),
  ...planSchema.shape,
  options: solverSchema,
  engine: engineSchema,
  readout: z.string(),
});

export type Row = z.infer<typeof rowSchema>;
export type Draft = z.infer<typeof draftSchema>;

export function modelFields({
  qubits,
  sites,
  lattice,
  family,
  seed,
  parameters,
  uniform,
  terms,
}: PauliModel): Omit<
  Draft,
  'name' | 'beta' | 'solvers' | 'options' | 'engine' | 'targets' | 'readout'
> {
  return {
    qubits,
    sites,
    lattice: lattice ?? { shape: 'chain' },
    family: family ?? null,
    seed: seed ?? 0,
    drawn: seed !== undefined || !!parameters,
    parameters,
    uniform,
    rows: terms.map(({ term, name, mu, fixed = false }) => ({
      term,
      ...(name && { name }),
      mu: mu === undefined ? '' : String(mu),
      fixed,
    })),
  };
}

export const FIRST_DRAFT: Draft = {
  ...modelFields(modelOfFamily({ family: 'tfim', qubits: 6, parameters: {} })),
  goal: undefined,
  pool: undefined,
  estimator: undefined,
  name: '',
  beta: 1,
  solvers: ['auto'],
  options: solverSchema.parse({}),
  engine: engineSchema.parse({}),
  targets: { kind: 'simulated' },
  readout: '',
};

export function draftOf(
  { name, beta, model, solver, engine, readout, discover, thermometry, estimator }: Setup,
  targets: Draft['targets'],
): Draft {
  if (model.kind !== 'pauli')
    throw new Error('The designer takes Pauli terms, and this has general operators.');
  const rates = readout?.map(({ zeroAsOne, oneAsZero }) => `${zeroAsOne}:${oneAsZero}`) ?? [];
  const fields = modelFields(model);
  return {
    ...fields,
    name: name === defaultName(fields) ? '' : name,
    beta,
    goal: discover ? 'discover' : thermometry ? 'thermometry' : undefined,
    pool: discover?.pool,
    estimator,
    solvers: [solver.name],
    options: { ...solver, start: undefined },
    engine,
    targets,
    readout: rates.join(', '),
  };
}
