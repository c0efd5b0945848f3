import { z } from 'zod';

const number = z.number();
const text = z.string();
const terms = z.array(text);
const pulls = z.array(z.object({ term: text, pull: number }));

const coded = <Code extends string, Shape extends z.ZodRawShape>(
  code: Code,
  shape: Shape,
): z.ZodObject<{ code: z.ZodLiteral<Code> } & Shape> =>
  z.object({ code: z.literal(code), ...shape });

/** Proof that no state gives the data: Σ weight·term has a measured mean above its spectrum. */
export const violationSchema = z.object({
  terms: z.array(z.object({ term: text, weight: number })),
  measuredMean: number,
  /** No eigenvalue exceeds this. */
  upperBound: number,
});
export type PositivityViolation = z.infer<typeof violationSchema>;

/** A code with its data. `runs/warning-text.ts` words it, with the names of a host's own controls. */
export const warningSchema = z.discriminatedUnion('code', [
  // Of the data.
  coded('positivity-violation', violationSchema.shape),
  coded('systematic-error', { leastChiSquared: number, values: number }),
  coded('missing-errors', {}),
  coded('fewer-qubits', { data: number, model: number }),
  coded('correlations-dropped', { maxStrings: number }),
  coded('negative-counts', {}),
  coded('covariance-rounded', { share: number }),
  coded('state-rounded', { eigenvalue: number }),
  coded('independent-shots', { maxQubits: number }),
  coded('values-left-out', { file: text, count: number }),
  coded('errors-widened', { factor: number }),
  coded('serial-correlation', { correlation: number, factor: number }),
  // Of the model.
  coded('unmeasured-terms', { terms }),
  coded('not-fixed', { names: terms, fixed: text.nullable() }),
  coded('sign-not-fixed', { names: terms }),
  coded('several-minima', { count: number }),
  coded('crystal-field-not-fixed', { names: terms }),
  coded('missing-terms', { pulls }),
  coded('missed-values', { pulls }),
  coded('not-thermal', { pulls }),
  coded('too-cold', {}),
  coded('few-shots', {}),
  coded('selected-terms', { significant: z.boolean() }),
  coded('discovery-stopped', { cause: z.enum(['fit', 'steps']) }),
  coded('inseparable', { terms }),
  coded('operators-rescaled', { shifted: number, divisor: number }),
  // Of the fit.
  coded('open-interval', { name: text, low: number.nullable(), high: number.nullable() }),
  coded('at-bound', { names: terms }),
  coded('profiled', { names: terms }),
  coded('intervals-unchecked', { names: terms }),
  coded('penalty-bias', { terms }),
  coded('skewed-errors', { terms }),
  coded('unbounded', { terms }),
  coded('loose-tolerance', { shift: number }),
  coded('solver-replaced', { solver: text }),
  coded('approximate-error-bars', {
    method: z.enum(['sketch', 'clusters', 'samples', 'groups', 'pseudolikelihood']),
    relativeError: number,
  }),
  coded('no-hessian', {}),
  coded('pseudolikelihood', {}),
  coded('independent-rows', {}),
  // Of the engine.
  coded('accuracy-not-met', { engine: text, error: number.nullable() }),
  coded('inexact-values', { engine: text, error: number.nullable() }),
  coded('no-solution-on-engine', { engine: text }),
  coded('curve-not-converged', { quantity: text, share: number }),
  coded('sampled-spectrum', {}),
  coded('winding', {}),
  coded('slow-mixing', { engine: text }),
  coded('worker-failed', { cause: text, threads: number }),
  // Of the analysis of convergence.
  coded('idle-directions', {}),
  coded('approximate-hessian', { engine: text }),
]);
export type Warning = z.infer<typeof warningSchema>;

/** Released scripts read `warnings`. Hosts word `warningCodes`, which runs of format 1 lack. */
export interface Warned {
  warnings: string[];
  warningCodes?: Warning[];
}
