import type { CountsData, ValuesData } from '../../src-shared/contract/data.ts';
import { InputError } from '../../src-shared/input-error.ts';
import { MAX_STATE_QUBITS } from '../../src-shared/physics/limits.ts';
import { formatString } from '../../src-shared/physics/pauli.ts';
import type { PauliString, Term } from '../../src-shared/physics/pauli.ts';
import {
  chooseBases,
  measureBases,
  measureString,
  stringsOfBasis,
} from '../../src-shared/statistics/shots.ts';
import type { Draw } from '../../src-shared/statistics/shots.ts';
import { thetaOf } from './model.ts';
import type { GibbsModel } from './model.ts';
import { prepare } from './prepare.ts';
import { expectAccurately } from './refinement.ts';

const asTerm = (factors: PauliString): Term => [{ weight: 1, factors }];

/** Measures the model's own state, in bases chosen for its terms. */
export async function simulateShots(
  model: GibbsModel,
  shots: number,
  draw: Draw,
): Promise<{ bases: string[]; data: CountsData | ValuesData }> {
  const { system, setup, workbench } = model;
  if (!system) throw new InputError('shots can be simulated only for Pauli terms');
  const { qubits, strings } = system;
  const theta = thetaOf(model);
  const bases = chooseBases(strings, qubits);
  if (qubits <= MAX_STATE_QUBITS) {
    // Whichever engine the fit is to use, outcomes need chances that are right to rounding.
    const truth = await prepare({ ...setup, engine: { ...setup.engine, name: 'auto' } }, workbench);
    const { values } = await expectAccurately(
      truth,
      'simulation',
      theta,
      bases.flatMap(stringsOfBasis).map(asTerm),
    );
    return { bases, data: measureBases(values, bases, shots, draw) };
  }
  workbench.warn({ code: 'independent-shots', maxQubits: MAX_STATE_QUBITS });
  const { values } = await expectAccurately(model, 'simulation', theta, strings.map(asTerm));
  const rows = strings.map((factors, s) => ({
    term: formatString(factors),
    ...measureString(factors, values[s], bases, shots, draw),
  }));
  return { bases, data: { kind: 'values', values: rows } };
}
