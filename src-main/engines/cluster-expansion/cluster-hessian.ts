import { Envelope, type Shape } from '../../numerics/algebra/envelope.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import {
  ownersOf,
  type Combination,
  type Owners,
  type PauliSystem,
} from '../../../src-shared/physics/system.ts';
import type { Pool } from '../../numerics/pool.ts';
import { responseCost } from '../kernel/cost.ts';
import type { KernelTask } from '../kernel/tasks.ts';
import { bandOf } from '../locality.ts';
import { pieceWeights, totalWeight, type Piece } from './pieces.ts';

/** Pieces are sent in lots, which bounds the memory that their results take. */
const LOT = 512;

/** The terms that reach into a piece, and the part of each that lies there, over the piece's own strings. */
interface Parts {
  terms: number[];
  combinations: Combination[];
}

/** The weighted sum of the pieces' Hessians: banded, as only terms that share a piece meet. */
export class ClusterHessian {
  private readonly pieces: readonly Piece[];
  private readonly parts: Parts[];
  private readonly shape: Shape;

  constructor(system: PauliSystem, pieces: readonly Piece[]) {
    const owners = ownersOf(system);
    const known = new Map<string, Combination[]>();
    this.pieces = pieces;
    this.parts = pieces.map((piece) => partsWithin(piece, owners, known));
    this.shape = bandOf(
      system,
      this.parts.map(({ terms }) => terms),
    );
  }

  async at(weights: Float64Array, accuracy: number, pool: Pool): Promise<Envelope> {
    const hessian = new Envelope(this.shape);
    for (let first = 0; first < this.pieces.length; first += LOT) {
      const [lot, parts] = [
        this.pieces.slice(first, first + LOT),
        this.parts.slice(first, first + LOT),
      ];
      const tasks: KernelTask[] = lot.map((piece, p) => ({
        kind: 'response',
        plan: piece.plan,
        weights: pieceWeights(piece, weights),
        directions: parts[p].combinations,
        accuracy,
      }));
      const cost = sum(
        lot.map(({ plan }, p) => responseCost(plan, parts[p].terms.length, accuracy)),
      );
      const slopes = await pool.run(tasks, cost);
      lot.forEach((piece, p) => addPiece(hessian, piece, parts[p], slopes[p]));
    }
    return hessian;
  }
}

/** Pieces that are alike share their combinations, which are then stored and sent only once. */
function partsWithin(
  { copies: [{ strings }] }: Piece,
  owners: Owners,
  known: Map<string, Combination[]>,
): Parts {
  const byTerm = new Map<number, Combination>();
  strings.forEach((s, k) => {
    for (const { term, weight } of owners[s]) {
      const part = byTerm.get(term) ?? { strings: [], weights: [] };
      byTerm.set(term, part);
      part.strings.push(k);
      part.weights.push(weight);
    }
  });
  const own = [...byTerm.values()];
  const key = own.map((part) => `${part.strings}:${part.weights}`).join(' ');
  const combinations = known.get(key) ?? own;
  known.set(key, combinations);
  return { terms: [...byTerm.keys()], combinations };
}

function addPiece(
  hessian: Envelope,
  piece: Piece,
  { terms, combinations }: Parts,
  slopes: Float64Array,
): void {
  const [width, weight] = [piece.copies[0].strings.length + 1, totalWeight(piece.copies)];
  const slope = (along: number, of: number): number => {
    const { strings, weights } = combinations[of];
    let total = 0;
    for (let k = 0; k < strings.length; k++)
      total += weights[k] * slopes[along * width + 1 + strings[k]];
    return total;
  };
  for (let a = 0; a < terms.length; a++) {
    for (let b = 0; b <= a; b++) {
      hessian.add(terms[a], terms[b], (weight * (slope(a, b) + slope(b, a))) / 2);
    }
  }
}
