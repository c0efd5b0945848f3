import type { Prediction } from '../../../src-shared/contract/result.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { parseObservable } from '../../../src-shared/physics/parse-term.ts';
import { qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { FINE_HESSIAN } from '../../numerics/evaluator.ts';
import { inModelTerms } from '../../data/statistics/dependence.ts';
import { expectAccurately } from '../../model/refinement.ts';
import type { Job } from '../../numerics/workbench.ts';
import { reopen, withErrors } from './reopen.ts';

/** Errors below this are rounding. */
const NEGLIGIBLE = 1e-12;

/** Each error holds the data's noise, any penalty's bias, and the engine's errors in θ and in the value. */
export const predict: Job<'predict'> = async (input, workbench) => {
  const { observables, penalty } = input;
  const state = await reopen(input, workbench);
  const { gibbs: model, theta } = state;
  const { system } = model;
  if (!system)
    throw new InputError('observables are Pauli strings, so they need a model of qubits');

  const terms = observables.map((text) => {
    const term = parseLocalTerm(text, model.sites, parseObservable);
    if (qubitsSpanned([term]) > system.qubits)
      throw new InputError(`${quote(text)} acts outside this run's ${system.qubits} qubits`);
    return term;
  });
  const first = await model.engine('prediction', terms);
  terms.forEach((term, o) => {
    const refusal = first.refusal(term);
    if (refusal)
      throw new InputError(`this run's engine cannot predict ${quote(observables[o])}: ${refusal}`);
  });
  const { values, errors, engine } = await expectAccurately(model, 'prediction', theta, terms);
  const lost = errors.findIndex((error) => !Number.isFinite(error));
  if (lost >= 0)
    throw new InputError(
      `this run's engine cannot predict ${quote(observables[lost])}: with ${engine.detail}, its error is unknown`,
    );

  const { parameters, sensitivity: solve, reason } = await withErrors(state, engine, input);
  if (!parameters || !solve)
    return observables.map((observable, o) => ({
      observable,
      value: values[o],
      error: null,
      reason,
    }));
  const gradients = await engine.covariances(theta, terms, FINE_HESSIAN);
  const predictions: Prediction[] = [];
  for (const [o, observable] of observables.entries()) {
    // Without a penalty, a combination of the model's own terms follows its data exactly.
    const sensitivity = (!penalty && inModelTerms(system, terms[o])) || (await solve(gradients[o]));
    const error = Math.sqrt(parameters.variance(gradients[o], sensitivity) + errors[o] ** 2);
    predictions.push({ observable, value: values[o], error: error < NEGLIGIBLE ? 0 : error });
  }
  return predictions;
};
