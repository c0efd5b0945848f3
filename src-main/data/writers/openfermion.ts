import { formatString } from '../../../src-shared/physics/pauli.ts';
import { learnedStrings, pythonPreamble } from './learned-hamiltonian.ts';
import type { LearnedHamiltonian } from './learned-hamiltonian.ts';

/** Python that builds a `QubitOperator` from OpenFermion's printed form, which takes no comments. */
export function writeOpenFermion(hamiltonian: LearnedHamiltonian): string {
  const strings = learnedStrings(hamiltonian);
  const lines = strings.map(
    ({ coefficient, factors }) =>
      `${coefficient} [${factors.length > 0 ? formatString(factors) : ''}]`,
  );
  return [
    ...pythonPreamble(hamiltonian, 'Qubits are numbered from 0.'),
    ...strings.map(({ factors, remark }) => `#   ${formatString(factors)}: ${remark}`),
    'from openfermion import QubitOperator',
    '',
    'hamiltonian = QubitOperator("""',
    lines.join(' +\n'),
    '""")',
    '',
  ].join('\n');
}
