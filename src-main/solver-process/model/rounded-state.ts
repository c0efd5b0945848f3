import { sum } from '../../../src-shared/algebra/vector.ts';
import type { StateData } from '../../../src-shared/contract/data.ts';
import { magnitude } from '../../../src-shared/display.ts';
import { checkState, hermitianPart } from '../../../src-shared/physics/state.ts';
import { Embedding } from '../../engines/dense/hermitian.ts';
import { matrixOperator } from '../../engines/dense/operator.ts';

/** Negative eigenvalues between these come from single precision or printed digits. */
const ROUNDING = { least: 1e-13, most: 1e-5 };

/** A pure state saved with few digits has eigenvalues just below zero. They, and their like, become 0. */
export function withoutRounding(state: StateData, warnings: Set<string>): StateData {
  checkState(state, 'the density matrix');
  const operator = matrixOperator(hermitianPart(state));
  const embedding = new Embedding(state.re.length, [operator]);
  const { levels, basis } = embedding.diagonalise([operator], [1]);
  const depth = -levels[0];
  if (depth < ROUNDING.least || depth > ROUNDING.most) return state;
  warnings.add(
    `The density matrix has an eigenvalue of ${magnitude(-depth)}. Eigenvalues that small were taken as rounding, and set to 0.`,
  );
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
