// The whole density matrix ρ = exp(Σ θⱼ Oⱼ) / Z of some block operators, and its derivatives.
import { type Dense, scaleRows, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import { dot, scale, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { blockMatrix, type BlockOperators, type ProductBlock } from './block-operators.ts';
import type { SectorBasis } from './sectors.ts';
import { logarithmicMean, mergeDegenerate, populationsOf } from './state-task.ts';

export class Spectrum {
  /** For each block, the exponent's eigenvalues in descending order, and the probability of each state. */
  private readonly levels: Vector[];
  private readonly populations: Vector[];
  private readonly operators: BlockOperators<ProductBlock>;
  private readonly algebra: Algebra;
  private readonly theta: Vector;
  private readonly vectors: Dense[];
  private logMeans: Vector[] | undefined;

  /** Where θ is a multiple of an `earlier` spectrum's, as at another temperature, nothing is diagonalised again. */
  constructor(
    operators: BlockOperators<ProductBlock>,
    algebra: Algebra,
    theta: Vector,
    earlier?: Spectrum,
  ) {
    this.operators = operators;
    this.algebra = algebra;
    this.theta = theta;
    const ratio = earlier ? ratioOf(theta, earlier.theta) : NaN;
    if (earlier && ratio > 0) {
      this.vectors = earlier.vectors;
      this.levels = earlier.levels.map((levels) => scale(ratio, levels));
    } else {
      const solved = operators.blocks.map(({ plan }) =>
        algebra.eigenpairs(blockMatrix(plan, theta)),
      );
      this.vectors = solved.map(({ vectors }) => vectors);
      this.levels = solved.map(({ levels }) => levels);
      mergeDegenerate(this.levels);
    }
    this.populations = populationsOf(this.levels, operators.blocks).populations;
  }

  isAt(theta: Vector): boolean {
    return theta.every((entry, j) => entry === this.theta[j]);
  }

  /** ρ in the basis of product states, or its derivative as θ moves along a direction. */
  matrix(direction?: Vector): Dense {
    return this.embedded(
      this.halves(direction).map((half, b) =>
        this.algebra.multiply(half, this.vectors[b], 'Aᵀ', 'Ā'),
      ),
    );
  }

  /** The diagonal of that matrix, which costs much less. */
  diagonal(direction?: Vector): Vector {
    const { dimension, blocks } = this.operators;
    const whole = new Float64Array(dimension);
    this.halves(direction).forEach(({ rows: size, re, im }, b) => {
      const { basis, copies } = blocks[b];
      const vectors = this.vectors[b];
      const inBlock = new Float64Array(size);
      for (let at = 0; at < re.length; at += size)
        for (let c = 0; c < size; c++)
          inBlock[c] +=
            re[at + c] * vectors.re[at + c] +
            (im && vectors.im ? im[at + c] * vectors.im[at + c] : 0);
      for (const { isFlipped } of copies)
        basis.states.forEach((state, k) => {
          whole[isFlipped ? dimension - 1 - state : state] +=
            inBlock[basis.vectors[k]] * (basis.re[k] ** 2 + (basis.im?.[k] ?? 0) ** 2);
        });
    });
    return whole;
  }

  private overBlocks(ofOneCopy: (block: number) => number): number {
    return sum(this.operators.blocks.map(({ copies }, b) => copies.length * ofOneCopy(b)));
  }

  /**
   * With the eigenvectors as the rows of U, each block of ρ or of its derivative is Uᵀ X Ū, and this gives Xᵀ U.
   * For ρ itself X holds the populations. For a derivative along V it is V − ⟨V⟩ times their logarithmic means.
   */
  private halves(direction?: Vector): Dense[] {
    const { populations, levels, vectors, algebra } = this;
    if (!direction) return vectors.map((rows, b) => scaleRows(rows, populations[b]));
    const ratio = ratioOf(direction, this.theta);
    if (!Number.isNaN(ratio)) {
      const mean = this.overBlocks((b) => dot(populations[b], levels[b]));
      return vectors.map((rows, b) =>
        scaleRows(
          rows,
          populations[b].map((p, n) => ratio * p * (levels[b][n] - mean)),
        ),
      );
    }
    return this.centred(direction).map((matrix, b) => {
      const { re, im } = matrix;
      const logMeans = this.logarithmicMeans()[b];
      for (let at = 0; at < re.length; at++) re[at] *= logMeans[at];
      for (let at = 0; im && at < re.length; at++) im[at] *= logMeans[at];
      return algebra.multiply(matrix, vectors[b], 'Aᵀ');
    });
  }

  /** V − ⟨V⟩ in the basis of eigenvectors, for V = Σ weight · operator. */
  private centred(weights: Vector): Dense[] {
    const matrices = this.operators.blocks.map(({ plan }, b) =>
      this.algebra.projected(blockMatrix(plan, weights), this.vectors[b]),
    );
    const mean = this.overBlocks((b) =>
      sum(this.populations[b].map((p, n) => p * matrices[b].re[n * (matrices[b].rows + 1)])),
    );
    for (const { re, rows } of matrices) for (let n = 0; n < rows; n++) re[n * (rows + 1)] -= mean;
    return matrices;
  }

  /** For each pair of levels in a block. */
  private logarithmicMeans(): Vector[] {
    return (this.logMeans ??= this.levels.map((levels, b) => {
      const [{ length }, p] = [levels, this.populations[b]];
      const means = new Float64Array(length * length);
      for (let m = 0; m < length; m++)
        for (let n = m; n < length; n++)
          means[m * length + n] = means[n * length + m] = logarithmicMean(levels, p, m, n);
      return means;
    }));
  }

  /** The matrix over all product states that has these blocks. */
  private embedded(matrices: readonly Dense[]): Dense {
    const { dimension, areReal, blocks } = this.operators;
    const whole = zeroMatrix(dimension, dimension, !areReal);
    blocks.forEach(({ basis, copies }, b) => {
      // A conjugate copy occurs only where the whole is real, and it adds the same real part again.
      const weight = copies.some(({ isConjugate }) => isConjugate) ? 2 : 1;
      for (const { isFlipped } of copies.filter(({ isConjugate }) => !isConjugate)) {
        const states = isFlipped
          ? basis.states.map((state) => dimension - 1 - state)
          : basis.states;
        addEmbedded(whole, weight, matrices[b], { ...basis, states });
      }
    });
    return whole;
  }
}

/** Adds weight · E A E† to the whole, where the columns of E are the basis vectors. */
function addEmbedded(
  whole: Dense,
  weight: number,
  { rows: size, re, im }: Dense,
  basis: SectorBasis,
): void {
  const { states, vectors, re: ampRe, im: ampIm } = basis;
  const { length } = states;
  // One row of A E†, which all parts of a basis vector share.
  const [rowRe, rowIm] = [new Float64Array(length), new Float64Array(length)];
  const addRow = (part: Vector | null, to: number, row: Vector, factor: number): void => {
    if (part && factor !== 0)
      for (let l = 0; l < length; l++) part[to + states[l]] += factor * row[l];
  };
  for (let k = 0; k < length; k++) {
    const from = vectors[k] * size;
    if (vectors[k] !== vectors[k - 1]) {
      for (let l = 0; l < length; l++) rowRe[l] = re[from + vectors[l]] * ampRe[l];
      if (im) for (let l = 0; l < length; l++) rowIm[l] = im[from + vectors[l]] * ampRe[l];
      else if (ampIm) rowIm.fill(0);
      for (let l = 0; ampIm && l < length; l++) {
        rowRe[l] += (im ? im[from + vectors[l]] : 0) * ampIm[l];
        rowIm[l] -= re[from + vectors[l]] * ampIm[l];
      }
    }
    const to = states[k] * whole.rows;
    const [leftRe, leftIm] = [weight * ampRe[k], ampIm ? weight * ampIm[k] : 0];
    addRow(whole.re, to, rowRe, leftRe);
    addRow(whole.re, to, rowIm, -leftIm);
    addRow(whole.im, to, rowIm, leftRe);
    addRow(whole.im, to, rowRe, leftIm);
  }
}

/** The number r for which a = r b to rounding, or NaN if there is none. */
function ratioOf(a: Vector, b: Vector): number {
  const ratio = dot(a, b) / dot(b, b);
  return a.every(
    (entry, j) => Math.abs(entry - ratio * b[j]) <= 8 * Number.EPSILON * Math.abs(entry),
  )
    ? ratio
    : NaN;
}
