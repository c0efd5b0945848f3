import { sum } from '../algebra/vector.ts';
import type { StateData } from '../contract/data.ts';
import type { Warning } from '../contract/warning.ts';
import { checkState, hermitianPart } from '../physics/state.ts';
import { Embedding } from '../algebra/hermitian.ts';
import { matrixOperator } from '../physics/operator.ts';

/** Negative eigenvalues between these come from single precision or printed digits. */
const ROUNDING = { least: 1e-13, most: 1e-5 };

/** A pure state saved with few digits has eigenvalues just below zero. They, and their like, become 0. */
export function withoutRounding(state: StateData, warn: (warning: Warning) => void): StateData {
  checkState(state, 'the density matrix');
  const operator = matrixOperator(hermitianPart(state));
  const embedding = new Embedding(state.re.length, [operator]);
  const { levels, basis } = embedding.diagonalise([operator], [1]);
  const depth = -levels[0];
  if (depth < ROUNDING.least || depth > ROUNDING.most) return state;
  warn({ code: 'state-rounded', eigenvalue: -depth });
  const kept = levels.map((level) => (level > 3 * depth ? level : 0));
  const trace = sum(kept) / embedding.copies;
  return {
    kind: 'state',
    ...embedding.compose(
      basis,
      kept.map((level) => level / trace),
    ),
  };
}
