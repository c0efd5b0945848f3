import { listed, quote } from '../../../../src-shared/input-error.ts';
import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { looksLikeOutcome } from '../shots/outcomes.ts';
import { roleNamed } from '../table/header-names.ts';
import { hasWords } from '../text/lines.ts';
import { Dict, Text } from '../tree/tree.ts';
import type { Entry } from '../tree/tree.ts';

export function isLabel(key: string): boolean {
  return looksLikeTerm(key) || looksLikeOutcome(key) || looksLikeProjector(key);
}

/** A key such as "shots" or "comment". A mistyped label is none, and is refused later. */
export function isRemark(key: string): boolean {
  return (
    !isLabel(key) &&
    (hasWords(key) || roleNamed(key) !== undefined || /^(?:n|id|time|unit)$/.test(key))
  );
}

export function holdsLabels([, value]: Entry): boolean {
  const first = value instanceof Dict ? value.entries[0]?.[1] : Array.isArray(value) && value[0];
  return first instanceof Text && isLabel(first.text);
}

export function ignoredKeys({ entries }: Dict, used: readonly Entry[]): string[] {
  const kept = new Set(used);
  const ignored = entries.filter((entry) => !kept.has(entry)).map(([{ text }]) => quote(text));
  return ignored.length > 0 ? [`Keys not used: ${listed(ignored, 10)}.`] : [];
}
