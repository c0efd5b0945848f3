import { extent, greatest, sort } from 'd3-array';
import { maxAbs } from '../algebra/vector.ts';
import type { Box } from '../contract/figure.ts';
import { latticeBonds, latticePlaces, type Lattice, type Place } from '../physics/lattice.ts';
import type { Term } from '../physics/pauli.ts';
import { coordinates } from './svg.ts';
import { positions } from './plot.ts';

const SPACING = 56;
const MARGIN = 24;
const MAX_ON_CIRCLE = { ring: 24, graph: 200 };
/** A strip this many times as long as it is wide is folded. */
const FOLDED_ASPECT = 10;
const MAX_RECOGNISED_SITES = 1024;

/** Each site's and bond's coefficients, by their letters: "3" or "3 4", then "X" or "XZ". */
export type Couplings = Map<string, Map<string, number>>;

/** The sites that are drawn. */
export interface Stretch {
  first: number;
  count: number;
}

/** A site, or a bond with its sites ascending. */
export interface Part {
  key: string;
  sites: number[];
  /** A bond's start, control point and end; a site has none. */
  curve: Place[] | null;
  at: Place;
}

export interface Picture {
  parts: Part[];
  box: Box;
}

export const LARGEST = 'largest';

/** Strings on three or more sites have no place in the drawing, and are counted. */
export function couplingsOf(
  terms: Iterable<{ parsed: Term; mu: number }>,
  { first, count }: Stretch,
): { couplings: Couplings; longer: number } {
  const couplings: Couplings = new Map();
  let longer = 0;
  for (const { parsed, mu } of terms)
    for (const { weight, factors } of parsed) {
      const [one, other] = factors;
      if (!one || one.qubit < first || one.qubit >= first + count) continue;
      if (factors.length > 2) longer++;
      if (factors.length > 2) continue;
      const key = other ? `${one.qubit} ${other.qubit}` : String(one.qubit);
      const letters = one.letter + (other?.letter ?? '');
      const own = couplings.get(key) ?? new Map<string, number>();
      couplings.set(key, own.set(letters, (own.get(letters) ?? 0) + weight * mu));
    }
  return { couplings, longer };
}

/** The letters that occur, fields first. */
export function kindsOf(couplings: Couplings): string[] {
  return [...new Set([...couplings.values()].flatMap((own) => [...own.keys()]))].sort(
    (a, b) => a.length - b.length || a.localeCompare(b),
  );
}

/** One number a site or bond: that of these letters, or the one that is largest in `reference`. */
export function valuesOf(
  couplings: Couplings,
  kind: string,
  reference = couplings,
): Map<string, number> {
  const values = new Map<string, number>();
  for (const [key, own] of couplings) {
    const value = own.get(
      kind === LARGEST
        ? (greatest(reference.get(key) ?? own, ([, mu]) => Math.abs(mu))?.[0] ?? '')
        : kind,
    );
    if (value !== undefined) values.set(key, value);
  }
  return values;
}

export function bondsOf(couplings: Couplings): number[][] {
  return [...couplings.keys()]
    .filter((key) => key.includes(' '))
    .map((key) => key.split(' ').map(Number));
}

const keysOf = (lattice: Lattice, qubits: number): string[] =>
  latticeBonds(lattice, qubits).map(([i, j]) => `${Math.min(i, j)} ${Math.max(i, j)}`);

/** The sparsest lattice that has all these bonds, as their sites are numbered. */
export function latticeHolding(couplings: Couplings, qubits: number): Lattice {
  if (qubits > MAX_RECOGNISED_SITES) return { shape: 'chain' };
  const used = [...couplings.keys()].filter((key) => key.includes(' '));
  const rowCounts = positions(Math.floor(qubits / 2) + 1).filter(
    (rows) => rows > 1 && (qubits % rows === 0 || rows ** 2 <= qubits),
  );
  const candidates: Lattice[] = [
    { shape: 'chain' },
    { shape: 'ring' },
    ...(['heavy-hex', 'honeycomb', 'grid', 'triangular'] as const).flatMap((shape) =>
      rowCounts.map((rows) => ({ shape, rows })),
    ),
  ];
  const found =
    used.length <= 3 * qubits &&
    candidates.find((lattice) => {
      const keys = new Set(keysOf(lattice, qubits));
      return used.every((key) => keys.has(key)) && (!lattice.rows || used.length > 0.8 * keys.size);
    });
  const isLocal = bondsOf(couplings).every(([i, j]) => j - i <= 3) && qubits > 8;
  return found || { shape: isLocal ? 'chain' : 'all-pairs' };
}

