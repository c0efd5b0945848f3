/** The most qubits that each engine takes. */
export const ENGINE_QUBITS = {
  dense: 8,
  exact: 14,
  sampled: 22,
  classical: 24,
  windows: 10_000,
} as const;

export const MAX_QUBITS = ENGINE_QUBITS.windows;

/** The largest matrix that is diagonalised: general operators, states and spectra. */
export const MAX_DIMENSION = 2 ** ENGINE_QUBITS.dense;

export const MAX_TERMS = 150_000;
