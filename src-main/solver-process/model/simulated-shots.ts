import type { CountsData, ValuesData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { ENGINE_QUBITS } from '../../../src-shared/physics/limits.ts';
import { formatString } from '../../../src-shared/physics/pauli.ts';
import { chooseBases, measureState, measureString } from '../../../src-shared/statistics/shots.ts';
import type { Draw } from '../../../src-shared/statistics/shots.ts';
import { forward } from './forward.ts';
import { trueTheta } from './subject.ts';
import type { Subject } from './subject.ts';

/** Measures the model's own state, in bases chosen for its terms. */
export async function simulateShots(
  subject: Subject,
  shots: number,
  draw: Draw,
): Promise<{ bases: string[]; data: CountsData | ValuesData }> {
  if (!subject.pauli) throw new InputError('shots can be simulated only for Pauli terms');
  const { qubits, strings } = subject.pauli.system;
  const theta = trueTheta(subject);
  const bases = chooseBases(strings, qubits);
  if (qubits <= ENGINE_QUBITS.dense) {
    return { bases, data: measureState(subject.dense().state(theta).matrix, bases, shots, draw) };
  }
  subject.workbench.warnings.add(
    `Past ${ENGINE_QUBITS.dense} qubits, each string's shots are simulated apart from the others', ` +
      'so the correlations between strings that share shots are left out.',
  );
  const observed = strings.map((factors) => [{ weight: 1, factors }]);
  const exact = (await forward(subject, theta, observed)).values.subarray(theta.length);
  const values = strings.map((factors, s) => ({
    term: formatString(factors),
    ...measureString(factors, exact[s], bases, shots, draw),
  }));
  return { bases, data: { kind: 'values', values } };
}
