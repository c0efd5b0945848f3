import { setImmediate } from 'node:timers/promises';
import {
  reshaped,
  transposed,
  zeroMatrix,
  type Dense,
  type Eigenpairs,
} from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, scale, sum, unitVector, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { anticommutator, type Placed } from './pauli-basis.ts';
import { leadingSpace, type Truncation } from './truncation.ts';
/** Half of Blanes and Moan's fourth-order composition of a sweep and its reverse, in twelve stages. */
const HALF_STAGES = [
  0.0792036964311957, 0.1303114101821663, 0.22286149586760773, -0.36671326904742574,
  0.32464818868970624, 0.10968847787674973,
];
const STAGES = [...HALF_STAGES, ...HALF_STAGES.toReversed()];

export interface Precision extends Truncation {
  /** The longest step, in units of the largest local energy. */
  step: number;
}

/** A tensor for each site, as a matrix whose rows are its left bond and its Pauli digit. */
export type Train = Dense[];

/** The same operator on the chain turned round. */
export function mirrored(train: Train): Train {
  return train.toReversed().map(({ rows, columns: right, re }) => {
    const left = rows / 4;
    const turned = zeroMatrix(4 * right, left);
    for (let row = 0; row < rows; row++)
      for (let r = 0, to = (row & 3) * left + (row >> 2); r < right; r++, to += 4 * left)
        turned.re[to] = re[row * right + r];
    return turned;
  });
}

/**
 * exp(s · exponent) as a matrix-product operator of unit norm, for growing s. Gates act from both sides, so
 * it stays Hermitian, and its tensors are real for complex terms too.
 */
export class Evolution {
  train: Train;
  /** ln of the norm that was divided out, with the identity's taken as 1. */
  logNorm = 0;
  /** The sum over all truncations of the squared norm that was lost. */
  discarded = 0;
  /** Counted, and not timed. */
  seconds = 0;
  /** The largest norm bound of one gate's part of the exponent. */
  readonly energy: number;
  private readonly algebra: Algebra;
  private readonly reach: number;
  private readonly precision: Precision;
  /** For each direction of a sweep, the generator of each gate. */
  private readonly generators: Eigenpairs[][];

  constructor(
    algebra: Algebra,
    { length, reach, strings }: Chain,
    weights: Vector,
    precision: Precision,
  ) {
    this.algebra = algebra;
    this.reach = reach;
    this.precision = precision;
    this.train = Array.from({ length }, () => ({
      rows: 4,
      columns: 1,
      re: unitVector(4, 0),
      im: null,
    }));
    const gates = Array.from(
      { length: length + 1 - reach },
      (): { digits: number[]; weight: number }[] => [],
    );
    // A string is shared among the gates that hold it, which keeps neighbours alike and their commutators small.
    strings.forEach(({ start, digits }, s) => {
      const [first, last] = [
        Math.max(start + digits.length - reach, 0),
        Math.min(start, length - reach),
      ];
      for (let gate = first; gate <= last; gate++)
        gates[gate].push({
          digits: firstSites(reach).map((k) => digits[gate + k - start] ?? 0),
          weight: weights[s] / (last + 1 - first),
        });
    });
    this.energy = maxAbs(gates.map((parts) => sum(parts.map(({ weight }) => Math.abs(weight)))));
    const turned = gates
      .toReversed()
      .map((parts) => parts.map(({ digits, weight }) => ({ digits: digits.toReversed(), weight })));
    this.generators = [gates, turned].map((own) =>
      own.map((parts) => algebra.eigenpairs(anticommutator(reach, parts))),
    );
  }

  /** The fewest steps of at most this length that raise s by `span`. */
  stepsFor(span: number, step = this.precision.step): number {
    return Math.max(Math.ceil((span * this.energy) / step - 1e-9), 1);
  }

  /** Raises s by this much. */
  async advance(
    span: number,
    onProgress: (share: number) => void,
    steps = this.stepsFor(span),
  ): Promise<void> {
    for (let sweep = 0; sweep < steps * STAGES.length; sweep++) {
      // Each side of the operator takes half.
      this.sweep(this.generators[sweep % 2], (STAGES[sweep % STAGES.length] * span) / steps / 2);
      this.train = mirrored(this.train);
      onProgress((sweep + 1) / (steps * STAGES.length));
      await setImmediate();
    }
  }

  /** From left to right. The block holds the sites of one gate, and leaves its first behind. */
  private sweep(generators: readonly Eigenpairs[], time: number): void {
    const { algebra, reach, train } = this;
    let block = train[0];
    const absorb = (site: number): void => {
      const joined = algebra.multiply(block, reshaped(train[site], block.columns));
      block = reshaped(joined, 4 * joined.rows);
    };
    for (let site = 1; site + 1 < reach; site++) absorb(site);
    for (let site = 0; site + 1 < train.length; site++) {
      if (site < generators.length) {
        absorb(site + reach - 1);
        const { levels, vectors } = generators[site];
        block = algebra.multiplyEach(
          algebra.compose({ vectors, levels: levels.map((level) => Math.exp(time * level)) }),
          block,
        );
      }
      const whole = reshaped(block, 4 * (train[site - 1]?.columns ?? 1));
      const { rows, squaredNorm, discarded } = leadingSpace(algebra, whole, this.precision);
      const rest = algebra.multiply(rows, whole);
      block = reshaped(
        { ...rest, re: scale(squaredNorm ** -0.5, rest.re) },
        rest.re.length / block.columns,
      );
      train[site] = transposed(rows);
      this.logNorm += Math.log(squaredNorm) / 2;
      this.discarded += discarded;
      this.seconds += splitCost(whole.rows, whole.columns);
    }
    train[train.length - 1] = block;
  }
}

/** The exponent's strings along the layout. */
export interface Chain {
  length: number;
  /** The sites of one gate. */
  reach: number;
  strings: Placed[];
}

export function splitCost(rows: number, columns: number): number {
  return 1e-4 + 4e-10 * rows * rows * columns;
}
