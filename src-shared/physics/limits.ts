export const MAX_QUBITS = 10_000;

/** The largest system whose whole state is formed: general operators, states and spectra. */
export const MAX_STATE_QUBITS = 8;
export const MAX_DIMENSION = 2 ** MAX_STATE_QUBITS;

export const MAX_TERMS = 150_000;

/** The largest system whose shots are drawn from its state. */
export const MAX_SHOT_QUBITS = 12;

/** The largest system, or cluster of a larger one, whose thermal values are computed exactly. */
export const MAX_EXACT_QUBITS = 14;
