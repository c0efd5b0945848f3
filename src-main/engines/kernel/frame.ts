import type { Letter, PauliString } from '../../../src-shared/physics/pauli.ts';
import { BitBasis, popCount } from '../../numerics/algebra/bits.ts';

/** A string as bit masks: (P v)[r] = sign · (imaginary ? i : 1) · (−1)^(z·r) · v[r xor x]. */
export interface MaskedString {
  x: number;
  z: number;
  sign: number;
  imaginary: boolean;
}

/** Where X, Y and Z go under a rotation of every qubit; `mirrored` ones also negate their new Y. */
const ROTATIONS: readonly (Record<Letter, Letter> & { mirrored: boolean })[] = [
  { X: 'X', Y: 'Y', Z: 'Z', mirrored: false },
  { X: 'Z', Y: 'Y', Z: 'X', mirrored: true },
  { X: 'Y', Y: 'X', Z: 'Z', mirrored: true },
  { X: 'X', Y: 'Z', Z: 'Y', mirrored: true },
  { X: 'Y', Y: 'Z', Z: 'X', mirrored: false },
  { X: 'Z', Y: 'X', Z: 'Y', mirrored: false },
];

/** Relative cost of one group of strings on one row, measured on the kernel. */
export const GROUP_COST = { real: 0.6, complex: 1 };

/**
 * The strings in the frame that is cheapest to compute in. Traces do not depend on the frame, and
 * the right one makes H, the first strings, real or shows its conserved parities as blocks.
 */
export function cheapestFrame(
  strings: readonly PauliString[],
  exponentStrings: number,
  mayRotate = true,
): MaskedString[] {
  const exponent = strings.slice(0, exponentStrings);
  const costs = ROTATIONS.slice(0, mayRotate ? undefined : 1).map((rotation) =>
    frameCost(exponent.map((factors) => mask(factors, rotation))),
  );
  const best = ROTATIONS[costs.indexOf(Math.min(...costs))];
  return strings.map((factors) => mask(factors, best));
}

function mask(factors: PauliString, rotation: (typeof ROTATIONS)[number]): MaskedString {
  let x = 0;
  let z = 0;
  for (const { letter, qubit } of factors) {
    if (rotation[letter] !== 'Z') x |= 1 << qubit;
    if (rotation[letter] !== 'X') z |= 1 << qubit;
  }
  // Each Y brings a factor −i, or +i when mirrored.
  const quarterTurns = (popCount(x & z) * (rotation.mirrored ? 1 : 3)) % 4;
  return { x, z, sign: quarterTurns < 2 ? 1 : -1, imaginary: quarterTurns % 2 === 1 };
}

function frameCost(strings: readonly MaskedString[]): number {
  const all = new Set([0]);
  const complex = new Set<number>();
  for (const { x, imaginary } of strings) {
    all.add(x);
    if (imaginary) complex.add(x);
  }
  const flips = new BitBasis();
  for (const x of all) flips.add(x);
  const perRow = (all.size - complex.size) * GROUP_COST.real + complex.size * GROUP_COST.complex;
  return perRow * 2 ** flips.vectors.length * (complex.size > 0 ? 2 : 1);
}
