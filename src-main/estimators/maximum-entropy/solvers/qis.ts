import { logRatio, paperSteps } from './paper-form.ts';
import type { Solver } from './solver.ts';

/** Quantum iterative scaling, the paper's Algorithm 1: λ_j += ln f*_j − ln f_j. */
export const qis: Solver = (problem, start, { complete }) =>
  paperSteps(problem, start, complete, { update: logRatio, step: (r) => r, history: 0 });
