import { InputError } from '../../../src-shared/input-error.ts';
import { FINE_HESSIAN } from '../../../src-shared/solvers/engine.ts';
import { canComplete, probabilities } from '../../../src-shared/solvers/paper-form.ts';
import { convergenceRates } from '../../../src-shared/solvers/rates.ts';
import { forward } from '../model/forward.ts';
import { prepare } from '../model/prepare.ts';
import { thetaOf } from '../model/subject.ts';
import type { Job } from './job.ts';

const MOST_TERMS = 1000;
/** Rough seconds for the Hessian. */
const AFFORDABLE = 1800;

export const analyze: Job<'analyze'> = async ({ setup, mu }, workbench) => {
  const subject = prepare(setup, workbench);
  const m = subject.learned.length;
  if (m > MOST_TERMS)
    throw new InputError(`the analysis takes up to ${MOST_TERMS} terms, and this run has ${m}`);
  if (subject.engine(subject.backend).cost.hessian > AFFORDABLE) {
    throw new InputError('the Hessian of this model would take hours; analyze it on fewer qubits');
  }
  workbench.reporter.begin('Computing the Hessian');
  const theta = thetaOf(subject, mu);
  const { engine, values } = await forward(subject, theta);
  const { effects } = subject.scales;
  const hessian = (await engine.hessian(theta, FINE_HESSIAN))
    .toRows()
    .map((row, i) => row.map((entry, j) => entry / (effects.divisors[i] * effects.divisors[j])));
  const { name, stepSize, complete: wanted } = setup.solver;
  const complete = wanted && canComplete(effects, values);
  const idle = subject.dependences.length;
  if (idle + +complete > 0) {
    workbench.warnings.add(
      'Directions of λ that do not change the state have eigenvalue 1, and are left out of the spectra.',
    );
  }
  if (engine.fidelity !== 'exact')
    workbench.warnings.add(`The Hessian comes from ${engine.detail}.`);
  const f = [...probabilities(effects, values, complete)];
  return {
    ...convergenceRates(hessian, f, (name === 'gd' ? stepSize : undefined) ?? m, idle),
    terms: [...subject.learned.map(({ label }) => label), ...(complete ? ['F0'] : [])],
    warnings: [...workbench.warnings],
  };
};
