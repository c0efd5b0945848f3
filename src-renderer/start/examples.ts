import { PAPER_SOLVERS, type PauliModel } from '../../src-shared/contract/experiment.ts';
import type { MethodInput } from '../../src-shared/contract/methods.ts';
import {
  familyModel,
  modelOfFamily,
  seededCoefficients,
} from '../../src-shared/physics/families.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';

export interface Example {
  /** Also the name of its runs. */
  title: string;
  about: string;
  happened: string;
  next: string;
  /** Either the runs to start, or the names of a model file and its data in `examples/`. */
  work: (() => MethodInput<'runs.start'>) | string[];
}

export const EXAMPLE_TAG = 'example';

const pauli = (qubits: number, mu: Record<string, number | undefined>): PauliModel => ({
  kind: 'pauli',
  qubits,
  terms: Object.entries(mu).map(([term, own]) => ({ term, mu: own })),
});

/** Every example's data are simulated. The quickest run goes first, and the last is the baseline. */
export const EXAMPLES: Example[] = [
  {
    title: 'A copper dimer',
    about: 'The exchange constant and g, from a magnetometer’s raw file.',
    happened:
      'The raw moments were reduced to molar units, and χT and M were fitted together. The truth is J = −12 cm⁻¹ and g = 2.16.',
    next: 'choose Edit the model, and drag the slider of J.',
    work: ['copper-dimer.toml', 'copper-dimer.dat'],
  },
  {
    title: 'A cobalt(II) powder',
    about: 'Zero-field splitting, from χT and M together.',
    happened:
      'Each curve was averaged over the directions of the field. The truth is D = 14 cm⁻¹, E = 2.5 cm⁻¹ and g = 2.35.',
    next: 'see Levels for the Zeeman diagram, and Minima for the other sign of D.',
    work: ['cobalt.toml', 'cobalt-susceptibility.csv', 'cobalt-magnetisation.csv'],
  },
  {
    title: 'A field that was never measured',
    about: 'The transverse field of an Ising chain, from shots in Z alone.',
    happened:
      'The shots never measure X, but the field changes how likely each outcome is. The truth is J = 0.9 and h = 0.7.',
    next: 'see Fit for the profile of h, and Minima for its other sign.',
    work: ['ising.toml', 'z-shots.json'],
  },
  {
    title: 'From shots to error bars',
    about: 'An XXZ ring of four qubits, measured with 60,000 shots.',
    happened:
      'The fit saw only the shots. About two in three of its error bars reach the true μ, as they should.',
    next: 'choose “Against true” above the chart, and see Model check for the values that the fit never saw.',
    work: () => ({
      setups: [
        {
          model: modelOfFamily({
            family: 'xxz',
            qubits: 4,
            lattice: { shape: 'ring' },
            seed: 7,
            parameters: { J: { value: 0.5 }, Δ: { value: -0.3 }, h: { disorder: 0.5 } },
          }),
        },
      ],
      data: { kind: 'simulated', shots: 60_000, seed: 2 },
    }),
  },
  {
    title: 'Which terms are there?',
    about: 'Discovery finds seven hidden terms on five qubits, among every string on up to three.',
    happened:
      'The search began with no terms, and added those that the data demand, a three-qubit one among them.',
    next: 'see Discovery for its path. Then Open as design, and lower Total shots until it misses the weakest.',
    work: () => ({
      setups: [
        {
          model: pauli(5, {
            'Z0 Z1': 0.7,
            'Z1 Z2': -0.5,
            'X2 X4': 0.4,
            'Y0 X3 Z4': 0.3,
            X1: 0.6,
            Y2: -0.15,
            Z3: -0.45,
          }),
          discover: { pool: '3-local' },
        },
      ],
      data: { kind: 'simulated', shots: 200_000, seed: 1, bases: 'random' },
    }),
  },
  {
    title: 'How hot is it?',
    about: 'Thermometry: the Hamiltonian is known, and 20,000 shots give β.',
    happened:
      'The shots were drawn at β = 0.8. The fit measured β alone, and then tested whether the state is thermal.',
    next: 'see Quantities for the entropy of a part, or Open as design and raise β: a very cold state gives only a bound.',
    work: () => ({
      setups: [
        {
          model: modelOfFamily({
            family: 'tfim',
            qubits: 6,
            parameters: { J: { value: -1 }, h: { value: 0.7 } },
          }),
          beta: 0.8,
          thermometry: true,
        },
      ],
      data: { kind: 'simulated', shots: 20_000, seed: 1 },
    }),
  },
  {
    title: 'A chain of 200 qubits',
    about: 'A disordered Ising chain far past any state vector, from a million shots.',
    happened:
      'A cluster expansion learned all 399 coefficients, and states its own error beside that of the shots.',
    next: 'choose “Pulls” or “Lattice” above the chart, and Export chart for a PDF at a journal’s width.',
    work: () => ({
      setups: [
        {
          model: modelOfFamily({
            family: 'tfim',
            qubits: 200,
            seed: 7,
            parameters: { J: { value: -1, disorder: 0.3 }, h: { value: 0.6, disorder: 0.4 } },
          }),
          beta: 0.5,
        },
      ],
      data: { kind: 'simulated', shots: 1e6, seed: 1 },
    }),
  },
  {
    title: 'Data that no state can give',
    about: 'A Bell state, with noise that overshoots what any state allows.',
    happened:
      'No state has these values, so this is the nearest within their errors. As for any nearly pure state, the coefficients are poorly fixed, and the state itself well.',
    next: 'in Quantities, type “bell” under Fidelity to. State shows the density matrix.',
    work() {
      const terms = termSet('all', 2);
      const bell: Record<string, number> = { 'X0 X1': 1, 'Y0 Y1': -1, 'Z0 Z1': 1 };
      const noise = seededCoefficients(terms.length, 3, 50);
      return {
        setups: [
          {
            model: pauli(2, Object.fromEntries(terms.map((term) => [term, undefined]))),
            source: { name: 'simulated Bell state, with noise' },
          },
        ],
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
  {
    title: 'The paper’s four solvers race',
    about: 'QIS, gradient descent and their accelerated forms on 6-qubit Local1D.',
    happened:
      'All four reach the same μ. To a loss of 10⁻⁷, the plain methods need hundreds of steps or more, and the accelerated ones about ten.',
    next: 'open the run of qis, whose Analysis predicts its slope. Studies repeats the paper’s whole table.',
    work: () => ({
      setups: PAPER_SOLVERS.toReversed().map((name) => ({
        model: familyModel('local1d', 6, 100),
        solver: { name, lossTolerance: 1e-7 },
      })),
      data: { kind: 'simulated' },
    }),
  },
];
