import { scale, subtract } from '../../../../src-shared/algebra/vector.ts';
import { barzilaiBorwein, paperSteps } from './paper-form.ts';
import type { Solver } from './solver.ts';
import { twoLoop } from './two-loop.ts';

/** L-BFGS with unit steps and no line search. H0 is m·I, or the Barzilai–Borwein size. */
export const lbfgsGd: Solver = (problem, start, settings) => {
  const { complete, bb, history, stepSize = start.theta.length } = settings;
  return paperSteps(problem, start, complete, {
    update: subtract,
    history,
    step(r, secants) {
      const size = (bb ? barzilaiBorwein(secants) : undefined) ?? stepSize;
      // r is minus the gradient.
      const pairs = secants.map(({ dx, dr }) => ({ s: dx, y: scale(-1, dr) }));
      return twoLoop(r, pairs, (q) => scale(size, q));
    },
  });
};
