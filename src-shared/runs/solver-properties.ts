import type { SolverName, SolverSettings } from '../contract/experiment.ts';

export interface SolverProperties {
  /** It searches along each step, and so can be led to a boundary or stopped and started again. */
  safeguarded: boolean;
  /** The settings that it heeds, beyond those that stop it. */
  options: readonly (keyof SolverSettings)[];
  maxIterations: number;
  /** It has stalled after this many steps without progress. */
  maxIdleSteps: number;
  /** The largest error in a value that leaves its steps as they are. */
  coarsestAccuracy: number;
  /** What a warm fit typically takes, for the estimate of a run's time. */
  typicalWork(terms: number): { evaluations: number; hessians: number };
}

const SAFEGUARDED = {
  safeguarded: true,
  options: ['penalty'],
  maxIterations: 2000,
  maxIdleSteps: 25,
  coarsestAccuracy: 1e-7,
} as const;

/** The paper's counts are cited, so its solvers get values that are right to rounding, or nearly. */
const PUBLISHED = { safeguarded: false, maxIterations: 100_000, maxIdleSteps: 1000 };
const PLAIN = {
  ...PUBLISHED,
  coarsestAccuracy: 1e-12,
  typicalWork: (terms: number) => ({ evaluations: 150 * terms, hessians: 0 }),
};
const ACCELERATED = {
  ...PUBLISHED,
  coarsestAccuracy: 0,
  typicalWork: () => ({ evaluations: 40, hessians: 0 }),
};

export const SOLVER_PROPERTIES: Record<SolverName, SolverProperties> = {
  auto: { ...SAFEGUARDED, typicalWork: () => ({ evaluations: 6, hessians: 0 }) },
  newton: { ...SAFEGUARDED, typicalWork: () => ({ evaluations: 6, hessians: 15 }) },
  qis: { ...PLAIN, options: ['complete'] },
  gd: { ...PLAIN, options: ['complete', 'stepSize'] },
  'am-qis': { ...ACCELERATED, options: ['complete', 'stepSize', 'bb', 'history', 'rcond'] },
  'lbfgs-gd': { ...ACCELERATED, options: ['complete', 'stepSize', 'bb', 'history'] },
};

export function heeds(solver: SolverName, option: string): boolean {
  return SOLVER_PROPERTIES[solver].options.some((name) => name === option);
}
