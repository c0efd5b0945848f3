import type { TermResult } from '../contract/result.ts';
import type { RunDetail } from '../contract/run.ts';
import { counted, ifAny } from '../display.ts';
import { nameSymbol, termText, typeset } from '../notation.ts';
import { coefficientNames } from '../physics/term-names.ts';
import { areSignificant, totalError } from './coefficient-text.ts';
import { quantityText } from './quantity-text.ts';

/** One coefficient with its term, in real notation. */
export interface TermText {
  /** As J or h₃. */
  name: string | null;
  /** A long sum shows its ends. */
  term: string;
  isSum: boolean;
  isNegative: boolean;
  /** Without its sign, and with its whole error. */
  size: string;
  hasError: boolean;
}

const MAX_SUMMANDS = 3;

/** The places of the terms that differ from zero and of the others, each from the largest down. */
export function rankedTerms(
  terms: readonly TermResult[],
): Record<'significant' | 'zero', number[]> {
  const isSignificant = areSignificant(terms);
  // Sizes that agree to rounding stay in the model's order.
  const sizes = terms.map(({ mu }) => Math.fround(Math.abs(mu)));
  const order = [...terms.keys()].sort((a, b) => sizes[b] - sizes[a]);
  return {
    significant: order.filter((j) => isSignificant[j]),
    zero: order.filter((j) => !isSignificant[j]),
  };
}

/** Such as "22 terms are consistent with zero. The largest is 0.031 ± 0.014." */
export function zeroTermsText(terms: readonly TermResult[], zero: readonly number[]): string {
  const [{ size }] = hamiltonianText(terms, zero.slice(0, 1));
  return zero.length > 1
    ? `${counted(zero.length, 'term')} are consistent with zero. The largest in size is ${size}.`
    : `One term is consistent with zero, at a size of ${size}.`;
}

/** The terms at these places. */
export function hamiltonianText(
  terms: readonly TermResult[],
  places: readonly number[],
): TermText[] {
  const names = coefficientNames(terms);
  return places.map((j): TermText => {
    const { term, mu, unbounded, fixed } = terms[j];
    const error = fixed || unbounded ? null : totalError(terms[j]);
    const summands = term.split(/ (?=[-+] )/);
    const ends =
      summands.length > MAX_SUMMANDS
        ? [...summands.slice(0, 2), '+ ⋯', ...summands.slice(-1)]
        : summands;
    return {
      name: ifAny(names[j], nameSymbol),
      term: termText(ends.join(' '), 80),
      isSum: summands.length > 1 || !/^[A-Za-z]/.test(term),
      isNegative: mu < 0,
      size: unbounded ? '∞' : typeset(quantityText({ value: Math.abs(mu), error }, 6)),
      hasError: (error ?? 0) >= 1e-12,
    };
  });
}

/** What the errors are, or why there are none. */
export function errorsText({ terms, data, setup }: RunDetail): string {
  const [statistical, engine] = (['error', 'engineError'] as const).map((kind) =>
    terms.some((term) => term[kind]),
  );
  if (statistical && !data.hasErrors)
    return 'Each ± is one standard error, with the scatter of the data estimated from the residuals.';
  if (statistical || (setup.thermometry && data.hasErrors))
    return `Each ± is one standard error${engine ? ', together with that of the engine' : ''}.`;
  if (data.hasErrors)
    return `This run has no statistical errors${engine ? ", and each ± is the engine's alone" : ''}.`;
  return `The data have no errors, so ${engine ? "each ± is the engine's alone" : 'the coefficients have none'}.`;
}
