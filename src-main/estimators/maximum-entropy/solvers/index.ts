import type { SolverName } from '../../../../src-shared/contract/experiment.ts';
import { amQis } from './am-qis.ts';
import { auto } from './auto.ts';
import { gd } from './gd.ts';
import { lbfgsGd } from './lbfgs-gd.ts';
import { newton } from './newton.ts';
import { qis } from './qis.ts';
import type { Solver } from './solver.ts';

export const SOLVER_STEPS: Record<SolverName, Solver> = {
  auto,
  newton,
  qis,
  gd,
  'am-qis': amQis,
  'lbfgs-gd': lbfgsGd,
};
