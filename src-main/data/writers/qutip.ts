import { learnedStrings, pythonPreamble } from './learned-hamiltonian.ts';
import type { LearnedHamiltonian } from './learned-hamiltonian.ts';

/** Python that builds the Hamiltonian as a `Qobj`, with a function for its Gibbs state. */
export function writeQutip(hamiltonian: LearnedHamiltonian): string {
  const rows = learnedStrings(hamiltonian).map(({ coefficient, factors, remark }) => {
    const letters = factors.map(({ letter, qubit }) => `${qubit}: '${letter}'`).join(', ');
    return `    (${coefficient}, {${letters}}),  # ${remark}`;
  });
  const sites = hamiltonian.sites ? `[${hamiltonian.sites.join(', ')}]` : 'range(qubits)';
  return `${pythonPreamble(hamiltonian, 'Qubit 0 is the first factor of each tensor product.').join('\n')}
from qutip import qeye, sigmax, sigmay, sigmaz, tensor

qubits = ${hamiltonian.qubits}
beta = ${hamiltonian.beta}
terms = [
${rows.join('\n')}
]

PAULI = {'I': qeye(2), 'X': sigmax(), 'Y': sigmay(), 'Z': sigmaz()}
hamiltonian = sum(
    coefficient * tensor([PAULI[letters.get(qubit, 'I')] for qubit in ${sites}])
    for coefficient, letters in terms
)


def gibbs_state():
    # Measuring energies from the ground state keeps the exponential finite.
    weights = (-beta * (hamiltonian - hamiltonian.eigenenergies()[0])).expm()
    return weights / weights.tr()
`;
}
