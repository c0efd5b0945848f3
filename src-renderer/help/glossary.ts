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
      'A term is a Pauli string such as Z0 Z1, or a weighted sum of strings that share one coefficient.',
      'Terms',
      'term Hⱼ',
      'string',
    ],
    [
      'Fixed term',
      'A fixed term has a known coefficient, which the fit does not change.',
      'fixed',
      'Fixed terms',
    ],
    [
      'Named values',
      'A family’s coefficients have names, such as J and h. Disorder adds a uniform random number of up to that size to each.',
      'name',
    ],
    [
      'Lattice',
      'The lattice says which pairs of sites are coupled. In two dimensions, the sites are numbered row by row.',
      'Rows',
    ],
    [
      'Family',
      'A family is a standard model, such as Ising or XXZ, for any number of qubits.',
      'Start from',
    ],
    [
      'Subsystem',
      'A subsystem is some of the qubits, which keep their numbers. A size of n means the first n qubits.',
      'subsystem size',
      'sites',
      'Sites to keep',
    ],
    [
      'Seed of μ',
      'The same seed gives the same random coefficients, or the same disorder.',
      'Seed',
    ],
    ['λ = −βμ', 'This is the variable that the paper uses for general operators.'],
  ],
  'The data': [
    [
      'Total shots',
      'This many measurements are simulated, and shared among the bases. With none, the expectation values are exact.',
      'shots',
    ],
    ['Seed of shots', 'The same seed gives the same simulated noise.', 'shot seed'],
    [
      'Readout errors',
      'These are the probabilities of reading 1 from 0, and 0 from 1. The values and their errors are corrected for them.',
      'raw',
    ],
    [
      'Shots in a block',
      'If shots are correlated in time, their errors are found from blocks of this many rows.',
    ],
    [
      'Shots each',
      'This is the number of shots behind each set of frequencies, or behind each value. The errors follow from it.',
    ],
    [
      'Find',
      'A run can learn the coefficients of given terms, discover which terms are there, or measure β for a known Hamiltonian.',
    ],
  ],
  'Magnets and model files': [
    [
      'Model file',
      'A model file holds a Hamiltonian as a paper would print it, with its parameters and the names of its files of data. The command line runs the same file.',
    ],
    [
      'Sweep',
      'A sweep is a run of points along which only the temperature, or only the field, changes.',
    ],
    [
      'Diamagnetism',
      'Closed shells add a small negative susceptibility, which is subtracted. Pascal’s constants give it. Roughly, it is half the molar mass times −10⁻⁶ cm³/mol.',
      'Diamagnetism (cm³/mol)',
    ],
    [
      'Error of the mass',
      'A wrong mass scales a whole curve, so its error is carried into the errors of the parameters.',
      'Error of the mass (mg)',
    ],
    [
      '95% interval',
      'The true value lies within this interval in 19 experiments of 20. An end that the data do not bound is left open.',
    ],
    [
      'Profile',
      'A profile is the least χ² at each value of one parameter, with the others fitted again. The 95% interval ends where it has risen by about 3.84.',
    ],
    [
      'Minimum',
      'A fit may have several minima. If they fit equally well, the data cannot tell which is the true one.',
    ],
  ],
  'The answer': [
    [
      'Error',
      'This is one standard error, from the noise in the data. About two true values in three lie within it.',
      '± error',
      'error of μ',
    ],
    [
      'Engine error',
      'An approximate engine leaves this error in μ, by its own estimate. Charts add it to the error from the data.',
      '± engine',
    ],
    [
      'Verdict',
      'The verdict says whether the model explains the data within their errors. The model is rejected if p is below 0.05.',
      'Verdict, p',
    ],
    ['p', 'This is the probability that noise alone would make a right model fit so badly.'],
    [
      'χ² / dof',
      'χ² is the sum of the squared pulls. For a right model it is about equal to its degrees of freedom.',
    ],
    [
      'Held-out value',
      'This is a measured expectation value that the fit does not use, so it can test the model.',
    ],
    [
      'Pull',
      'A pull is a difference divided by its standard error. Noise gives a pull beyond ±2 once in twenty times.',
    ],
    [
      'Status',
      'The status says how the fit ended. That it converged means only that it found its optimum. The verdict says whether the model is right.',
    ],
    [
      'Regularized',
      'No state was found that gives the data, and this is the nearest within their errors. Large coefficients are lower bounds.',
    ],
    [
      'Boundary',
      'The state has converged, but some coefficients grow without limit. They are called unbounded.',
    ],
    [
      'χ² of the fit',
      'In a regularized fit, this is the sum of the squared pulls of the fitted values.',
    ],
    [
      'Energy',
      'This is the mean of the Hamiltonian. For a subsystem, it counts only the terms that lie within it.',
    ],
    [
      'Entropy',
      'This is von Neumann’s entropy, −tr ρ ln ρ. One nat is 1.44 bits.',
      'Entropy (nats)',
    ],
    [
      'Uncorrected entropy',
      'This is the entropy of the fitted state, before the bias that noise gives it is taken off. A run’s own page shows the corrected value.',
    ],
    ['Purity', 'The purity is tr ρ², which is 1 for a pure state.'],
    ['Rényi-2 entropy', 'This entropy is −ln tr ρ².'],
    ['Concurrence', 'The entanglement of two qubits, from 0 for none to 1 for a Bell state.'],
    ['Fidelity', 'The overlap with a given state, which is ⟨ψ|ρ|ψ⟩ for a pure one.', 'Fidelity to'],
    [
      'Mutual information',
      'This is S(A) + S(B) − S(AB), which measures all correlation between two sets of qubits.',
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
      'The solver chooses the next coefficients at each step. Leave it on auto, unless you are studying the paper’s methods.',
    ],
    [
      'Engine',
      'The engine computes the state’s expectation values. The exact, classical and spectral engines are right to rounding. The others reach larger systems, and state their own error.',
      'Computed with',
    ],
    [
      'Estimator',
      'The estimator is what a fit optimises. Maximum entropy matches the measured values of the terms. Likelihood fits shots in any basis, and least squares fits curves. Pseudolikelihood is a fast method for many classical spins.',
    ],
    ['Accuracy in μ', 'The error that an approximate engine aims for.'],
    [
      'Residual',
      'A solver’s residual is the largest difference between a fitted value and its measured one, divided by the term’s norm. On a curve, a residual is a measured point less the fitted one.',
    ],
    [
      'Loss',
      'The loss is how far the objective, ln Z + βμ·⟨H⟩, lies above its minimum. Where that minimum is unknown, the run’s best value stands in for it.',
    ],
    ['Residual tolerance', 'The run stops once its residual is below this.'],
    [
      'Loss tolerance',
      'The run stops at this loss instead, as in the paper. It needs exact simulated values.',
      'Or loss tolerance',
    ],
    ['Iterations', 'This is the number of steps that the solver took.', 'Maximum iterations'],
    [
      'Evaluations',
      'This is how often the engine computed the state. Cheap evaluations are of small clusters, which guide the first steps.',
    ],
    ['Time', 'This is the time of the whole run, from reading the data to the last check.'],
    ['Fit time', 'This is the time of the fit alone, without its error bars and checks.'],
    [
      'Speed-up',
      'This is the baseline’s number of iterations, or its fit time, divided by this run’s.',
      'Speed-up of the fit',
    ],
    ['Largest |Δμ|', 'The largest difference from the baseline’s μ, on the terms that both have.'],
    [
      'Penalty κ',
      'A penalty pulls the coefficients towards zero, most strongly where the data are noisy. By default it is used only if no state gives the data.',
    ],
    ['Step size', 'This is η in gradient descent, or the mixing factor in Anderson’s method.'],
    ['History', 'How many earlier steps Anderson mixing and L-BFGS remember.'],
    ['rcond', 'In Anderson mixing, singular values below this share of the largest are dropped.'],
    [
      'Completion',
      'Completion adds the operator F₀ = I − ΣFⱼ, so that the paper’s operators sum to the identity.',
    ],
    [
      'Barzilai–Borwein',
      'This rule sets the length of a step from the last changes in λ and in the gradient.',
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
      'This is the Hessian’s largest eigenvalue divided by its smallest. If it is large, some combination of coefficients is poorly fixed.',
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
