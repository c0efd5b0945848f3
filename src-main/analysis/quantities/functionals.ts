import { addMatrix, overlap, scaleRows } from '../../../src-shared/algebra/matrix.ts';
import type { Dense, Eigenpairs } from '../../../src-shared/algebra/matrix.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Algebra } from '../../numerics/algebra/algebra.ts';

/** Below this a level is rounding, and its logarithm would only magnify that. */
const LEAST_LEVEL = 1e-15;

/** A quantity as a function of one density matrix. */
export interface Functional {
  value: number;
  at(state: Dense): number;
  /** To first order, for a small change of the state. */
  change(delta: Dense): number;
}

function byDifference(state: Dense, at: (state: Dense) => number): Functional {
  const value = at(state);
  return { value, at, change: (delta) => at(addMatrix(state, 1, delta)) - value };
}

export function entropyOfLevels(levels: Vector): number {
  return -sum(levels.map((level) => (level > LEAST_LEVEL ? level * Math.log(level) : 0)));
}

/** dS = −tr(ln ρ dρ), so that no change needs a diagonalisation of its own. */
export function vonNeumannEntropy(algebra: Algebra, { levels, vectors }: Eigenpairs): Functional {
  const logs = levels.map((level) => Math.log(Math.max(level, LEAST_LEVEL)));
  let logarithm: Dense | undefined;
  return {
    value: entropyOfLevels(levels),
    at: (state) => entropyOfLevels(algebra.eigenvalues(state)),
    change: (delta) => -overlap((logarithm ??= algebra.compose({ vectors, levels: logs })), delta),
  };
}

export function renyiEntropy(state: Dense): Functional {
  const purity = overlap(state, state);
  return {
    value: -Math.log(purity),
    at: (own) => -Math.log(overlap(own, own)),
    change: (delta) => (-2 * overlap(state, delta)) / purity,
  };
}

const roots = (levels: Vector): Vector =>
  levels.map((level) => (level > LEAST_LEVEL * levels[0] ? Math.sqrt(level) : 0));

export function fidelityTo(algebra: Algebra, state: Dense, target: Dense): Functional {
  return byDifference(
    state,
    (own) => sum(roots(algebra.eigenvalues(algebra.projected(own, target)))) ** 2,
  );
}

/** Wootters' λ₁ − λ₂ − λ₃ − λ₄, which is smooth: the concurrence where it is positive. */
export function signedConcurrence(algebra: Algebra, state: Dense): Functional {
  const signs = [-1, 1, 1, -1];
  const flipped = (part: Vector, sign: number): Vector =>
    part.map((_, at) => sign * signs[at >> 2] * signs[at & 3] * part[15 - at]);
  return byDifference(state, (own) => {
    const { levels, vectors } = algebra.eigenpairs(own);
    const tilde = { ...own, re: flipped(own.re, 1), im: own.im && flipped(own.im, -1) };
    const lambdas = roots(
      algebra.eigenvalues(algebra.projected(tilde, scaleRows(vectors, roots(levels)))),
    );
    return 2 * lambdas[0] - sum(lambdas);
  });
}
