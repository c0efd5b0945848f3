import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Fitting, Solution } from './fitting.ts';
import { solveSampled } from './solve-sampled.ts';
import { solveWindows } from './solve-windows.ts';

/** Solves on the subject's engine, refining an approximate one until it is accurate enough. */
export function solveFully(
  fitting: Fitting,
  from: Vector,
  ridge: Vector | null,
): Promise<Solution> {
  const { backend, pauli, workbench } = fitting.subject;
  if (pauli && backend.name === 'windows') return solveWindows(fitting, pauli, from, ridge);
  if (backend.name === 'sampled') return solveSampled(fitting, from, ridge);
  workbench.reporter.begin('Fitting');
  return fitting.solve({ backend, from, ridge });
}
