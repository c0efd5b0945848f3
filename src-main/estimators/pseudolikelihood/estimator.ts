import type { Estimator } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { isDiagonal } from '../../../src-shared/physics/pauli.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/solvers/properties.ts';
import { areSpinSamples } from '../../../src-shared/statistics/spin-samples.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import type { Sample } from '../../model/observations.ts';

/** Up to this many spins, the sum over all configurations gives the maximum-entropy fit exactly. */
const MAX_SUMMED_SPINS = 24;

/** The one that was asked for, or else pseudolikelihood for many spins, unless an engine or a solver was chosen. */
export function estimatorFor({ setup, system }: GibbsModel, sample: Sample | null): Estimator {
  const { estimator = 'auto', engine, solver, readout } = setup;
  const obstacle = [
    !system?.strings.every((factors) => isDiagonal([{ weight: 1, factors }])) &&
      'terms made of Z alone',
    !(sample && areSpinSamples(sample.data)) &&
      'the shots themselves, each in Z on every spin, and not their means',
    readout && 'shots with no readout correction',
    !SOLVER_PROPERTIES[solver.name].safeguarded && 'the auto solver',
  ].find((own) => typeof own === 'string');
  if (estimator === 'pseudolikelihood' && obstacle)
    throw new InputError(`pseudolikelihood needs ${obstacle}`);
  if (estimator !== 'auto') return estimator;
  const isDefault =
    engine.name === 'auto' && solver.name === 'auto' && solver.penalty === undefined;
  return isDefault && !obstacle && (system?.qubits ?? 0) > MAX_SUMMED_SPINS
    ? 'pseudolikelihood'
    : 'maximum-entropy';
}
