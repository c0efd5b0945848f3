// The first look at a magnet's curves, in sentences.

import type { FirstLook } from '../contract/curves.ts';
import { significant } from '../display.ts';
import { quantityText } from '../runs/quantity-text.ts';

export function firstLookSentences({
  curieWeiss,
  highestMoment,
  candidates,
  remarks,
}: FirstLook): string[] {
  const sentences: string[] = [];
  if (curieWeiss) {
    const { sweep, from, to, curieConstant, theta, muEff } = curieWeiss;
    const found = [
      curieConstant && `C = ${quantityText(curieConstant)} cm³ K/mol`,
      `θ = ${quantityText(theta)} K`,
      muEff && `μ_eff = ${quantityText(muEff)} μB`,
    ];
    sentences.push(
      `The Curie–Weiss law on sweep ${sweep}, from ${significant(from, 3)} to ${significant(to, 3)} K, gives ${found.filter(Boolean).join(', ')}.`,
    );
  }
  if (highestMoment) {
    const { value, unit, T, B } = highestMoment;
    sentences.push(
      `The highest moment measured is ${significant(value)} ${unit.replace('muB', 'μB')}, at ${significant(B, 3)} T${T ? ` and ${significant(T, 3)} K` : ''}.`,
    );
  }
  if (curieWeiss?.curieConstant)
    sentences.push(
      candidates.length > 0
        ? `Spins that would fit: ${candidates.map(({ description, g }) => `${description} with g = ${g.toFixed(2)}`).join('; ')}.`
        : 'No small number of equal spins gives this Curie constant. Check the mass and the units.',
    );
  return [...sentences, ...remarks];
}
