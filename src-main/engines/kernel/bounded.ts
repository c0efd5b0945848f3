import { passCost } from './cost.ts';
import type { Plan } from './plan.ts';
import type { Pool } from '../../numerics/pool.ts';
import type { Bounds } from './series.ts';
import { BOUND_ATTEMPTS, boundsNotFound } from './sums.ts';

/** Calls `compute` with ever more careful bounds, until it finds that they held the spectrum. */
export async function withBounds<T>(
  pool: Pool,
  plan: Plan,
  weights: Float64Array,
  compute: (bounds: Bounds) => Promise<T | null>,
): Promise<T> {
  for (let attempt = 0; attempt < BOUND_ATTEMPTS; attempt++) {
    const [[low, high]] = await pool.run(
      [{ kind: 'bounds', plan, weights, attempt }],
      passCost(plan),
    );
    const result = await compute({ low, high });
    if (result) return result;
  }
  throw boundsNotFound();
}
