import { scale } from '../../../src-shared/algebra/vector.ts';
import type { Data } from '../../../src-shared/contract/data.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { lineOf, MAX_WINDOW_REACH } from '../../../src-shared/physics/engine-choice.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import { inModelTerms } from '../../../src-shared/statistics/dependence.ts';
import { varianceOf } from '../../../src-shared/statistics/covariance.ts';
import { penaltyWeights } from '../../../src-shared/statistics/penalty.ts';
import { curvatureAt, softened, unboundedTerms } from '../fit/curvature.ts';
import { sensitivity } from '../fit/sensitivity.ts';
import { makeTargets } from '../fit/targets.ts';
import { forward } from '../model/forward.ts';
import { prepare } from '../model/prepare.ts';
import { thetaOf } from '../model/subject.ts';
import type { Job } from './job.ts';

const withoutRounding = (error: number): number => (error < 1e-12 ? 0 : error);

/** Each error holds the data's noise and, from an approximate engine, the engine's own. */
export const predict: Job<'predict'> = async (
  { setup, mu, observables, data: json, penalty },
  workbench,
) => {
  const subject = prepare(setup, workbench);
  if (!subject.pauli)
    throw new InputError('observables are Pauli strings, so they need a model of qubits');
  const { system } = subject.pauli;
  const terms = observables.map((text) => {
    const term = parseTerm(text);
    if (qubitsSpanned([term]) > system.qubits) {
      throw new InputError(`${quote(text)} acts outside this run's ${system.qubits} qubits`);
    }
    const { reach } = lineOf([...system.terms, term], system.qubits);
    if (subject.backend.name === 'windows' && reach > MAX_WINDOW_REACH) {
      throw new InputError(
        `${quote(text)} spans more than the ${MAX_WINDOW_REACH} sites that windows can hold`,
      );
    }
    return term;
  });
  const theta = thetaOf(subject, mu);
  const { values, errors, engine, backend } = await forward(subject, theta, terms);
  const data = JSON.parse(json) as Data;
  const covariance =
    data.kind === 'simulated' && !data.shots ? null : (await makeTargets(subject, data)).covariance;
  const ridge =
    covariance && penalty > 0 ? scale(penalty, penaltyWeights(covariance.variances)) : null;
  const free = covariance && (await curvatureAt(subject, subject.engine(backend), theta, ridge));
  const curvature =
    free && softened(free, await unboundedTerms(free, subject, subject.engine(backend)), subject);

  const predictions = [];
  for (const [o, observable] of observables.entries()) {
    // Without a penalty, a combination of the model's own terms follows its data exactly.
    const direct = ridge ? null : inModelTerms(system, terms[o]);
    const slopes =
      direct ?? (curvature && (await sensitivity(engine, theta, curvature, terms.length, o)));
    const statistical =
      covariance && slopes && withoutRounding(Math.sqrt(varianceOf(covariance, slopes)));
    const own = errors && errors[theta.length + o];
    const error =
      statistical === null && own === null ? null : Math.hypot(statistical ?? 0, own ?? 0);
    predictions.push({ observable, value: values[theta.length + o], error });
  }
  return predictions;
};
