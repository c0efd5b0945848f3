// A site's own frame, and the magnetic moment that its g tensor gives it.

import { firstSites } from '../physics/sites.ts';
import { Arithmetic, numberOf, plainValue, type Polynomial, scaled } from './polynomial.ts';
import { SiteAlgebra, type Tensor, tensorName } from './site-algebra.ts';
import { AXES_OF_SPACE } from './spin-operator.ts';

/** ZYZ Euler angles in degrees. They may depend on parameters. */
export type EulerAngles = readonly Polynomial[];

/** The components of T(1, q) that lie along x, y and z. */
const VECTOR_COMPONENTS = [1, -1, 0];

/** cos 90° comes out as 6e-17, which would hide a symmetry. */
const ROUNDING = 1e-14;

const quarterTurns = new Map<number, number[][]>();

/** Writes T(k, q) of a turned frame as a sum of the laboratory's T(k, q′). Entry k + q′ is the weight of T(k, q′). */
export function turned(
  { rank, component }: Tensor,
  angles: EulerAngles | undefined,
  arithmetic: Arithmetic,
): Polynomial[] {
  const places = firstSites(2 * rank + 1);
  let weights = places.map((place) => numberOf(+(place === rank + component)));
  if (!angles) return weights;
  const total = (parts: Polynomial[]): Polynomial => {
    const kept = parts.flat().filter(({ weight }) => Math.abs(weight) > ROUNDING);
    const value = plainValue(kept);
    return value === undefined
      ? arithmetic.compact(kept)
      : numberOf(Math.abs(value) > ROUNDING ? value : 0);
  };
  // A turn by φ about z takes T(k, q) to cos(qφ) T(k, q) + sin(qφ) T(k, −q).
  const aboutZ = (degrees: Polynomial): void => {
    weights = places.map((place) => {
      const angle = scaled(((rank - place) * Math.PI) / 180, degrees);
      if (place === rank) return weights[place];
      return total([
        arithmetic.multiply(arithmetic.apply('cos', [angle]), weights[place]),
        arithmetic.multiply(arithmetic.apply('sin', [angle]), weights[2 * rank - place]),
      ]);
    });
  };
  const quarter = quarterTurn(rank);
  const aboutX = (isBack: boolean): void => {
    weights = places.map((row) =>
      total(
        places.map((column) =>
          scaled(isBack ? quarter[column][row] : quarter[row][column], weights[column]),
        ),
      ),
    );
  };
  const [alpha, beta, gamma] = angles;
  aboutZ(gamma);
  // A turn about y is one about z, between a quarter turn about x and its inverse.
  if (plainValue(beta) !== 0) {
    aboutX(false);
    aboutZ(beta);
    aboutX(true);
  }
  aboutZ(alpha);
  return weights;
}

/** The moment −g·S of one site along x, y and z, from the principal values of g in its frame. */
export function siteMoment(
  site: number,
  g: readonly Polynomial[],
  angles: EulerAngles | undefined,
  arithmetic: Arithmetic,
): Polynomial[] {
  const isScalar = g.every((along) => arithmetic.expression(along) === arithmetic.expression(g[0]));
  const axes = VECTOR_COMPONENTS.map((component) => {
    const weights = turned({ rank: 1, component }, isScalar ? undefined : angles, arithmetic);
    return VECTOR_COMPONENTS.map((other) => weights[1 + other]);
  });
  return AXES_OF_SPACE.map((_, a) =>
    AXES_OF_SPACE.flatMap((axis, b) =>
      axes.flatMap((principal, p) =>
        [g[p], principal[a], principal[b]].reduce(
          (product, factor) => arithmetic.multiply(factor, product),
          [{ weight: -1, coefficient: null, operators: [{ site, name: `S${axis}` }] }],
        ),
      ),
    ).filter(({ weight }) => weight !== 0),
  );
}

/** exp(G π/2), where G holds the weights of −i[Sx, T(k, q)]. It is the same for every spin, so the smallest is used. */
function quarterTurn(rank: number): number[][] {
  const known = quarterTurns.get(rank);
  if (known) return known;
  const algebra = SiteAlgebra.of(rank / 2);
  const places = firstSites(2 * rank + 1);
  // For Hermitian A and B, −i[A, B] is twice the imaginary part of AB.
  const generator = places.map((place) =>
    algebra
      .product(['Sx', tensorName({ rank, component: place - rank })])
      .filter((part) => part.rank === rank),
  );
  const steps = 4 * rank;
  const columns = places.map((column) => {
    let vector = places.map((place) => +(place === column));
    // In each short step the Taylor series has converged by its twentieth term.
    for (let step = 0; step < steps; step++)
      for (let [order, term] = [1, vector]; order <= 20; order++) {
        const next = places.map(() => 0);
        for (const [from, parts] of generator.entries())
          for (const { component, im } of parts)
            next[rank + component] += (im * term[from] * Math.PI) / (steps * order);
        vector = vector.map((entry, place) => entry + next[place]);
        term = next;
      }
    return vector;
  });
  const matrix = places.map((row) => columns.map((column) => column[row]));
  quarterTurns.set(rank, matrix);
  return matrix;
}
