import type { CountsData, SimulatedData, ValuesData } from '../../src-shared/contract/data.ts';
import { InputError } from '../../src-shared/input-error.ts';
import { MAX_SHOT_QUBITS } from '../../src-shared/physics/limits.ts';
import { pauliIndex, pauliValues } from '../../src-shared/physics/pauli-values.ts';
import { formatString } from '../../src-shared/physics/pauli.ts';
import type { PauliString, Term } from '../../src-shared/physics/pauli.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import {
  chooseBases,
  measureBases,
  measureRandomBases,
  measureString,
  stringsOfBasis,
} from '../../src-shared/statistics/shots.ts';
import type { Draw } from '../../src-shared/statistics/shots.ts';
import { reducedStatesOf } from '../engines/index.ts';
import { thetaOf } from './model.ts';
import type { GibbsModel } from './model.ts';
import { expectAccurately } from './refinement.ts';

const asTerm = (factors: PauliString): Term => [{ weight: 1, factors }];

/** Measures the model's own state, in bases chosen for its terms or in random ones. */
export async function simulateShots(
  model: GibbsModel,
  shots: number,
  draw: Draw,
  random?: SimulatedData['bases'],
): Promise<{ bases: string[]; data: CountsData | ValuesData }> {
  const { system, setup, workbench } = model;
  if (!system) throw new InputError('shots can be simulated only for Pauli terms');
  const { qubits, strings } = system;
  const theta = thetaOf(model);
  const bases = chooseBases(strings, qubits);
  // Whichever engine the fit is to use, outcomes need chances that are right to rounding.
  const states =
    qubits <= MAX_SHOT_QUBITS &&
    (await reducedStatesOf(system, workbench.pool(setup.engine.threads), theta));
  if (states) {
    const all = pauliValues((await states.at(theta, [firstSites(qubits)]))[0]);
    if (random) return { bases: [], data: measureRandomBases(all, shots, draw) };
    const values = Float64Array.from(
      bases.flatMap(stringsOfBasis),
      (factors) => all[pauliIndex(factors, qubits)],
    );
    return { bases, data: measureBases(values, bases, shots, draw) };
  }
  workbench.warn({ code: 'independent-shots', maxQubits: MAX_SHOT_QUBITS });
  const { values } = await expectAccurately(model, 'simulation', theta, strings.map(asTerm));
  const rows = strings.map((factors, s) => ({
    term: formatString(factors),
    ...measureString(factors, values[s], bases, shots, draw),
  }));
  return { bases, data: { kind: 'values', values: rows } };
}
