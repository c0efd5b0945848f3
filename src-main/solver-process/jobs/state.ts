import { matrixData } from '../../../src-shared/algebra/matrix.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { MAX_STATE_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { Job } from '../../numerics/workbench.ts';
import { reopen } from './reopen.ts';

const MAX_REPORTED_STATES = 1024;

export const state: Job<'state'> = async (input, workbench) => {
  const { gibbs, theta } = await reopen(input, workbench);
  const { system, dimension, setup } = gibbs;
  if (system && system.qubits > MAX_STATE_QUBITS)
    throw new InputError(
      `the whole state is formed up to ${MAX_STATE_QUBITS} qubits, and this has ${system.qubits}`,
    );
  if (dimension > MAX_REPORTED_STATES)
    throw new InputError(
      `the whole state is formed up to ${MAX_REPORTED_STATES} levels, and this has ${dimension}`,
    );
  const engine = await gibbs.wholeState();
  const { levels, probabilities } = engine.levels(theta);
  const energies = levels.map((level) => -level / setup.beta).reverse();
  return {
    energies,
    probabilities: probabilities.toReversed(),
    matrix: matrixData(engine.matrix(theta)),
  };
};
