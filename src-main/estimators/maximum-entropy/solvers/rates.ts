import { denseOf, type Dense } from '../../../../src-shared/algebra/matrix.ts';
import { maxAbs, sum, type Vector } from '../../../../src-shared/algebra/vector.ts';
import type { Analysis } from '../../../../src-shared/contract/result.ts';

/**
 * The paper's theorems on convergence, from L and f = diag P. If `f` has one more entry than L has
 * rows, that is the completing F_0 = I − Σ F_j. `idle` directions of L are null by construction.
 */
export function convergenceRates(
  ownHessian: number[][],
  f: number[],
  stepSize: number,
  idle: number,
  eigenvalues: (matrix: Dense) => Vector,
): Omit<Analysis, 'terms' | 'warnings' | 'warningCodes'> {
  const hessian = f.length > ownHessian.length ? completed(ownHessian) : ownHessian;
  const nulls = Math.min(idle + f.length - ownHessian.length, f.length - 1);
  const levels = (entry: (own: number, i: number, j: number) => number): number[] => {
    const rows = hessian.map((row, i) => row.map((own, j) => entry(own, i, j)));
    return [...eigenvalues(denseOf({ re: rows }))].sort((a, b) => a - b);
  };
  const plain = levels((own) => own).slice(nulls);
  // P⁻¹L is similar to the symmetric P^(−1/2) L P^(−1/2).
  const scaled = levels((own, i, j) => own / Math.sqrt(f[i] * f[j]) || 0).slice(nulls);
  const qisSpectrum = scaled.map((level) => 1 - level).reverse();
  const gdSpectrum = plain.map((level) => 1 - stepSize * level).reverse();
  const [least, greatest] = [plain[0], plain[plain.length - 1]];
  return {
    qisRadius: maxAbs(qisSpectrum),
    gdRadius: maxAbs(gdSpectrum),
    stepSize,
    bestStepSize: 2 / (least + greatest),
    bestGdRadius: (greatest - least) / (greatest + least),
    qisSpectrum,
    gdSpectrum,
    margin: levels((own, i, j) => (i === j ? f[i] : 0) - own)[0],
    conditionNumber: least > 1e-10 * greatest ? greatest / least : null,
    hessian,
    probabilities: f,
  };
}

function completed(hessian: number[][]): number[][] {
  const last = hessian.map((row) => -sum(row));
  return [...hessian.map((row, i) => [...row, last[i]]), [...last, -sum(last)]];
}
