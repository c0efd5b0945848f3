import type { ModelTerm, PauliModel } from '../contract/experiment.ts';
import { parameterNames } from './parameters.ts';
import { parseTerm } from './parse-term.ts';
import { nameOfKind } from './term-names.ts';

/** A term's weights and letters as it was written, which keeps the direction of a bond that closes a ring. */
function patternOf({ term }: ModelTerm): { key: string; letters: string[] } {
  const parts = parseTerm(term);
  const written = term.toUpperCase().match(/[XYZ](?=_?\d)/g) ?? [];
  const letters =
    parts.length === 1
      ? [written.join('')]
      : parts.map(({ factors }) => factors.map(({ letter }) => letter).join(''));
  return {
    key: parts
      .map(({ weight }, k) => `${weight}${letters[k]}`)
      .sort()
      .join(),
    letters,
  };
}

/**
 * Ties the learned terms of each kind to one coefficient, the first one's. Terms are of a kind if they
 * share a name or, having none, their letters and weights.
 */
export function tiedByKind(model: PauliModel): PauliModel {
  const kinds = Map.groupBy(model.terms, (own, j) =>
    own.fixed ? j : own.name ? `name ${own.name}` : patternOf(own).key,
  );
  const taken = new Set(parameterNames(model.terms));
  const freshName = (first: ModelTerm): string => {
    const stem = nameOfKind(patternOf(first).letters[0]).slice(0, 30);
    let name = stem;
    for (let k = 2; taken.has(name); k++) name = stem + k;
    taken.add(name);
    return name;
  };
  const terms = [...kinds.values()].map(([first, ...others]) =>
    first.fixed
      ? first
      : {
          ...first,
          term: sumOfTerms([first, ...others].map(({ term }) => term)),
          name: first.name ?? freshName(first),
        },
  );
  return { ...model, terms, uniform: true };
}

export function sumOfTerms(terms: readonly string[]): string {
  return terms
    .map((term) => term.trim().replace(/^\+\s*/, ''))
    .join(' + ')
    .replace(/\+ [-−]\s*/g, '- ');
}
