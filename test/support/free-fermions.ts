import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/**
 * Exact shots in Z of the open chain H = J Σ ZZ + h Σ X at β = 1. Each bond's ZZ is a pair of Majorana
 * fermions, so the bonds can be drawn one after another from a Gaussian state.
 */
export function isingShots(sites, { J, h }, shots, random) {
  const couplings = Matrix.eye(sites).mul(h);
  for (let i = 1; i < sites; i++) couplings.set(i - 1, i, J);
  const {
    leftSingularVectors: U,
    diagonal,
    rightSingularVectors: V,
  } = new SingularValueDecomposition(couplings);
  const pairs = U.mmul(Matrix.diag(diagonal.map((energy) => -Math.tanh(energy)))).mmul(
    V.transpose(),
  );
  const bonds = sites - 1;
  const first = Float64Array.from(pairs.subMatrix(0, bonds - 1, 1, bonds).to1DArray());
  return Array.from({ length: shots }, () => {
    const means = first.slice();
    const bits = [+(random.uniform() < 0.5)];
    for (let j = 0; j < bonds; j++) {
      const mean = means[j * bonds + j];
      const sign = random.uniform() < (1 + mean) / 2 ? 1 : -1;
      bits.push(sign > 0 ? bits[j] : 1 - bits[j]);
      for (let a = j + 1; a < bonds; a++) {
        const factor = means[a * bonds + j] / (sign + mean);
        for (let b = j + 1; b < bonds; b++) means[a * bonds + b] -= factor * means[j * bonds + b];
      }
    }
    return bits.join('');
  });
}
