import type { TermResult } from '../../src-shared/contract/result.ts';
import { ifAny } from '../../src-shared/display.ts';
import { coefficientNames } from '../../src-shared/physics/term-names.ts';
import { totalError } from '../../src-shared/runs/coefficient-text.ts';
import { nameSymbol, termText } from '../controls/notation.ts';
import { positions } from './plot.ts';
import type { Axis, Curves, Series } from './plot.ts';

type Named = string | { term: string; name: string | null };

/** A coefficient's name stands for its term. */
export function termNames(terms: readonly Named[]): NonNullable<Axis['names']> {
  const own = terms.map((term) => (typeof term === 'string' ? { term } : term));
  const names = coefficientNames(own);
  return {
    plain: own.map(({ term }) => term),
    shown: (k) => ifAny(names[k], nameSymbol)?.slice(0, 14) ?? termText(own[k].term, 10),
  };
}

/** Series over a list of terms. One with no value at all is left out. */
export function termPlot(
  terms: readonly Named[],
  label: string,
  series: Omit<Series, 'x'>[],
): Curves {
  const x = positions(terms.length);
  const filled = series.filter(({ y }) => Array.from(y).some((value) => value !== null));
  return {
    kind: 'curves',
    x: { label: 'term', names: termNames(terms) },
    y: { label },
    series: filled.map((own) => ({ ...own, x })),
  };
}

export function withBars(
  y: (number | null)[],
  errors: (number | null)[],
): Pick<Series, 'y' | 'low' | 'high'> {
  const shifted = (sign: number): (number | null)[] =>
    y.map((own, k) => (own === null || errors[k] === null ? null : own + sign * errors[k]));
  return errors.some((error) => error !== null) ? { y, low: shifted(-1), high: shifted(1) } : { y };
}

/** Null for an unbounded coefficient: its number is only where the solver stopped. */
export function measuredMu({ mu, unbounded }: TermResult): number | null {
  return unbounded ? null : mu;
}

export function coefficientPlot(terms: readonly TermResult[]): Curves {
  return termPlot(terms, 'μ', [
    {
      label: 'learned μ',
      ...withBars(
        terms.map((own) => (own.fixed ? null : measuredMu(own))),
        terms.map(totalError),
      ),
      mark: 'dots',
      style: 0,
    },
    { label: 'true μ', y: terms.map(({ trueMu }) => trueMu), mark: 'rings', style: 1 },
    {
      label: 'fixed μ',
      y: terms.map(({ fixed, mu }) => (fixed ? mu : null)),
      mark: 'dots',
      style: 2,
    },
  ]);
}

export function valuePlot(terms: readonly TermResult[], source: string): Curves {
  return termPlot(
    terms.map(({ term }) => term),
    '⟨Hⱼ⟩',
    [
      {
        label: source,
        ...withBars(
          terms.map(({ target }) => target),
          terms.map(({ targetError }) => targetError),
        ),
        mark: 'dots',
        style: 0,
      },
      { label: 'fitted', y: terms.map(({ fitted }) => fitted), mark: 'rings', style: 1 },
      {
        label: 'before readout correction',
        y: terms.map(({ rawTarget }) => rawTarget),
        mark: 'dots',
        style: 2,
      },
    ],
  );
}
