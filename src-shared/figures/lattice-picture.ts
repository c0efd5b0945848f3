import {
  hasRows,
  latticeBonds,
  latticePlaces,
  type Place,
} from '../../src-shared/physics/lattice.ts';
import type { Lattice } from '../../src-shared/physics/lattice.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';

/** More sites than this are shown a stretch at a time. */
export const MAX_SITES = 60;
export const SPACING = 56;
const MAX_ON_CIRCLE = 24;
const MAX_BONDS = 400;

/** Each site's and bond's coefficients, by their letters: "3" or "3 4", then "X" or "XZ". */
export type Couplings = Map<string, Map<string, number>>;

/** A site, or a bond with its sites ascending. */
export interface Part {
  key: string;
  sites: number[];
  /** The line of a bond, as an SVG path; a site has none. */
  path: string | null;
  at: Place;
}

export interface Picture {
  parts: Part[];
  viewBox: string;
  width: number;
}

/** Of the stretch in sight. Strings on three or more sites have no place in the drawing, and are counted. */
export function couplingsOf(
  terms: Iterable<{ parsed: Term; mu: number }>,
  firstSite = 0,
): {
  couplings: Couplings;
  longer: number;
} {
  const couplings: Couplings = new Map();
  let longer = 0;
  for (const { parsed, mu } of terms) {
    for (const { weight, factors } of parsed) {
      const [first, second] = factors;
      if (!first || first.qubit < firstSite || first.qubit >= firstSite + MAX_SITES) continue;
      if (factors.length > 2) longer++;
      if (factors.length > 2) continue;
      const key = second ? `${first.qubit} ${second.qubit}` : String(first.qubit);
      const letters = first.letter + (second?.letter ?? '');
      const own = couplings.get(key) ?? new Map<string, number>();
      couplings.set(key, own.set(letters, (own.get(letters) ?? 0) + weight * mu));
    }
  }
  return { couplings, longer };
}

/** The sites from `first` on, with the lattice's bonds and any others that carry a term. */
export function drawLattice(
  lattice: Lattice,
  qubits: number,
  first: number,
  couplings: Couplings,
): Picture {
  const count = Math.min(qubits - first, MAX_SITES);
  const round =
    (lattice.shape === 'ring' || lattice.shape === 'all-pairs') &&
    qubits > 2 &&
    qubits <= MAX_ON_CIRCLE;
  const inPlane =
    (hasRows(lattice.shape) || lattice.shape === 'ladder') &&
    latticePlaces(lattice, qubits).map(({ x, y }) => ({ x: SPACING * x, y: SPACING * y }));
  const places = inPlane
    ? inPlane.slice(first, first + count)
    : Array.from({ length: count }, (_, k) => (round ? onCircle : winding)(k, count));
  const own =
    lattice.shape === 'all-pairs' && !round
      ? []
      : latticeBonds(lattice, qubits).map((bond) => [...bond].sort((a, b) => a - b));
  const used = [...couplings.keys()]
    .map((key) => key.split(' ').map(Number))
    .filter(({ length }) => length === 2);
  const inSight = [...own, ...used].filter(([i, j]) => i >= first && j < first + count);
  const bonds = [...new Map(inSight.map((sites) => [sites.join(' '), sites]))].slice(0, MAX_BONDS);

  const parts: Part[] = [
    ...bonds.map(([key, sites]) => ({
      key,
      sites,
      ...line(places[sites[0] - first], places[sites[1] - first], round),
    })),
    ...places.map((at, k) => ({ key: String(first + k), sites: [first + k], path: null, at })),
  ];
  const [xs, ys] = [parts.map(({ at }) => at.x), parts.map(({ at }) => at.y)];
  const [left, top] = [Math.min(...xs) - 24, Math.min(...ys) - 24];
  const width = Math.max(...xs) + 24 - left;
  return { parts, width, viewBox: `${left} ${top} ${width} ${Math.max(...ys) + 24 - top}` };
}

function onCircle(k: number, count: number): Place {
  const radius = Math.max(SPACING, SPACING / 2 / Math.sin(Math.PI / count));
  const angle = (2 * Math.PI * k) / count;
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/** A long chain winds to and fro. */
function winding(k: number, count: number): Place {
  const columns = count <= 10 ? count : Math.ceil(Math.sqrt(2.4 * count));
  const row = Math.floor(k / columns);
  return {
    x: SPACING * (row % 2 === 0 ? k % columns : columns - 1 - (k % columns)),
    y: SPACING * row,
  };
}

/** A long bond bows, so as not to run through the sites between. */
function line(a: Place, b: Place, round: boolean): Pick<Part, 'path' | 'at'> {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const bow = round || length < 1.5 * SPACING ? 0 : Math.min(0.4, 90 / length);
  const offset = (share: number): Place => ({
    x: (a.x + b.x) / 2 + share * (b.y - a.y),
    y: (a.y + b.y) / 2 - share * (b.x - a.x),
  });
  const control = offset(bow);
  return { path: `M${a.x} ${a.y}Q${control.x} ${control.y} ${b.x} ${b.y}`, at: offset(bow / 2) };
}
