// A model file is refused past these limits, before any matrix is allocated.

export const MAX_MODEL_CHARACTERS = 200_000;
export const MAX_PARAMETERS = 500;
export const MAX_SPIN = 20;

/** How deeply the brackets, sums and functions of a formula may nest. */
export const MAX_NESTING = 64;

/** The most products of operators that a Hamiltonian may hold, once its sums and powers are written out. */
export const MAX_PRODUCTS = 50_000;

/** The most distinct coefficients that those products may have. */
export const MAX_COEFFICIENTS = 2_000;

/** The spectral engine sorts at most this many states into blocks. */
export const MAX_STATES = 2 ** 18;

/** The largest block that it diagonalises. */
export const MAX_BLOCK = 4_500;
/** The most states that the lanczos engine takes. */
export const MAX_LANCZOS_STATES = 2 ** 21;
