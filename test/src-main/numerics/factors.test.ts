import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { popCount } from '../../../src-main/numerics/algebra/bits.ts';
import { Cholesky } from '../../../src-main/numerics/algebra/cholesky.ts';
import { Envelope, makeShape } from '../../../src-main/numerics/algebra/envelope.ts';
import { walshHadamard } from '../../../src-main/numerics/algebra/walsh-hadamard.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { sandwich } from '../../../src-main/data/statistics/sandwich.ts';
import { distance } from '../../support/reference.ts';

/** Diagonally dominant, in a shuffled order, with a ragged band and a few full rows. */
function randomEnvelope(size, seed) {
  const random = new RandomState(seed);
  const keys = Array.from({ length: size }, () => random.uniform());
  const order = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const first = order.map((_, row) =>
    row > size - 3 ? 0 : Math.max(0, row - Math.floor(6 * random.uniform())),
  );
  const matrix = new Envelope(makeShape(order, first));
  order.forEach((i, row) => {
    matrix.add(i, i, 0.1);
    for (let column = first[row]; column < row; column++) {
      const entry = random.normal();
      matrix.add(i, order[column], entry);
      for (const j of [i, order[column]]) matrix.add(j, j, Math.abs(entry));
    }
  });
  return matrix;
}

it('solves and inverts within an envelope as a full inverse does', () => {
  const property = fc.property(fc.integer({ min: 1, max: 30 }), fc.nat(), (size, seed) => {
    const matrix = randomEnvelope(size, seed);
    const full = inverse(new Matrix(matrix.toRows()));
    const factor = Cholesky.of(matrix);
    const side = Float64Array.from({ length: size }, (_, k) => Math.sin(k + 1));
    expect(
      distance(factor.solve(side), full.mmul(Matrix.columnVector([...side])).to1DArray()),
    ).toBeLessThan(1e-11);
    expect(distance(factor.inverseDiagonal(), full.diag())).toBeLessThan(1e-11);
  });
  fc.assert(property, { seed: 3 });
});

it('refuses to factor an indefinite matrix', () => {
  expect(Cholesky.of(Envelope.full(2, (i, j) => (i === j ? 1 : 2)))).toBeNull();
});

it('gives the same error bars from a band as from the full inverse', () => {
  const matrix = randomEnvelope(450, 1);
  const curvature = { matrix, factor: Cholesky.of(matrix) };
  const variances = Float64Array.from({ length: 450 }, (_, k) => 1e-4 * (1 + (k % 7)));
  const rows = [...variances].map((own, i) => variances.map((_, j) => (i === j ? own : 0)));
  const errors = (covariance) =>
    sandwich(curvature, covariance, variances).variances.map(Math.sqrt);
  const [banded, full] = [errors({ variances, rows: null }), errors({ variances, rows })];
  expect(
    distance(
      banded.map((own, j) => own / full[j]),
      full.map(() => 1),
    ),
  ).toBeLessThan(1e-4);
});

it.each([0, 1, 2, 5, 12, 13])('transforms 2^%i entries as the definition does', (bits) => {
  const input = Float64Array.from({ length: 2 ** bits }, (_, k) => Math.sin(k * k + 1));
  const output = input.slice();
  walshHadamard(output);
  for (const z of [0, 1, 6, 2049, 8191].map((own) => own % input.length)) {
    expect(output[z]).toBeCloseTo(
      input.reduce((sum, entry, r) => sum + (-1) ** popCount(z & r) * entry, 0),
      9,
    );
  }
});
