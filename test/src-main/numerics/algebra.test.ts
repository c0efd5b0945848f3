import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Algebra } from '../../../src-main/numerics/algebra/algebra.ts';
import { leadingEigenpairs } from '../../../src-main/numerics/algebra/leading-eigenpairs.ts';
import { scaleRows } from '../../../src-shared/algebra/matrix.ts';
import { addScaled, dot, maxAbs, scale, subtract } from '../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { SOLVER_FOLDER } from '../../support/jobs.ts';
import { distance } from '../../support/reference.ts';

const algebra = new Algebra(SOLVER_FOLDER);

function randomMatrix(random, rows, columns, complex) {
  const part = () => Float64Array.from({ length: rows * columns }, () => random.normal());
  return { rows, columns, re: part(), im: complex ? part() : null };
}

/** A + iB as the real matrix [[A, −B], [B, A]]. */
function plain({ rows, columns, re, im }) {
  const [a, b] = [re, im ?? scale(0, re)].map((part) => Matrix.from1DArray(rows, columns, part));
  return Matrix.zeros(2 * rows, 2 * columns)
    .setSubMatrix(a, 0, 0)
    .setSubMatrix(a, rows, columns)
    .setSubMatrix(b, rows, 0)
    .setSubMatrix(Matrix.mul(b, -1), 0, columns);
}

const SHAPES = [
  [1, 1, 1],
  [3, 5, 2],
  [17, 33, 9],
  [70, 301, 67],
];

it.each(SHAPES)('multiplies %i × %i by as many × %i as ml-matrix does', (rows, inner, columns) => {
  const random = new RandomState(rows);
  for (const [left, right] of [
    [false, false],
    [true, false],
    [false, true],
    [true, true],
  ]) {
    const [a, b] = [
      randomMatrix(random, rows, inner, left),
      randomMatrix(random, inner, columns, right),
    ];
    expect(
      distance(plain(algebra.multiply(a, b)).to1DArray(), plain(a).mmul(plain(b)).to1DArray()),
    ).toBeLessThan(1e-12);
    expect(
      distance(
        plain(algebra.multiply(a, a, 'A†')).to1DArray(),
        plain(a).transpose().mmul(plain(a)).to1DArray(),
      ),
    ).toBeLessThan(1e-12);
  }
});

it.each(
  [1, 2, 7, 40].flatMap((size) => [
    [size, false],
    [size, true],
  ]),
)('diagonalises at size %i, complex %s, degenerate levels included', (size, complex) => {
  const root = randomMatrix(new RandomState(size), Math.ceil(size / 2), size, complex);
  const matrix = algebra.multiply(root, root, 'A†');
  const { levels, vectors } = algebra.eigenpairs(matrix);
  const wanted = new EigenvalueDecomposition(plain(matrix), { assumeSymmetric: true })
    .realEigenvalues;
  expect(distance(levels, wanted.filter((_, k) => k % 2).reverse())).toBeLessThan(1e-11);
  expect(distance(algebra.eigenvalues(matrix), levels)).toBeLessThan(1e-11);
  expect(
    distance(
      plain(algebra.multiply(scaleRows(vectors, levels), vectors, 'Aᵀ', 'Ā')).to1DArray(),
      plain(matrix).to1DArray(),
    ),
  ).toBeLessThan(1e-11);
});

const SPECTRA = {
  'random levels': (random) => random.normal(),
  'three levels, each degenerate': (_, k) => k % 3,
  'clusters of width 1e-11': (random, k) => (k % 20) + 1e-11 * random.normal(),
  'levels that span 14 decades': (_, k, size) => 10 ** ((-14 * k) / size),
};

/** Hides a diagonal matrix under dense unitary reflections, which keep its levels. */
function matrixWithLevels(levels, random, complex) {
  const size = levels.length;
  const diagonalOf = (entries) => {
    const matrix = randomMatrix(random, size, size, false);
    matrix.re.fill(0);
    entries.forEach((entry, k) => (matrix.re[k * size + k] = entry));
    return matrix;
  };
  let matrix = diagonalOf(levels);
  for (let k = 0; k < 2; k++) {
    const normal = randomMatrix(random, 1, size, complex);
    const length = dot(normal.re, normal.re) + (complex ? dot(normal.im, normal.im) : 0);
    const { re, im } = algebra.multiply(normal, normal, 'A†');
    const mirror = diagonalOf(levels.map(() => 1));
    mirror.re = addScaled(mirror.re, -2 / length, re);
    mirror.im = im && scale(-2 / length, im);
    matrix = algebra.multiply(mirror, algebra.multiply(matrix, mirror));
  }
  return matrix;
}

it.each(
  Object.keys(SPECTRA).flatMap((name) => [
    [1000, false, name],
    [333, true, name],
  ]),
)(
  'leaves only rounding in its residuals at size %i, complex %s, with %s',
  (size, complex, name) => {
    const random = new RandomState(size);
    const wanted = firstSites(size).map((k) => SPECTRA[name](random, k, size));
    const matrix = matrixWithLevels(wanted, random, complex);
    const { levels, vectors } = algebra.eigenpairs(matrix);
    const rounding = 1e-13 * maxAbs(wanted);
    expect(
      distance(
        levels,
        wanted.toSorted((a, b) => b - a),
      ),
    ).toBeLessThan(rounding);

    const rebuilt = algebra.multiply(scaleRows(vectors, levels), vectors, 'Aᵀ', 'Ā');
    expect(maxAbs(subtract(rebuilt.re, matrix.re))).toBeLessThan(rounding);
    if (complex) expect(maxAbs(subtract(rebuilt.im, matrix.im))).toBeLessThan(rounding);
    const overlaps = algebra.multiply(vectors, vectors, 'A†');
    expect(
      maxAbs(overlaps.re.map((overlap, at) => overlap - +(at % (size + 1) === 0))),
    ).toBeLessThan(1e-13);
  },
);

it('finds the leading levels of a large matrix', () => {
  const root = randomMatrix(new RandomState(1), 300, 300, true);
  const cooled = scaleRows(
    root,
    firstSites(300).map((k) => Math.exp(-k / 20)),
  );
  const matrix = algebra.multiply(cooled, cooled, 'A†');
  expect(
    distance(
      leadingEigenpairs(algebra, matrix, 16).levels,
      algebra.eigenvalues(matrix).slice(0, 16),
    ),
  ).toBeLessThan(1e-8);
});
