import { addScaled, dot } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';

/** A step s, and the change y of the gradient along it. */
export interface Pair {
  s: Vector;
  y: Vector;
}

/** Applies the L-BFGS inverse Hessian, built from `pairs` (oldest first) upon `initial`. */
export function twoLoop(
  vector: Vector,
  pairs: readonly Pair[],
  initial: (vector: Vector) => Vector,
): Vector {
  const curvatures = pairs.map(({ s, y }) => dot(y, s));
  const shares = new Float64Array(pairs.length);
  let q = vector;
  for (let k = pairs.length - 1; k >= 0; k--) {
    shares[k] = dot(pairs[k].s, q) / curvatures[k];
    q = addScaled(q, -shares[k], pairs[k].y);
  }
  return pairs.reduce(
    (r, { s, y }, k) => addScaled(r, shares[k] - dot(y, r) / curvatures[k], s),
    initial(q),
  );
}
