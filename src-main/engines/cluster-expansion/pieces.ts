import { sum } from '../../../src-shared/algebra/vector.ts';
import { InteractionGraph } from '../../../src-shared/physics/interaction-graph.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Plan } from '../kernel/plan.ts';
import { taperedPlan } from '../kernel/tapering.ts';
import type { Region } from './regions.ts';

/** One region: the system's strings that lie inside, in its plan's order, the exponent's before the observed. */
export interface Copy {
  strings: Int32Array;
  weight: number;
}

/** Regions that are equal at every θ, ready for the kernel to evaluate once. */
export interface Piece {
  plan: Plan;
  copies: Copy[];
  /** How many parts a region falls into, under the exponent's strings inside it. */
  components: number;
}

/** A string's code has one digit in base 4 for each site of a region. It is NaN if the string leaves the region. */
const LETTER_CODES = { X: 1, Y: 2, Z: 3 };
const DIGITS = Float64Array.from({ length: 24 }, (_, place) => 4 ** place);
const OBSERVED_CODE = 4 ** DIGITS.length;

/** Cuts a system into pieces. Those with the same strings, site for site, share one plan. */
export function cutPieces(system: PauliSystem, regions: readonly Region[]): Piece[] {
  const startingAt = Array.from({ length: system.qubits }, (): number[] => []);
  system.strings.forEach((factors, s) => startingAt[factors[0].qubit].push(s));
  const place = new Int32Array(system.qubits).fill(-1);
  const kinds = stringKinds(system);
  const isTied = new Set(kinds).size < kinds.length;

  function stringsInside(sites: readonly number[]): { s: number; code: number }[] {
    sites.forEach((site, k) => (place[site] = k));
    const inside: { s: number; code: number }[] = [];
    for (const site of sites) {
      for (const s of startingAt[site]) {
        let code = s < system.exponentStrings ? 0 : OBSERVED_CODE;
        for (const { letter, qubit } of system.strings[s]) {
          code += place[qubit] < 0 ? NaN : LETTER_CODES[letter] * DIGITS[place[qubit]];
        }
        if (code > 0) inside.push({ s, code });
      }
    }
    for (const site of sites) place[site] = -1;
    return inside.sort((a, b) => a.code - b.code);
  }

  const localStrings = (sites: readonly number[], inside: { s: number }[]): PauliString[] =>
    inside.map(({ s }) =>
      system.strings[s].map(({ letter, qubit }) => ({ letter, qubit: sites.indexOf(qubit) })),
    );

  const orders = new Map<string, number[]>();
  /** The same order for a cluster however it is turned or numbered, so that it is known again. */
  function inCanonicalOrder(sites: number[]): number[] {
    const inside = stringsInside(sites).filter(({ code }) => code < OBSERVED_CODE);
    const key = `${sites.length}:${inside.map(({ s, code }) => `${code} ${kinds[s]}`).join()}`;
    const order =
      orders.get(key) ??
      canonicalOrder(
        sites.length,
        localStrings(sites, inside),
        inside.map(({ s }) => kinds[s]),
      );
    orders.set(key, order);
    return order.map((k) => sites[k]);
  }

  const shapes = new Map<string, Omit<Piece, 'copies'> & { pieces: Map<string, Piece> }>();
  for (const region of regions) {
    const sites = isTied ? inCanonicalOrder(region.sites) : region.sites;
    const inside = stringsInside(sites);
    const key = `${sites.length}:${inside.map(({ code }) => code).join()}`;
    const exponent = inside.filter(({ code }) => code < OBSERVED_CODE);
    let shape = shapes.get(key);
    if (!shape) {
      const strings = localStrings(sites, inside);
      const plan = taperedPlan({ qubits: sites.length, strings, exponentStrings: exponent.length });
      const components = InteractionGraph.of(
        sites.length,
        strings.slice(0, exponent.length),
      ).components().length;
      shapes.set(key, (shape = { plan, components, pieces: new Map() }));
    }
    const coefficients = exponent.map(({ s }) => kinds[s]).join();
    const piece = shape.pieces.get(coefficients) ?? {
      plan: shape.plan,
      components: shape.components,
      copies: [],
    };
    shape.pieces.set(coefficients, piece);
    piece.copies.push({ strings: Int32Array.from(inside, ({ s }) => s), weight: region.weight });
  }
  return [...shapes.values()].flatMap(({ pieces }) => [...pieces.values()]);
}

/** A number for each string of the exponent, the same for those whose weights are equal at every θ. */
function stringKinds(system: PauliSystem): number[] {
  const recipes = Array.from(system.weights(new Float64Array(system.terms.length)), String);
  system.combinations.forEach(({ strings, weights }, j) =>
    strings.forEach((s, k) => (recipes[s] += ` ${j}:${weights[k]}`)),
  );
  return ranks(recipes);
}

/** Colour refinement, with ties broken one site at a time. Where it misses a likeness, only time is lost. */
function canonicalOrder(
  size: number,
  strings: readonly PauliString[],
  kinds: readonly number[],
): number[] {
  let colours = new Array<number>(size).fill(0);
  for (let distinct = 1; distinct < size;) {
    const seen = colours.map((): string[] => []);
    strings.forEach((factors, s) => {
      const whole = factors
        .map(({ letter, qubit }) => letter + colours[qubit])
        .sort()
        .join('');
      for (const { letter, qubit } of factors) seen[qubit].push(`${kinds[s]}${letter}${whole}`);
    });
    colours = ranks(colours.map((colour, site) => `${colour} ${seen[site].sort().join()}`));
    if (new Set(colours).size === distinct) {
      const tied =
        colours.toSorted((a, b) => a - b).find((colour, k, all) => all[k + 1] === colour) ?? 0;
      colours[colours.indexOf(tied)] = size;
    }
    distinct = new Set(colours).size;
  }
  return firstSites(size).sort((a, b) => colours[a] - colours[b]);
}

function ranks(texts: readonly string[]): number[] {
  const numbers = new Map([...new Set(texts)].sort().map((text, k) => [text, k]));
  return texts.map((text) => numbers.get(text) ?? 0);
}

export function totalWeight(copies: readonly Copy[]): number {
  return sum(copies.map(({ weight }) => weight));
}

export function pieceWeights(
  { copies: [{ strings }], plan }: Piece,
  weights: Float64Array,
): Float64Array {
  const inside = new Float64Array(plan.exponentStrings);
  for (let k = 0; k < inside.length; k++) inside[k] = weights[strings[k]];
  return inside;
}
