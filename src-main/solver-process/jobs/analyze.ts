import { InputError } from '../../../src-shared/input-error.ts';
import { FINE_HESSIAN } from '../../numerics/evaluator.ts';
import { canComplete, probabilities } from '../../estimators/maximum-entropy/solvers/paper-form.ts';
import { convergenceRates } from '../../estimators/maximum-entropy/solvers/rates.ts';
import { warned } from '../../../src-shared/runs/warning-text.ts';
import type { Job } from '../../numerics/workbench.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import { prepare } from '../../model/prepare.ts';
import { simulateValues } from '../../model/refinement.ts';

const MAX_TERMS = 1000;
const MAX_HESSIAN_SECONDS = 1800;

export const analyze: Job<'analyze'> = async ({ setup, mu }, workbench) => {
  if (setup.model.kind === 'file')
    throw new InputError(
      "the paper's convergence theory is for a list of terms, and this run fitted a model file",
    );
  const model = await prepare(setup, workbench);
  const m = model.learned.length;
  if (m > MAX_TERMS)
    throw new InputError(`the analysis takes up to ${MAX_TERMS} terms, and this run has ${m}`);
  if ((await model.engine('fit')).cost.hessian > MAX_HESSIAN_SECONDS) {
    throw new InputError('the Hessian of this model would take hours; analyze it on fewer qubits');
  }
  workbench.progress.begin('Computing the Hessian');
  const theta = thetaOf(model, mu);
  const { engine, values } = await simulateValues(model, theta);
  const { effects } = model.scales;
  const hessian = (await engine.hessian(theta, FINE_HESSIAN))
    .toRows()
    .map((row, i) => row.map((entry, j) => entry / (effects.divisors[i] * effects.divisors[j])));
  const { name, stepSize, complete: wanted } = setup.solver;
  const complete = wanted && canComplete(effects, values);
  const idle = model.dependences.length;
  if (idle + +complete > 0) workbench.warn({ code: 'idle-directions' });
  if (engine.errorKind !== 'rounding')
    workbench.warn({ code: 'approximate-hessian', engine: engine.detail });
  const f = [...probabilities(effects, values, complete)];
  return {
    ...convergenceRates(hessian, f, (name === 'gd' ? stepSize : undefined) ?? m, idle, (matrix) =>
      workbench.pool().algebra.eigenvalues(matrix),
    ),
    terms: [...model.learned.map(({ label }) => label), ...(complete ? ['F0'] : [])],
    ...warned(workbench.warnings),
  };
};
