import { InputError, quote } from '../../../src-shared/input-error.ts';
import {
  firstSites,
  formatSites,
  parseLocalTerm,
  qubitCount,
} from '../../../src-shared/physics/sites.ts';
import { pythonPreamble, type LearnedHamiltonian } from './learned-hamiltonian.ts';

const MAX_SPINS = 2000;

const FORMS = {
  spins: 'H = sum_i M_ii s_i + sum_(i<j) M_ij s_i s_j, where s_i = Z_i is +1 or -1',
  bits: 'H = sum_i M_ii n_i + sum_(i<j) M_ij n_i n_j + a constant, where n_i = (1 - Z_i)/2 is 0 or 1',
};

/** A symmetric matrix with the fields on its diagonal, as `numpy.loadtxt(file, delimiter=",")` reads it. */
export function writeCouplings(hamiltonian: LearnedHamiltonian, form: keyof typeof FORMS): string {
  const { sites, terms } = hamiltonian;
  const size = qubitCount(hamiltonian);
  if (size > MAX_SPINS)
    throw new InputError(
      `a matrix of couplings is written for up to ${MAX_SPINS} spins; the CSV of coefficients lists any number`,
    );
  const matrix = firstSites(size).map(() => new Float64Array(size));
  for (const { term, mu } of terms)
    for (const { weight, factors } of parseLocalTerm(term, sites)) {
      if (factors.length > 2 || factors.some(({ letter }) => letter !== 'Z'))
        throw new InputError(
          `a matrix of couplings holds fields and pairs of Z, and ${quote(term)} is neither`,
        );
      const [i, j = i] = factors.map(({ qubit }) => qubit);
      if (i === undefined) continue;
      const own = weight * mu;
      matrix[j][i] = matrix[i][j] += form === 'spins' ? own : (i === j ? -2 : 4) * own;
      for (const spin of form === 'bits' && i !== j ? [i, j] : []) matrix[spin][spin] -= 2 * own;
    }
  const unbounded = terms.filter((own) => own.unbounded).length;
  return [
    ...pythonPreamble(hamiltonian, `${FORMS[form]}.`).filter((line) => !line.includes('Each +/-')),
    `# Rows and columns are the spins ${formatSites(sites ?? firstSites(size))}. Their errors are in the CSV of coefficients.`,
    ...(unbounded > 0
      ? [`# Caution: ${unbounded} coefficients are unbounded, and only where the fit stopped.`]
      : []),
    ...matrix.map((row) => row.join()),
    '',
  ].join('\n');
}
