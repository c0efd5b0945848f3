import { setImmediate } from 'node:timers/promises';
import {
  addMatrix,
  overlap,
  reshaped,
  zeroMatrix,
  type Dense,
} from '../../../src-shared/algebra/matrix.ts';
import { dot, maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { mirrored, type Train } from './evolution.ts';
import { mirroredString, phaseOf, type Placed } from './pauli-basis.ts';

/** What a contraction from the left leaves open: a matrix over the two bonds, times i to the power `phase`. */
interface Environment {
  matrix: Dense;
  phase: number;
}

const NOTHING: Placed = { start: 0, digits: [] };

/** tr(A P B Q) / tr(A B), for two matrix-product operators and any strings P and Q. */
export class Overlap {
  private readonly algebra: Algebra;
  private readonly a: Train;
  private readonly b: Train;
  /** For each bond, the plain contraction of all on its left, of unit norm, and what each site divided it by. */
  private readonly lefts: Dense[];
  private readonly norms: number[] = [];
  private other: Overlap | undefined;

  constructor(algebra: Algebra, a: Train, b: Train) {
    this.algebra = algebra;
    this.a = a;
    this.b = b;
    this.lefts = [{ rows: 1, columns: 1, re: Float64Array.of(1), im: null }];
    a.forEach((_, site) => {
      this.norms[site] = 1;
      const { matrix } = this.pass({ matrix: this.lefts[site], phase: 0 }, site, 0, 0);
      this.norms[site] = Math.sqrt(overlap(matrix, matrix));
      this.lefts.push({ ...matrix, re: scale(1 / this.norms[site], matrix.re) });
    });
  }

  /** The same on the chain turned round, whose left is this one's right. */
  get turned(): Overlap {
    this.other ??= new Overlap(this.algebra, mirrored(this.a), mirrored(this.b));
    this.other.other = this;
    return this.other;
  }

  /** The real part, which is all that Hermitian strings need. */
  value(p: Placed, q = NOTHING): number {
    const first = q === NOTHING ? p.start : Math.min(p.start, q.start);
    const end = Math.max(p.start + p.digits.length, q.start + q.digits.length);
    return this.close(this.through(p, q, first, end), this.plainRight(end), end);
  }

  /**
   * Calls back with the connected correlation of each P with each Q that begins at or after P's last site,
   * as far as any is above `least`. With `overlapping`, also with those that share a place with P.
   */
  async correlate(
    ps: readonly Placed[],
    qs: readonly Placed[],
    { least, overlapping }: { least: number; overlapping: (p: number, q: number) => boolean },
    use: (p: number, q: number, value: number) => void,
  ): Promise<void> {
    const { length } = this.a;
    const startingAt = Map.groupBy(qs.keys(), (q) => qs[q].start);
    const longest = maxAbs(qs.map(({ digits }) => digits.length));
    const rights = qs.map((own) => {
      const { start, digits } = mirroredString(own, length);
      return this.turned.through(NOTHING, { start, digits }, start, start + digits.length);
    });
    const means = qs.map(({ start }, q) =>
      this.close({ matrix: this.lefts[start], phase: 0 }, rights[q], start),
    );
    for (const [p, own] of ps.entries()) {
      const end = own.start + own.digits.length;
      let open = this.through(own, NOTHING, own.start, end);
      const mean = this.close(open, this.plainRight(end), end);
      for (let site = own.start + 1 - longest; site < end; site++)
        for (const q of startingAt.get(site) ?? [])
          if (site + qs[q].digits.length > own.start && overlapping(p, q))
            use(p, q, this.value(own, qs[q]) - mean * means[q]);
      open = { matrix: addMatrix(turnedBy(open), -mean, this.lefts[end]), phase: 0 };
      for (
        let site = end;
        site < length && overlap(open.matrix, open.matrix) > least ** 2;
        site++
      ) {
        for (const q of startingAt.get(site) ?? []) use(p, q, this.close(open, rights[q], site));
        open = this.pass(open, site, 0, 0);
      }
      if (p % 16 === 0) await setImmediate();
    }
  }

  private plainRight(bond: number): Environment {
    return { matrix: this.turned.lefts[this.a.length - bond], phase: 0 };
  }

  private through(p: Placed, q: Placed, first: number, end: number): Environment {
    let open: Environment = { matrix: this.lefts[first], phase: 0 };
    for (let site = first; site < end; site++)
      open = this.pass(open, site, p.digits[site - p.start] ?? 0, q.digits[site - q.start] ?? 0);
    return open;
  }

  /** Re of the two halves joined at a bond, over the plain contraction. */
  private close(left: Environment, right: Environment, bond: number): number {
    const [{ re, im }, other] = [
      turnedBy({ ...left, phase: left.phase + right.phase }),
      right.matrix,
    ];
    return (
      (dot(re, other.re) - (im && other.im ? dot(im, other.im) : 0)) /
      dot(this.lefts[bond].re, this.plainRight(bond).matrix.re)
    );
  }

  /** Over one site, where B's digit d becomes σ_p σ_d σ_q. */
  private pass({ matrix, phase }: Environment, site: number, p: number, q: number): Environment {
    const { algebra } = this;
    const { columns } = this.b[site];
    const half = algebra.multiply(matrix, reshaped(this.b[site], matrix.columns));
    let moved = reshaped(half, 4 * half.rows);
    const phases = [0, 1, 2, 3].map((digit) => phaseOf(p, digit) + phaseOf(p ^ digit, q));
    if (p > 0 || q > 0) {
      const from = moved;
      moved = zeroMatrix(
        from.rows,
        columns,
        !!from.im || phases.some((own) => (own - phases[0]) % 2 !== 0),
      );
      for (let row = 0; row < from.rows; row++) {
        const turn = (phases[row & 3] - phases[0] + 8) % 4;
        const [cos, sin] = [[1, 0, -1, 0][turn], [0, 1, 0, -1][turn]];
        for (
          let at = row * columns, to = (row ^ p ^ q) * columns;
          at < (row + 1) * columns;
          at++, to++
        ) {
          const im = from.im ? from.im[at] : 0;
          moved.re[to] = cos * from.re[at] - sin * im;
          if (moved.im) moved.im[to] = sin * from.re[at] + cos * im;
        }
      }
    }
    const next = algebra.multiply(this.a[site], moved, 'Aᵀ');
    const factor = 1 / this.norms[site];
    return {
      matrix: { ...next, re: scale(factor, next.re), im: next.im && scale(factor, next.im) },
      phase: phase + phases[0],
    };
  }
}

/** The matrix with its phase multiplied in. */
function turnedBy({ matrix, phase }: Environment): Dense {
  if (phase % 4 === 0) return matrix;
  const [{ re, im }, sign] = [matrix, phase % 4 === 1 ? 1 : -1];
  if (phase % 2 === 0) return { ...matrix, re: scale(-1, re), im: im && scale(-1, im) };
  return { ...matrix, re: im ? scale(-sign, im) : scale(0, re), im: scale(sign, re) };
}
