import type { TermResult } from '../contract/result.ts';
import type { RunDetail } from '../contract/run.ts';
import { ifAny } from '../display.ts';
import { largest } from '../figures/term-plots.ts';
import { nameSymbol, termText, typeset } from '../notation.ts';
import { coefficientNames } from '../physics/term-names.ts';
import { totalError } from './coefficient-text.ts';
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

/** In the model's order. Of more than `most`, the largest. */
export function hamiltonianText(
  terms: readonly TermResult[],
  most: number,
): { shown: TermText[]; omitted: number } {
  const names = coefficientNames(terms);
  const kept =
    terms.length > most
      ? largest(
          terms.map(({ mu, unbounded }) => (unbounded ? 1e-300 : mu)),
          most,
        ).sort((a, b) => a - b)
      : [...terms.keys()];
  const shown = kept.map((j): TermText => {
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
  return { shown, omitted: terms.length - shown.length };
}

/** What the errors are, or why there are none. */
export function errorsText({ terms, data, setup }: RunDetail): string {
  const [statistical, engine] = (['error', 'engineError'] as const).map((kind) =>
    terms.some((own) => own[kind]),
  );
  if (statistical && !data.hasErrors)
    return 'Each ± is one standard error, with the scatter of the data estimated from the residuals.';
  if (statistical || (setup.thermometry && data.hasErrors))
    return `Each ± is one standard error${engine ? ', together with that of the engine' : ''}.`;
  if (data.hasErrors)
    return `This run has no statistical errors${engine ? ", and each ± is the engine's alone" : ''}.`;
  return `The data have no errors, so ${engine ? "each ± is the engine's alone" : 'the coefficients have none'}.`;
}
