import type { HeldOutString, TermResult } from '../contract/result.ts';
import { ifAny } from '../display.ts';
import { nameSymbol, termText } from '../notation.ts';
import { coefficientNames } from '../physics/term-names.ts';
import { positions, type Axis, type Curves, type Series } from './plot.ts';

const LABELLED_TERMS = 5;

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
  const names = termNames(terms);
  const filled = series.filter(({ y }) => Array.from(y).some((value) => value !== null));
  return {
    kind: 'curves',
    x: { label: 'term', names: { ...names, orNumbers: true } },
    y: { label },
    series: filled.map((own, k) => ({
      ...own,
      x,
      nameOf: names.shown,
      labelled: k === 0 ? largest(own.y) : undefined,
    })),
  };
}

/** Where the few values of greatest size stand. */
export function largest(values: ArrayLike<number | null>, count = LABELLED_TERMS): number[] {
  const size = (k: number): number => Math.abs(values[k] ?? 0);
  let found: number[] = [];
  for (let k = 0; k < values.length; k++)
    if (size(k) > size(found[count - 1] ?? -1))
      found = [...found, k].sort((a, b) => size(b) - size(a)).slice(0, count);
  return found;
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

/** The measured values beside a model's, from the largest in size down. */
export function comparedValuesPlot(
  values: readonly Pick<HeldOutString, 'term' | 'measured' | 'predicted' | 'error'>[],
): Curves {
  const sorted = values.toSorted((a, b) => Math.abs(b.measured) - Math.abs(a.measured));
  const [measured, errors] = [
    sorted.map((value) => value.measured),
    sorted.map(({ error }) => error),
  ];
  return termPlot(
    sorted.map(({ term }) => term),
    'expectation value',
    [
      { label: 'measured', ...withBars(measured, errors), mark: 'dots', style: 0 },
      { label: 'model', y: sorted.map(({ predicted }) => predicted), mark: 'rings', style: 1 },
    ],
  );
}

/** How far each value that tests the model is from its prediction. Where it has an error, that is the unit. */
export function pullsPlot(strings: readonly HeldOutString[]): Curves {
  const hasErrors = strings.some(({ score }) => score !== null);
  const y = strings.map(({ score, measured, predicted }) =>
    hasErrors ? score : measured - predicted,
  );
  const plot = termPlot(
    strings.map(({ term }) => term),
    hasErrors ? 'pull (σ)' : 'measured − predicted',
    [
      { label: 'expectation values', y, mark: 'dots', style: 0 },
      {
        label: 'significant',
        y: y.map((own, k) => (strings[k].flagged ? own : null)),
        mark: 'rings',
        style: 1,
      },
    ],
  );
  const ranked = { ...plot, x: { ...plot.x, label: 'observable, the worst predicted first' } };
  return hasErrors ? withTwoSigma(ranked, strings.length) : ranked;
}

export function withTwoSigma(plot: Curves, count: number): Curves {
  const guides = [2, -2].map((pull): Series => ({
    label: pull > 0 ? '±2σ' : '',
    isCompanion: pull < 0,
    x: [-1, count],
    y: [pull, pull],
    mark: 'guide',
    style: 0,
  }));
  return { ...plot, series: [...plot.series, ...guides] };
}
