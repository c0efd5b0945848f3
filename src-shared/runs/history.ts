import type { Iteration } from '../contract/result.ts';

/** Where the true minimum is unknown, the loss is measured from the run's best objective. */
export function withLosses(history: readonly Iteration[]): (Iteration & { loss: number })[] {
  const best = history.reduce((least, { objective }) => Math.min(least, objective), Infinity);
  return history.map((row) => ({ ...row, loss: row.loss ?? row.objective - best }));
}
