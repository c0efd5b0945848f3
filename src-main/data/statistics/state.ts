import { popCount } from '../../numerics/algebra/bits.ts';
import type { MatrixData, StateData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';

const TOLERANCE = 1e-6;

/** tr(P ρ), for a state of qubits with qubit 0 the leftmost factor. */
export function stateValue(
  { re, im }: { re: readonly ArrayLike<number>[]; im?: readonly ArrayLike<number>[] },
  factors: PauliString,
): number {
  let x = 0;
  let z = 0;
  for (const { letter, qubit } of factors) {
    const bit = re.length >> (qubit + 1);
    if (letter !== 'Z') x |= bit;
    if (letter !== 'X') z |= bit;
  }
  // P holds i^y (−1)^(z·c) in row c xor x of column c, with y the number of Ys.
  const y = popCount(x & z) % 4;
  const part = y % 2 === 0 ? re : im;
  let sum = 0;
  part?.forEach((row, c) => (sum += popCount(z & c) % 2 === 0 ? row[c ^ x] : -row[c ^ x]));
  return y === 1 || y === 2 ? -sum : sum;
}

export function checkHermitian({ re, im }: MatrixData, dimension: number, name: string): void {
  if ([re, ...re, ...(im ? [im, ...im] : [])].some(({ length }) => length !== dimension)) {
    throw new InputError(`${name} must be a ${dimension} × ${dimension} matrix`);
  }
  const size = [...re, ...(im ?? [])]
    .flat()
    .reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  re.forEach((row, i) =>
    row.forEach((entry, j) => {
      if (Math.hypot(entry - re[j][i], im ? im[i][j] + im[j][i] : 0) > TOLERANCE * size) {
        throw new InputError(
          `${name} is not Hermitian: entries (${i}, ${j}) and (${j}, ${i}) are not conjugate`,
        );
      }
    }),
  );
}

export function checkState(matrix: MatrixData, name: string, dimension = matrix.re.length): void {
  checkHermitian(matrix, dimension, name);
  const trace = matrix.re.reduce((sum, row, i) => sum + row[i], 0);
  if (Math.abs(trace - 1) > TOLERANCE) throw new InputError(`${name} has trace ${trace}, not 1`);
}

export function hermitianPart({ re, im }: MatrixData): MatrixData {
  return {
    re: re.map((row, i) => row.map((entry, j) => (entry + re[j][i]) / 2)),
    im: im?.map((row, i) => row.map((entry, j) => (entry - im[j][i]) / 2)),
  };
}

export function partialTrace({ re, im }: MatrixData, places: readonly number[]): StateData {
  // Qubit 0 is the highest bit of an index.
  const masks = places.map((place) => re.length >> (place + 1));
  const traced = masks.reduce((rest, mask) => rest & ~mask, re.length - 1);
  const kept = re.map((_, index) => masks.reduce((k, mask) => 2 * k + (index & mask ? 1 : 0), 0));
  const reduce = (part: number[][]): number[][] => {
    const size = 2 ** places.length;
    const reduced = Array.from({ length: size }, () => new Array<number>(size).fill(0));
    part.forEach((row, i) =>
      row.forEach((entry, j) => (reduced[kept[i]][kept[j]] += (i ^ j) & traced ? 0 : entry)),
    );
    return reduced;
  };
  return { kind: 'state', re: reduce(re), ...(im && { im: reduce(im) }) };
}
