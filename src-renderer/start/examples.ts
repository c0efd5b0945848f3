import { PAPER_SOLVERS } from '../../src-shared/contract/experiment.ts';
import type { PauliModel } from '../../src-shared/contract/experiment.ts';
import type { MethodInput } from '../../src-shared/contract/methods.ts';
import { familyModel, familyTerms, seededCoefficients } from '../../src-shared/physics/families.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';

export interface Example {
  title: string;
  about: string;
  runs(): MethodInput<'runs.start'>;
}

const pauli = (qubits: number, terms: string[], mu: number[]): PauliModel => ({
  kind: 'pauli',
  qubits,
  terms: terms.map((term, j) => ({ term, mu: mu[j] })),
});

/** Every example's data are simulated. The quickest run goes first, and the last is the baseline. */
export const EXAMPLES: Example[] = [
  {
    title: 'The paper’s four solvers race',
    about:
      'QIS, gradient descent and their accelerated forms on 6-qubit Local1D, to a loss of 10⁻⁷.',
    runs: () => ({
      setups: PAPER_SOLVERS.toReversed().map((name) => ({
        name: 'Local1D race',
        model: familyModel('local1d', 6, 100),
        solver: { name, lossTolerance: 1e-7 },
      })),
      data: { kind: 'simulated' },
    }),
  },
  {
    title: 'From shots to error bars',
    about:
      'A 4-qubit XYZ ring measured with 60,000 shots: coefficients, their errors and their correlations.',
    runs: () => ({
      setups: [{ name: 'XYZ ring from shots', model: familyModel('xyz', 4, 7, { shape: 'ring' }) }],
      data: { kind: 'simulated', shots: 60_000, seed: 2 },
    }),
  },
  {
    title: 'A 100-qubit chain',
    about:
      'A transverse-field Ising chain far past any state vector, learned by a cluster expansion that reports its own error.',
    runs: () => ({
      setups: [
        {
          name: '100-qubit Ising chain',
          model: pauli(100, familyTerms('ising', 100), seededCoefficients(199, 7, 1)),
        },
      ],
      data: { kind: 'simulated' },
    }),
  },
  {
    title: 'A 3 × 3 grid, exactly',
    about: 'XYZ couplings with X and Z fields on nine qubits, in a handful of exact evaluations.',
    runs: () => ({
      setups: [{ name: '3 × 3 XYZ grid', model: familyModel('xyz', 9, 3, { shape: 'grid' }) }],
      data: { kind: 'simulated' },
    }),
  },
  {
    title: 'Cold, and hard',
    about: 'Local1D at β = 12, where the Hessian is nearly flat: auto beside plain Newton.',
    runs: () => ({
      setups: (['auto', 'newton'] as const).map((name) => ({
        name: 'Cold Local1D',
        beta: 12,
        model: familyModel('local1d', 6, 100),
        solver: { name },
      })),
      data: { kind: 'simulated' },
    }),
  },
  {
    title: 'Data that no state can give',
    about:
      'A Bell state with noise that overshoots: the proof that no state gives it, and the nearest state.',
    runs() {
      const terms = termSet('all', 2);
      const bell: Record<string, number> = { 'X0 X1': 1, 'Y0 Y1': -1, 'Z0 Z1': 1 };
      const noise = seededCoefficients(terms.length, 3, 50);
      const source = { name: 'simulated Bell state, with noise' };
      return {
        setups: [{ name: 'Noisy Bell state', model: pauli(2, terms, []), source }],
        data: {
          kind: 'values',
          values: terms.map((term, j) => ({
            term,
            value: (bell[term] ?? 0) + noise[j],
            error: 0.02,
          })),
        },
      };
    },
  },
];
