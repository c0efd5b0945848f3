// The Stevens terms that each point group allows, with the highest axis of rotation along z.

import { InputError, quote } from '../input-error.ts';
import { firstSites } from '../physics/sites.ts';

/** A group allows the orders q that are multiples of `fold`. A mirror or twofold axis through the z axis forbids negative q. */
const AXIAL_GROUPS: { names: string; fold: number; hasSines: boolean }[] = [
  { names: 'C1 Ci', fold: 1, hasSines: true },
  { names: 'C2 Cs C2h', fold: 2, hasSines: true },
  { names: 'D2 C2v D2h', fold: 2, hasSines: false },
  { names: 'C3 S6 C3i', fold: 3, hasSines: true },
  { names: 'D3 C3v D3d', fold: 3, hasSines: false },
  { names: 'C4 S4 C4h', fold: 4, hasSines: true },
  { names: 'D4 C4v D2d D4h', fold: 4, hasSines: false },
  { names: 'C5 S10', fold: 5, hasSines: true },
  { names: 'D5 C5v D5d', fold: 5, hasSines: false },
  { names: 'C6 C3h C6h', fold: 6, hasSines: true },
  { names: 'D6 C6v D3h D6h', fold: 6, hasSines: false },
  { names: 'S8 D4d C5h D5h D6d D7h D8h Cinfv Dinfh', fold: 7, hasSines: false },
];

/** `rank` is the k of its operators, and `name` that of its coefficient. */
export interface CrystalFieldTerm {
  name: string;
  rank: number;
  operator: string;
}

const CUBIC = [
  { name: 'B4', rank: 4, operator: '(O(4,0)[0] + 5*O(4,4)[0])' },
  { name: 'B6', rank: 6, operator: '(O(6,0)[0] - 21*O(6,4)[0])' },
];

/** In these groups several operators share one coefficient. The z axis is a fourfold, twofold and fivefold one in turn. */
const HIGH_GROUPS: { names: string; terms: CrystalFieldTerm[] }[] = [
  { names: 'O Td Oh', terms: CUBIC },
  {
    names: 'T Th',
    terms: [...CUBIC, { name: 'B62', rank: 6, operator: '(O(6,2)[0] - O(6,6)[0])' }],
  },
  { names: 'I Ih', terms: [{ name: 'B6', rank: 6, operator: '(O(6,0)[0] - 42*O(6,5)[0])' }] },
];

export const POINT_GROUPS = [...AXIAL_GROUPS, ...HIGH_GROUPS].flatMap(({ names }) =>
  names.split(' '),
);

/** An f shell has ranks up to 6, and a spin J has none above 2J. */
export function crystalFieldTerms(group: string, spin: number): CrystalFieldTerm[] {
  const isMeant = ({ names }: { names: string }): boolean =>
    names.toLowerCase().split(' ').includes(group.toLowerCase().replace('∞', 'inf'));
  const axial = AXIAL_GROUPS.find(isMeant);
  const terms = axial ? axialTerms(axial) : HIGH_GROUPS.find(isMeant)?.terms;
  if (!terms)
    throw new InputError(
      `${quote(group)} is not a point group that we know, which are ${POINT_GROUPS.join(', ')}`,
    );
  return terms.filter(({ rank }) => rank <= 2 * spin);
}

function axialTerms({ fold, hasSines }: (typeof AXIAL_GROUPS)[number]): CrystalFieldTerm[] {
  return [2, 4, 6].flatMap((rank) =>
    firstSites(rank + 1)
      .filter((q) => q % fold === 0)
      .flatMap((q) => (hasSines && q > 0 ? [q, -q] : [q]))
      .map((q) => ({
        name: `B${rank}${q < 0 ? `m${-q}` : q}`,
        rank,
        operator: `O(${rank},${q})[0]`,
      })),
  );
}
