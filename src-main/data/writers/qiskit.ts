import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { learnedStrings, pythonPreamble } from './learned-hamiltonian.ts';
import type { LearnedHamiltonian } from './learned-hamiltonian.ts';

/** Python that builds the Hamiltonian as a `SparsePauliOp`. */
export function writeQiskit(hamiltonian: LearnedHamiltonian): string {
  return [
    ...pythonPreamble(hamiltonian, 'Qubit 0 is the rightmost letter of each label, as in Qiskit.'),
    'from qiskit.quantum_info import SparsePauliOp',
    '',
    'hamiltonian = SparsePauliOp.from_list([',
    ...learnedStrings(hamiltonian).map(
      ({ coefficient, factors, remark }) =>
        `    ('${label(factors, hamiltonian.qubits)}', ${coefficient}),  # ${remark}`,
    ),
    '])',
    '',
  ].join('\n');
}

function label(factors: PauliString, qubits: number): string {
  const letters = new Array<string>(qubits).fill('I');
  for (const { letter, qubit } of factors) letters[qubits - 1 - qubit] = letter;
  return letters.join('');
}
