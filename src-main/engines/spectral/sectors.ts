// Splits the states of some spins into the sectors of their symmetry, between which no operator has entries.
import { sum } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { stridesOf } from './local-operator.ts';
import type { Symmetry } from './symmetry.ts';

/**
 * A basis for one sector. The product state `states[k]` is part of basis vector `vectors[k]`, with the
 * amplitude re[k] + i im[k]. The parts of one vector stand together, and the first has a real amplitude.
 */
export interface SectorBasis {
  states: Int32Array;
  vectors: Int32Array;
  re: Float64Array;
  im: Float64Array | null;
}

/** Sectors that have the same levels are solved once. Each is a copy of that solution. */
export interface Copy {
  /** The total Sz, where that is conserved. */
  sz: number;
  /** Whether this copy has every spin turned over, and whether it has the opposite momentum. */
  isFlipped: boolean;
  isConjugate: boolean;
}

export interface Sector {
  size: number;
  basis: SectorBasis;
  copies: Copy[];
}

/** `areReal` says that every operator's matrix is real, so that opposite momenta have the same levels. */
export function sectorsOf(
  sizes: readonly number[],
  { szModulus, flip, permutation }: Symmetry,
  areReal: boolean,
): Sector[] {
  const count = sizes.reduce((product, size) => product * size, 1);
  const highest = sum(sizes) - sizes.length;
  const strides = stridesOf(sizes);
  const classOf = (digitSum: number): number => (szModulus === 0 ? digitSum : digitSum % szModulus);
  const classes: number[][] = [];
  const moved = new Int32Array(count);
  for (let state = 0; state < count; state++) {
    let digitSum = 0;
    for (let site = 0; site < sizes.length; site++) {
      const digit = Math.floor(state / strides[site]) % sizes[site];
      digitSum += digit;
      moved[state] += digit * strides[permutation?.targets[site] ?? site];
    }
    (classes[classOf(digitSum)] ??= []).push(state);
  }

  const order = permutation?.order ?? 1;
  return classes.flatMap((states, label) => {
    const mirror = flip ? classOf(highest - label) : undefined;
    if (mirror !== undefined && mirror < label) return [];
    const orbits = orbitsOf(states, moved, order, mirror === label);
    const sz = highest / 2 - label;
    const momenta = firstSites(areReal ? Math.floor(order / 2) + 1 : order);
    return momenta.flatMap((momentum) =>
      (mirror === label ? [1, -1] : [1]).flatMap((parity) => {
        const basis = basisOf(orbits, order, momentum, parity);
        const copies = (mirror !== undefined && mirror > label ? [false, true] : [false]).flatMap(
          (isFlipped) =>
            (areReal && basis.im ? [false, true] : [false]).map((isConjugate) => ({
              sz: isFlipped ? -sz : sz,
              isFlipped,
              isConjugate,
            })),
        );
        const size = (basis.vectors.at(-1) ?? -1) + 1;
        return size > 0 ? [{ size, basis, copies }] : [];
      }),
    );
  });
}

/** Each orbit lists the images of one state under every power of the permutation, and then those turned over. */
function orbitsOf(
  states: readonly number[],
  moved: Int32Array,
  order: number,
  withFlip: boolean,
): number[][] {
  const seen = new Uint8Array(moved.length);
  return states.flatMap((first) => {
    if (seen[first]) return [];
    const orbit = [first];
    while (orbit.length < order) orbit.push(moved[orbit[orbit.length - 1]]);
    if (withFlip) orbit.push(...orbit.map((state) => moved.length - 1 - state));
    for (const state of orbit) seen[state] = 1;
    return [orbit];
  });
}

/** Projects each orbit on to one momentum and parity. An orbit that repeats its states may leave nothing. */
function basisOf(
  orbits: readonly number[][],
  order: number,
  momentum: number,
  parity: number,
): SectorBasis {
  const isComplex = (2 * momentum) % order !== 0;
  const [states, vectors, re, im]: number[][] = [[], [], [], []];
  const phases = firstSites(2 * order).map((k) => {
    const [angle, sign] = [
      (2 * Math.PI * ((momentum * k) % order)) / order,
      k < order ? 1 : parity,
    ];
    return { re: sign * Math.cos(angle), im: sign * Math.sin(angle) };
  });
  for (const orbit of orbits) {
    if (orbit.some((state, k) => state === orbit[0] && phases[k].re < 1 - 1e-9)) continue;
    const distinct = [...orbit.keys()].filter((k) => orbit.indexOf(orbit[k]) === k);
    const norm = Math.sqrt(distinct.length);
    const vector = (vectors.at(-1) ?? -1) + 1;
    for (const k of distinct) {
      states.push(orbit[k]);
      vectors.push(vector);
      re.push(phases[k].re / norm);
      im.push(phases[k].im / norm);
    }
  }
  return {
    states: Int32Array.from(states),
    vectors: Int32Array.from(vectors),
    re: Float64Array.from(re),
    im: isComplex ? Float64Array.from(im) : null,
  };
}
