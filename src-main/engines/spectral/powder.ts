// The directions over which a powder is averaged.

import { gaussLegendre } from '../../../src-shared/algebra/quadrature.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { findSymmetry, isIsotropic, isReal, keepsTimeReversal } from './symmetry.ts';

export interface Orientation {
  axis: number[];
  weight: number;
}

/** Which directions of the field are equivalent. It is proved on the Hamiltonian and the moment together. */
export interface FieldSymmetry {
  /** Whether every direction is. */
  isIsotropic: boolean;
  /** Whether reversing the field only reverses the moment, so that half of the sphere is enough. */
  keepsTimeReversal: boolean;
  /** A turn about z by this fraction of a circle changes nothing. It is 0 where any turn about z does not. */
  fold: number;
  /** The azimuth of a mirror plane through z, if there is one. */
  mirror: number | null;
}

/** The orders of ever finer grids. One of order n has 4n² directions on a half sphere, and is exact for harmonics up to degree 4n − 1. */
export const POWDER_ORDERS = [1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40];

/** The susceptibility in zero field is a tensor of rank 2, so three axes give its average exactly. */
export const THREE_AXES: Orientation[] = [0, 1, 2].map((a) => ({
  axis: [0, 0, 0].with(a, 1),
  weight: 1 / 3,
}));

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The components of T(1, q) that lie along x, y and z. */
const COMPONENTS = [1, -1, 0];

export function fieldSymmetryOf({ spins, terms, moments }: SpinModel): FieldSymmetry {
  const operators = terms.map(({ operator }) => operator);
  const { szModulus, flip } = findSymmetry(operators, spins);
  // An axis is principal if g mixes it with no other on any site.
  const [isX, isY, isZ] = COMPONENTS.map((own, a) =>
    moments.every((along, b) =>
      along.every(({ operator }) =>
        operator.every(({ factors }) => (factors[0].component === own) === (a === b)),
      ),
    ),
  );
  const [x, y, z] = moments.map((along) =>
    along
      .map(({ coefficient, operator }) => [
        coefficient.id,
        operator.map(({ weight, factors }) => [weight.toPrecision(13), factors[0].site]),
      ])
      .join(';'),
  );
  const isAxial = isX && isY && isZ && x === y;
  const isEven = keepsTimeReversal(operators);
  return {
    isIsotropic: isAxial && x === z && isIsotropic(operators, spins),
    keepsTimeReversal: isEven,
    fold: isAxial ? szModulus : isZ && szModulus % 2 === 0 ? 2 : 1,
    // Complex conjugation reverses only the field's y part. The flip with time reversal does that to its x part.
    mirror:
      isY && operators.every((operator) => operator.every(isReal))
        ? 0
        : isX && flip && isEven
          ? Math.PI / 2
          : null,
  };
}

/**
 * Gauss–Legendre nodes in cos θ with even steps in φ, over the part of the sphere that the symmetry leaves.
 * Each ring is turned against the last. Otherwise a cluster whose own pattern repeats in step with the grid would
 * give the same error on every ring.
 */
export function powderGrid(
  order: number,
  { keepsTimeReversal: isHalfEnough, fold, mirror }: FieldSymmetry,
): Orientation[] {
  const nodes = gaussLegendre(2 * order).filter(({ node }) => node > 0 || !isHalfEnough);
  const share = fold === 0 ? 0 : 1 / fold / (mirror === null ? 1 : 2);
  const steps = Math.max(Math.ceil(4 * order * share), 1);
  return nodes.flatMap(({ node: z, weight }, ring) => {
    // Between two mirror planes, the points must lie either midway in each step or at its ends.
    const offset = mirror === null ? (0.5 + ring * GOLDEN_RATIO) % 1 : ring % 2 ? 0 : 0.5;
    const hasEnds = share > 0 && offset === 0;
    return firstSites(steps + +hasEnds).map((k) => {
      const angle = share && (mirror ?? 0) + (2 * Math.PI * share * (k + offset)) / steps;
      const radius = Math.sqrt(1 - z * z);
      const isEnd = hasEnds && k % steps === 0;
      return {
        axis: [radius * Math.cos(angle), radius * Math.sin(angle), z],
        weight: weight / steps / (isHalfEnough ? 1 : 2) / (isEnd ? 2 : 1),
      };
    });
  });
}

export function describeGrid({
  keepsTimeReversal: isHalfEnough,
  fold,
  mirror,
}: FieldSymmetry): string {
  if (fold === 0) return 'one meridian';
  const parts = fold * (mirror === null ? 1 : 2) * (isHalfEnough ? 2 : 1);
  return parts === 1 ? 'the whole sphere' : `1/${parts} of the sphere`;
}
