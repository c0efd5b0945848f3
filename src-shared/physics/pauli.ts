export const LETTERS = ['X', 'Y', 'Z'] as const;
export type Letter = (typeof LETTERS)[number];

export interface Factor {
  readonly letter: Letter;
  readonly qubit: number;
}

/** Factors on distinct qubits, in ascending order. The identity has none. */
export type PauliString = readonly Factor[];

export interface WeightedString {
  readonly weight: number;
  readonly factors: PauliString;
}

/** A real-weighted sum of distinct Pauli strings. */
export type Term = readonly WeightedString[];

export function formatString(factors: PauliString): string {
  return factors.map(({ letter, qubit }) => `${letter}${qubit}`).join(' ') || 'I';
}

/** Text that `parseTerm` reads back to the same term. */
export function formatTerm(term: Term): string {
  return term
    .map(({ weight, factors }, index) => {
      const sign = weight < 0 ? (index > 0 ? ' - ' : '-') : index > 0 ? ' + ' : '';
      const size = Math.abs(weight) === 1 ? '' : `${Math.abs(weight)} `;
      return sign + size + formatString(factors);
    })
    .join('');
}

/** Equal for two terms exactly when they are the same operator, however they were written. */
export function termKey(term: Term): string {
  return term
    .map((part) => formatTerm([part]))
    .sort()
    .join(',');
}

/** N, the sum of absolute weights: a bound on the operator norm. */
export function normBound(term: Term): number {
  return term.reduce((sum, { weight }) => sum + Math.abs(weight), 0);
}

/** The number of qubits that these terms need. */
export function qubitsSpanned(terms: Iterable<Term>): number {
  let highest = -1;
  for (const term of terms) {
    for (const { factors } of term) highest = Math.max(highest, factors.at(-1)?.qubit ?? -1);
  }
  return highest + 1;
}

export function isDiagonal(term: Term): boolean {
  return term.every(({ factors }) => factors.every(({ letter }) => letter === 'Z'));
}

/** The qubits that a term acts on, each once. */
export function supportOf(term: Term): number[] {
  return [...new Set(term.flatMap(({ factors }) => factors.map(({ qubit }) => qubit)))];
}

/** Like strings added up, and those that cancel left out. */
function collected(term: Term): Term {
  return [...Map.groupBy(term, ({ factors }) => formatString(factors)).values()].flatMap(
    (parts) => {
      const weight = parts.reduce((total, part) => total + part.weight, 0);
      return Math.abs(weight) > 1e-12 * normBound(parts)
        ? [{ weight, factors: parts[0].factors }]
        : [];
    },
  );
}

/** Σ weight · term. */
export function weightedSum(terms: readonly Term[], weights: ArrayLike<number>): Term {
  return collected(
    terms.flatMap((term, j) =>
      term.map(({ weight, factors }) => ({ weight: weight * weights[j], factors })),
    ),
  );
}
