import { denseOf, matrixData } from '../../src-shared/algebra/matrix.ts';
import { scale, sum } from '../../src-shared/algebra/vector.ts';
import type { StateData } from '../../src-shared/contract/data.ts';
import { checkState, hermitianPart } from '../data/statistics/state.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import type { Workbench } from '../numerics/workbench.ts';

/** Negative eigenvalues between these come from single precision or printed digits. */
const ROUNDING = { least: 1e-13, most: 1e-5 };

/** A pure state saved with few digits has eigenvalues just below zero. They, and their like, become 0. */
export function withoutRounding(
  state: StateData,
  algebra: Algebra,
  warn: Workbench['warn'],
): StateData {
  checkState(state, 'the density matrix');

  const { levels, vectors } = algebra.eigenpairs(denseOf(hermitianPart(state)));
  const depth = -levels[levels.length - 1];
  if (depth < ROUNDING.least || depth > ROUNDING.most) return state;
  warn({ code: 'state-rounded', eigenvalue: -depth });
  const kept = levels.map((level) => (level > 3 * depth ? level : 0));
  return {
    kind: 'state',
    ...matrixData(algebra.compose({ vectors, levels: scale(1 / sum(kept), kept) })),
  };
}
