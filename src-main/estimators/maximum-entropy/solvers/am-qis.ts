import { EigenvalueDecomposition } from 'ml-matrix';
import { addScaled, dot, maxAbs, scale } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import { barzilaiBorwein, logRatio, paperSteps } from './paper-form.ts';
import type { Secant } from './paper-form.ts';
import type { Solver } from './solver.ts';

/** Anderson mixing of the QIS step: b r − (X + b R) pinv(RᵀR) Rᵀ r. */
export const amQis: Solver = (problem, start, { complete, bb, history, rcond, stepSize = 1 }) =>
  paperSteps(problem, start, complete, {
    update: logRatio,
    history,
    step(r, secants) {
      const mixing = (bb ? barzilaiBorwein(secants) : undefined) ?? stepSize;
      const shares = leastSquares(secants, r, rcond);
      return secants.reduce(
        (step, { dx, dr }, k) => addScaled(step, -shares[k], addScaled(dx, mixing, dr)),
        scale(mixing, r),
      );
    },
  });

/** pinv(RᵀR) Rᵀ r, dropping eigenvalues below `rcond` times the largest. */
function leastSquares(secants: readonly Secant[], r: Vector, rcond: number): Vector {
  const overlaps = Float64Array.from(secants, ({ dr }) => dot(dr, r));
  if (secants.length === 0 || !overlaps.every(Number.isFinite)) return overlaps;
  const gram = secants.map((a) => secants.map((b) => dot(a.dr, b.dr)));
  const solved = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  const levels = solved.realEigenvalues;
  const cutOff = rcond * maxAbs(levels);
  return levels.reduce<Vector>((shares, level, k) => {
    if (Math.abs(level) <= cutOff) return shares;
    const mode = Float64Array.from(solved.eigenvectorMatrix.getColumn(k));
    return addScaled(shares, dot(mode, overlaps) / level, mode);
  }, new Float64Array(levels.length));
}
