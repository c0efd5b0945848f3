// Directions over which a powder is averaged.
import { gaussLegendre } from '../../src-shared/algebra/quadrature.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';

export interface Orientation {
  axis: number[];
  weight: number;
}

/** The orders of ever finer grids. One of order n has 4n² directions, and is exact for harmonics up to degree 4n − 1. */
export const POWDER_ORDERS = [1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40];

/** The susceptibility in zero field is a tensor of rank 2, so three axes give its average exactly. */
export const THREE_AXES: Orientation[] = [0, 1, 2].map((a) => ({
  axis: [0, 0, 0].with(a, 1),
  weight: 1 / 3,
}));

/** Gauss–Legendre nodes in cos θ, with even steps in φ. Where time reversal holds, the upper half of the sphere is enough. */
export function powderGrid(order: number, isHalfEnough: boolean): Orientation[] {
  const nodes = gaussLegendre(2 * order).filter(({ node }) => node > 0 || !isHalfEnough);
  const steps = 4 * order;
  return nodes.flatMap(({ node: z, weight }) =>
    firstSites(steps).map((k) => {
      const [angle, radius] = [(2 * Math.PI * (k + 0.5)) / steps, Math.sqrt(1 - z * z)];
      return {
        axis: [radius * Math.cos(angle), radius * Math.sin(angle), z],
        weight: weight / steps / (isHalfEnough ? 1 : 2),
      };
    }),
  );
}
