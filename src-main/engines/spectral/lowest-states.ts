// The lowest eigenstates of some block operators, written out over all product states.

import { dot, scale, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { blockMatrix, type BlockOperators, type ProductBlock } from './block-operators.ts';
import { actionOf, type LocalOperator } from './local-operator.ts';

export interface Eigenstate {
  energy: number;
  /** A state from a block of total spin has that spin. Any other has amplitudes, which are formed only when they are asked for. */
  spin?: number;
  amplitudes?(): Amplitudes;
}

export interface Amplitudes {
  re: Vector;
  im: Vector;
}

/** Up to `count` states of Σ weight · operator, in ascending order of energy. */
export function lowestStates(
  algebra: Algebra,
  { blocks, dimension }: BlockOperators,
  weights: Vector,
  count: number,
): Eigenstate[] {
  const states = blocks.flatMap((block): Eigenstate[] => {
    const { plan, copies, spin } = block;
    const { size } = plan;
    const negated = blockMatrix(plan, scale(-1, weights));
    if (spin !== undefined)
      return [...algebra.eigenvalues(negated).subarray(0, count)].flatMap((level) =>
        copies.map(() => ({ energy: -level, spin })),
      );
    const { basis } = block as ProductBlock;
    const { levels, vectors } = algebra.eigenpairs(negated, () => Math.min(count, size));
    return firstSites(vectors.rows).flatMap((n) => {
      const [re, im] = [vectors.re, vectors.im].map((part) =>
        part?.slice(n * size, (n + 1) * size),
      );
      return copies.map(({ isFlipped, isConjugate }) => ({
        energy: -levels[n],
        amplitudes(): Amplitudes {
          const whole = { re: new Float64Array(dimension), im: new Float64Array(dimension) };
          basis.states.forEach((state, k) => {
            const [a, b] = [re?.[basis.vectors[k]] ?? 0, im?.[basis.vectors[k]] ?? 0];
            const [c, d] = [basis.re[k], basis.im?.[k] ?? 0];
            const place = isFlipped ? dimension - 1 - state : state;
            whole.re[place] = a * c - b * d;
            whole.im[place] = (isConjugate ? -1 : 1) * (a * d + b * c);
          });
          return whole;
        },
      }));
    });
  });
  return states.sort((a, b) => a.energy - b.energy).slice(0, count);
}

/** The sum of these operators, applied to a state. */
export function applied(
  operators: readonly LocalOperator[],
  sizes: readonly number[],
  { re, im }: Amplitudes,
): Amplitudes {
  const image = { re: scale(0, re), im: scale(0, im) };
  for (const act of operators.map((operator) => actionOf(operator, sizes)))
    for (let state = 0; state < re.length; state++)
      if (re[state] !== 0 || im[state] !== 0)
        act(state, (target, entryRe, entryIm) => {
          image.re[target] += entryRe * re[state] - entryIm * im[state];
          image.im[target] += entryRe * im[state] + entryIm * re[state];
        });
  return image;
}

/** The real and imaginary parts of ⟨a|b⟩. */
export function innerProduct(a: Amplitudes, b: Amplitudes): [number, number] {
  return [dot(a.re, b.re) + dot(a.im, b.im), dot(a.re, b.im) - dot(a.im, b.re)];
}
