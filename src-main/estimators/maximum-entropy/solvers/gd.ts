import { scale, subtract } from '../../../../src-shared/algebra/vector.ts';
import { paperSteps } from './paper-form.ts';
import type { Solver } from './solver.ts';

/** Gradient descent, the paper's Algorithm 2: λ += η (f* − f), with η = m by default. */
export const gd: Solver = (problem, start, { complete, stepSize = start.theta.length }) =>
  paperSteps(problem, start, complete, {
    update: subtract,
    step: (r) => scale(stepSize, r),
    history: 0,
  });