/** The sites of a stretch, with the lattice's bonds and any others that carry a term. */
export function pictureOf(
  lattice: Lattice,
  qubits: number,
  { first, count }: Stretch,
  couplings: Couplings,
  maxBonds: number,
): Picture {
  const { shape } = lattice;
  const isSmall = qubits <= MAX_ON_CIRCLE.ring;
  const round =
    qubits > 2 &&
    count === qubits &&
    (shape === 'ring' ? isSmall : shape === 'all-pairs' && qubits <= MAX_ON_CIRCLE.graph);
  const places = round
    ? positions(count).map((k) => onCircle(k, count))
    : folded(latticePlaces(lattice, qubits).slice(first, first + count));
  const strength = (key: string): number => maxAbs([...(couplings.get(key)?.values() ?? [])]);
  const keys = new Set([
    ...(shape === 'all-pairs' && !isSmall ? [] : keysOf(lattice, qubits)),
    ...couplings.keys(),
  ]);
  const inSight = [...keys]
    .map((key) => ({ key, sites: key.split(' ').map(Number) }))
    .filter(({ sites: [i, j] }) => i >= first && j < first + count);
  const bonds =
    inSight.length > maxBonds
      ? sort(inSight, ({ key }) => -strength(key)).slice(0, maxBonds)
      : inSight;
  const parts: Part[] = [
    ...bonds.map(({ key, sites }) => ({
      key,
      sites,
      ...line(places[sites[0] - first], places[sites[1] - first], round),
    })),
    ...places.map((place, k) => ({
      key: String(first + k),
      sites: [first + k],
      curve: null,
      at: place,
    })),
  ];
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [
    extent(parts, (own) => own.at.x),
    extent(parts, (own) => own.at.y),
  ];
  return {
    parts,
    box: {
      x: left - MARGIN,
      y: top - MARGIN,
      width: right - left + 2 * MARGIN,
      height: bottom - top + 2 * MARGIN,
    },
  };
}

export function bondPath([from, control, to]: readonly Place[]): string {
  return `M${coordinates(from.x, from.y)}Q${coordinates(control.x, control.y)} ${coordinates(to.x, to.y)}`;
}

function onCircle(k: number, count: number): Place {
  const radius = Math.max(
    SPACING,
    ((count > MAX_ON_CIRCLE.ring ? 0.55 : 1) * SPACING) / 2 / Math.sin(Math.PI / count),
  );
  const angle = (2 * Math.PI * k) / count;
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/** A long chain or ladder winds to and fro. */
function folded(places: readonly Place[]): Place[] {
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [
    extent(places, ({ x }) => x),
    extent(places, ({ y }) => y),
  ];
  const [length, band] = [right - left + 1, bottom - top + 1];
  const columns =
    length > FOLDED_ASPECT * band ? Math.ceil(Math.sqrt(2.4 * length * band)) : Infinity;
  return places.map(({ x, y }) => {
    const [turn, along] = [Math.floor((x - left) / columns), (x - left) % columns];
    const [across, down] = turn % 2 === 0 ? [along, y - top] : [columns - 1 - along, bottom - y];
    return { x: SPACING * across, y: SPACING * (turn * band + down) };
  });
}

/** A long bond bows, so as not to run through the sites between. On a circle it bows inward. */
function line(a: Place, b: Place, round: boolean): Pick<Part, 'curve' | 'at'> {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  const bow = length < 1.5 * SPACING ? 0 : Math.min(0.4, 90 / length);
  const inward =
    Math.hypot(a.x, a.y) > 4 * SPACING ? Math.min(0.6, length / Math.hypot(a.x, a.y)) : 0;
  const offset = (share: number): Place =>
    round
      ? { x: middle.x * (1 - share * inward), y: middle.y * (1 - share * inward) }
      : { x: middle.x + share * bow * (b.y - a.y), y: middle.y - share * bow * (b.x - a.x) };
  return { curve: [a, offset(1), b], at: offset(0.5) };
}
