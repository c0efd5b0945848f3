import { padded, unitVector } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Engine } from '../../../src-shared/solvers/engine.ts';
import { response } from '../../../src-shared/solvers/response.ts';
import type { Curvature } from '../../../src-shared/statistics/error-bars.ts';

/**
 * How a prediction moves with the targets: K⁻¹ times its covariance with the learned terms.
 * `engine` holds `observed` more terms after those, and `index` counts among them.
 */
export async function sensitivity(
  engine: Engine,
  theta: Vector,
  { factor }: Curvature,
  observed: number,
  index: number,
): Promise<Vector> {
  const size = theta.length + observed;
  const slopes = await response(
    engine,
    padded(theta, size),
    unitVector(size, theta.length + index),
  );
  return factor.solve(slopes.subarray(0, theta.length));
}
