/** A name, what it means, and the other labels under which the app shows it. */
type Entry = [name: string, meaning: string, ...labels: string[]];

export const GLOSSARY: Record<string, Entry[]> = {
  'The model': [
    [
      'β',
      'The inverse temperature. Data fix only the product βμ, so it is an input, unless thermometry measures it.',
      'β (the data fix only βμ)',
      'Nominal β',
    ],
    ['μ', 'The coefficient of a term in the Hamiltonian.', 'learned μ', 'μⱼ', 'fixed μ'],
    [
      'Term',
      'A Pauli string such as Z0 Z1, or a weighted sum of strings that share one coefficient.',
      'Terms',
      'term Hⱼ',
      'string',
    ],
    ['Fixed term', 'One whose μ is known, and is not learned.', 'fixed', 'Fixed terms'],
    [
      'Named values',
      'The names of coefficients, such as J and h, and their values. Disorder adds a uniform draw of ± its width to each.',
      'name',
    ],
    [
      'Lattice',
      'The bonds that a family’s couplings stand on. Sites in a plane are numbered row by row.',
      'Rows',
    ],
    [
      'Family',
      'A standard model, such as Ising or XXZ, which gives the terms for any number of qubits.',
      'Start from',
    ],
    [
      'Subsystem',
      'Some of the qubits, which keep their numbers. A size takes so many of the first.',
      'subsystem size',
      'sites',
      'Sites to keep',
    ],
    ['Seed of μ', 'Repeats the random coefficients, or the disorder.', 'Seed'],
    ['λ = −βμ', 'The paper’s variable, for general operators.'],
  ],
  'The data': [
    [
      'Total shots',
      'Simulated measurements, shared among the bases. With none, the values are exact.',
      'shots',
    ],
    ['Seed of shots', 'Repeats the simulated noise.', 'shot seed'],
    [
      'Readout errors',
      'The chances of reading 1 from 0, and 0 from 1. Values and errors are corrected for them.',
      'raw',
    ],
    [
      'Shots in a block',
      'For shots that are correlated in time: errors come from blocks of so many rows.',
    ],
    [
      'Shots each',
      'The shots behind each set of frequencies or each value, from which errors follow.',
    ],
    [
      'Find',
      'What the run is to learn: μ of given terms, which terms are there (discovery), or β for a given Hamiltonian (thermometry).',
    ],
  ],
  'The answer': [
    [
      'Error',
      'One standard error, from the noise in the data. About two in three true values lie within it.',
      '± error',
      'error of μ',
    ],
    [
      'Engine error',
      'The error that an approximate engine leaves in μ, by its own estimate. Charts add it to that of the data.',
      '± engine',
    ],
    [
      'Verdict',
      'Whether the model also predicts measured strings that the fit never saw. It is rejected where p is below 0.05.',
      'Verdict, p',
    ],
    ['p', 'The chance that a right model would miss the held-out strings by this much or more.'],
    [
      'χ² / dof',
      'The sum of the squared pulls, and its degrees of freedom. They are about equal for a right model.',
    ],
    [
      'Held-out string',
      'One that the data measure and the model does not fit. It tests the model.',
    ],
    ['Pull', 'A difference over its standard error. Noise gives one beyond ±2 once in twenty.'],
    [
      'Status',
      'How the fit ended. Converged means only that the model’s own terms are matched; the verdict says whether the model is right.',
    ],
    [
      'Regularized',
      'No state was found that gives the data, and this is the nearest within their errors. Large coefficients are lower bounds.',
    ],
    [
      'Boundary',
      'The state has converged, but some coefficients grow without limit. They are called unbounded.',
    ],
    ['χ² of the fit', 'In a regularized fit, the sum of the squared pulls of the fitted values.'],
    [
      'Energy',
      'The mean of the Hamiltonian. For a part of the system, that of the strings within it.',
    ],
    ['Entropy', 'Von Neumann’s, −tr ρ ln ρ. A nat is 1.44 bits.', 'Entropy (nats)'],
    ['Purity', 'tr ρ², which is 1 for a pure state.'],
    ['Rényi-2 entropy', '−ln tr ρ².'],
    ['Concurrence', 'The entanglement of two qubits, from 0 for none to 1 for a Bell state.'],
    ['Fidelity', 'The overlap with a given state, which is ⟨ψ|ρ|ψ⟩ for a pure one.', 'Fidelity to'],
    [
      'Mutual information',
      'S(A) + S(B) − S(AB): all correlation between two sets of qubits.',
      'Mutual information with',
    ],
    [
      'Measured β',
      'The β at which the given Hamiltonian has the measured energy. The temperature is 1/β.',
      'Temperature',
    ],
  ],
  'Solvers and engines': [
    [
      'Solver',
      'Chooses the next coefficients. Leave it on auto, unless you are studying the paper’s methods.',
    ],
    [
      'Engine',
      'Computes the state’s values. Exact, classical and dense are right to rounding. The cluster expansion (windows on the command line), the matrix-product operator (mpo), quantum typicality (sampled) and Monte Carlo reach further, and state their own error.',
      'Computed with',
    ],
    [
      'Estimator',
      'Maximum entropy matches the measured values. Pseudolikelihood, for many classical spins, is much faster, and agrees with it where the model is right.',
    ],
    ['Accuracy in μ', 'The error that an approximate engine aims for.'],
    [
      'Residual',
      'The largest gap between a fitted value and its measured one, over the term’s norm.',
    ],
    [
      'Loss',
      'How far the objective ln Z + βμ·⟨H⟩ is above its minimum. Where that is unknown, the run’s best stands for it.',
    ],
    ['Residual tolerance', 'The run stops once its residual is below this.'],
    [
      'Loss tolerance',
      'The run stops at this loss instead, as in the paper. It needs exact simulated values.',
      'Or loss tolerance',
    ],
    ['Iterations', 'Steps of the solver.', 'Maximum iterations'],
    [
      'Evaluations',
      'Calls of the engine. Cheap ones are of small clusters, which guide the first steps.',
    ],
    ['Time', 'Of the whole run, from reading the data to the last check.'],
    ['Fit time', 'From the fit’s first evaluation to its last, without error bars and checks.'],
    [
      'Speed-up',
      'The baseline’s iterations, or its fit time, over this run’s.',
      'Speed-up of the fit',
    ],
    ['Largest |Δμ|', 'The largest difference from the baseline’s μ, on the terms that both have.'],
    [
      'Penalty κ',
      'Pulls μ towards 0, weighted by the data’s variances. By default it is used only where no state gives the data.',
    ],
    ['Step size', 'η of gradient descent, or the mixing of Anderson’s method.'],
    ['History', 'How many earlier steps Anderson mixing and L-BFGS remember.'],
    ['rcond', 'In Anderson mixing, singular values below this share of the largest are dropped.'],
    [
      'Completion',
      'Adds the operator F₀ = I − ΣFⱼ, so that the paper’s operators sum to the identity.',
    ],
    [
      'Barzilai–Borwein',
      'BB: sets the length of a step from the last changes in λ and in the gradient.',
      'BB',
    ],
    [
      'Spectral radius',
      'The largest eigenvalue r, in size, of a solver’s Jacobian at the solution. The loss falls by r² at each step.',
      'QIS radius r',
      'GD radius',
      'Its radius',
    ],
    ['Best η for GD', 'The step size that gives gradient descent its least spectral radius.'],
    [
      'Margin in L ⪯ P',
      'The least eigenvalue of P − L, with L the Hessian of ln Z and P the diagonal of ⟨Fⱼ⟩. The paper proves that it is never negative.',
    ],
    [
      'Condition number of L',
      'The Hessian’s largest eigenvalue over its least. Where it is large, some mix of coefficients is poorly fixed.',
    ],
  ],
};

const MEANINGS = new Map(
  Object.values(GLOSSARY)
    .flat()
    .flatMap(([name, meaning, ...labels]) =>
      [name, ...labels].map((label) => [label.toLowerCase(), meaning]),
    ),
);

/** Of a label, or of its part before a comma. */
export function meaningOf(label: string): string | undefined {
  const key = label.toLowerCase();
  return MEANINGS.get(key) ?? MEANINGS.get(key.split(',')[0]);
}
