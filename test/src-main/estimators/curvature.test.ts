import { expect, it, vi } from 'vitest';
import { curvatureAt } from '../../../src-main/estimators/maximum-entropy/curvature.ts';
import { Envelope } from '../../../src-main/numerics/algebra/envelope.ts';

const THETA = Float64Array.of(0.3, -0.2, 0.5);
const STIFFNESS = [0.8, 0.5, 0.3];
const model = { scales: { gauge: new Float64Array(3), variances: Float64Array.of(1, 1, 1) } };

/** A quadratic ln Z, whose Hessian is the true one times `share`. */
function quadratic(share, evaluationSeconds) {
  const slopes = Float64Array.from(STIFFNESS, (own) => share * own);
  return {
    cost: { evaluation: evaluationSeconds, hessian: 20 * evaluationSeconds },
    evaluate: vi.fn(async (theta) => ({ values: theta.map((x, j) => slopes[j] * x) })),
    hessian: vi.fn(async () => Envelope.full(3, (i, j) => (i === j ? slopes[i] : 0))),
  };
}

async function curvatureWith(smallShare, widerShare) {
  const engine = quadratic(1, 20);
  const sums = [quadratic(smallShare, 0.1), quadratic(widerShare, 4)];
  const { matrix, approximation } = await curvatureAt(
    model,
    { ...engine, preconditioners: () => sums },
    THETA,
    null,
  );
  return {
    share: matrix.get(0, 0) / STIFFNESS[0],
    stated: approximation?.relativeError ?? 0,
    hessians: [...sums, engine].map(({ hessian }) => hessian.mock.calls.length),
    evaluations: engine.evaluate.mock.calls.map(([theta]) => theta === THETA),
  };
}

it.each([
  ['small clusters that the probes confirm', 1.05, 1.01, 1.05, [1, 0, 0]],
  ['wider clusters, where the small ones fail', 1.2, 1.01, 1.01, [1, 1, 0]],
  ["the engine's own Hessian, where both fail", 1.3, 1.2, 1, [1, 1, 1]],
])('takes %s, after one set of probes', async (_, small, wider, share, hessians) => {
  expect(await curvatureWith(small, wider)).toEqual({
    share: expect.closeTo(share, 9),
    stated: expect.closeTo(share - 1, 2),
    hessians,
    evaluations: [false, false, true],
  });
});
