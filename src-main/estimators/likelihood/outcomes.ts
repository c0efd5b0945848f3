// The probability of each outcome of a measurement of every qubit along its own axis.
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';

/**
 * What is measured on one qubit. Outcome 0 has the operator (1 + bias + x X + y Y + z Z) / 2, and outcome 1
 * has the rest. Readout errors shorten the axis, and set the bias.
 */
export type QubitMeasurement = readonly [bias: number, x: number, y: number, z: number];

/** Settings that measure their first qubits alike share that part of the work, so they are kept as a tree. */
interface Branch {
  measurement: QubitMeasurement;
  branches: Map<string, Branch>;
  /** At the last qubit, the setting's number. */
  setting?: number;
}

export class OutcomeTree {
  /** Rough seconds for `probabilities`. */
  cost = 0;
  settings = 0;
  /** Whether every setting measures Z alone, so that the diagonal of a state is enough. */
  isDiagonal = true;
  private readonly qubits: number;
  private readonly root: Branch = { measurement: [0, 0, 0, 0], branches: new Map() };
  /** At depth k, one matrix over the remaining qubits for each outcome of the first k. */
  private buffers: { re: Vector; im: Vector }[] | undefined;

  constructor(qubits: number) {
    this.qubits = qubits;
  }

  /** Returns the setting's number. Settings that are alike get the same one. */
  add(measurements: readonly QubitMeasurement[]): number {
    let branch = this.root;
    measurements.forEach((measurement, depth) => {
      const key = measurement.join();
      this.isDiagonal &&= measurement[1] === 0 && measurement[2] === 0;
      if (!branch.branches.has(key)) {
        branch.branches.set(key, { measurement, branches: new Map() });
        this.cost += 2e-9 * 2 ** (2 * this.qubits - depth);
      }
      branch = branch.branches.get(key) as Branch;
    });
    return (branch.setting ??= this.settings++);
  }

  /** The same as `probabilities`, from a matrix's diagonal. */
  fromDiagonal(diagonal: Vector): Vector {
    const found = new Float64Array(this.settings * diagonal.length);
    const visit = (branch: Branch, bit: number, from: Vector): void => {
      if (branch.setting !== undefined) return found.set(from, branch.setting * from.length);
      for (const next of branch.branches.values()) {
        const [bias, , , z] = next.measurement;
        const read = from.map((_, outcome) => {
          const [a, d] = [from[outcome & ~bit], from[outcome | bit]];
          return (a + d + (outcome & bit ? -1 : 1) * (bias * (a + d) + z * (a - d))) / 2;
        });
        visit(next, bit / 2, read);
      }
    };
    visit(this.root, diagonal.length / 2, diagonal);
    return found;
  }

  /** tr(Π A) for the operator Π of each outcome of each setting, end to end. Qubit 0 is an outcome's highest bit. */
  probabilities({ re, im }: Dense): Vector {
    const { qubits } = this;
    const found = new Float64Array(this.settings * 2 ** qubits);
    const buffers = (this.buffers ??= firstSites(qubits).map((depth) => {
      const length = 2 ** (2 * qubits - depth - 1);
      return { re: new Float64Array(length), im: new Float64Array(length) };
    }));
    const visit = (
      branch: Branch,
      depth: number,
      from: { re: Vector; im: Vector | null },
    ): void => {
      if (branch.setting !== undefined) return found.set(from.re, branch.setting * 2 ** qubits);
      for (const next of branch.branches.values()) {
        const to = buffers[depth];
        const [bias, x, y, z] = next.measurement;
        const size = 2 ** (qubits - depth);
        // With ρ = [[a, b], [c, d]] on this qubit, Y gives i (b − c), so it mixes the real and imaginary parts.
        const isComplex = !!from.im || y !== 0;
        measureFirstQubit(from.re, from.im, to.re, size, [bias, x, -y, z]);
        if (isComplex) measureFirstQubit(from.im, from.re, to.im, size, [bias, x, y, z]);
        visit(next, depth + 1, { re: to.re, im: isComplex ? to.im : null });
      }
    };
    visit(this.root, 0, { re, im });
    return found;
  }
}

/** Turns each matrix of this size into two of half the size, one for each outcome of its first qubit. A null part is zero. */
function measureFirstQubit(
  same: Vector | null,
  other: Vector | null,
  to: Vector,
  size: number,
  [bias, x, y, z]: QubitMeasurement,
): void {
  const half = size / 2;
  const quarter = half * half;
  for (let matrix = 0; matrix < to.length / (2 * quarter); matrix++)
    for (let row = 0; row < half; row++) {
      const top = matrix * size * size + row * size;
      const bottom = top + half * size;
      const out = 2 * matrix * quarter + row * half;
      for (let column = 0; column < half; column++) {
        const a = same ? same[top + column] : 0;
        const d = same ? same[bottom + half + column] : 0;
        let signed = bias * (a + d) + z * (a - d);
        if (x !== 0 && same) signed += x * (same[top + half + column] + same[bottom + column]);
        if (y !== 0 && other) signed += y * (other[top + half + column] - other[bottom + column]);
        to[out + column] = (a + d + signed) / 2;
        to[out + quarter + column] = (a + d - signed) / 2;
      }
    }
}
