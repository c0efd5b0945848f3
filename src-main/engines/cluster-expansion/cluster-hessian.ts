import { Envelope, makeShape } from '../../../src-shared/algebra/envelope.ts';
import type { Shape } from '../../../src-shared/algebra/envelope.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { supportOf } from '../../../src-shared/physics/pauli.ts';
import type { Combination, PauliSystem } from '../../../src-shared/physics/system.ts';
import { responseCost } from '../kernel/cost.ts';
import type { Pool } from '../kernel/pool.ts';
import type { Task } from '../kernel/tasks.ts';
import { pieceWeights } from './pieces.ts';
import type { Piece } from './pieces.ts';

/** Pieces are sent in lots, which bounds the memory that their results take. */
const LOT = 512;

/** For each string, the terms that hold it. */
type Owners = { term: number; weight: number }[][];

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
    const owners: Owners = system.strings.map(() => []);
    system.combinations.forEach(({ strings, weights }, term) =>
      strings.forEach((s, k) => owners[s].push({ term, weight: weights[k] })),
    );
    const known = new Map<string, Combination[]>();
    this.pieces = pieces;
    this.parts = pieces.map((piece) => partsWithin(piece, owners, known));
    this.shape = bandOf(system, this.parts);
  }

  async at(weights: Float64Array, accuracy: number, pool: Pool): Promise<Envelope> {
    const hessian = new Envelope(this.shape);
    for (let first = 0; first < this.pieces.length; first += LOT) {
      const [lot, parts] = [
        this.pieces.slice(first, first + LOT),
        this.parts.slice(first, first + LOT),
      ];
      const tasks: Task[] = lot.map((piece, p) => ({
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
function partsWithin({ strings }: Piece, owners: Owners, known: Map<string, Combination[]>): Parts {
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
  const width = piece.strings.length + 1;
  const slope = (along: number, of: number): number => {
    const { strings, weights } = combinations[of];
    let total = 0;
    for (let k = 0; k < strings.length; k++)
      total += weights[k] * slopes[along * width + 1 + strings[k]];
    return total;
  };
  for (let a = 0; a < terms.length; a++) {
    for (let b = 0; b <= a; b++) {
      hessian.add(terms[a], terms[b], (piece.weight * (slope(a, b) + slope(b, a))) / 2);
    }
  }
}

/** Ordered by last site along the layout, so that only the terms that close a ring, or span it, have long rows. */
function bandOf(system: PauliSystem, parts: readonly Parts[]): Shape {
  const rank = new Int32Array(system.qubits);
  system.layout.order.forEach((site, k) => (rank[site] = k));
  const ends = system.terms.map((term) =>
    supportOf(term).reduce((last, site) => Math.max(last, rank[site]), 0),
  );
  const order = Int32Array.from(ends.keys()).sort((a, b) => ends[a] - ends[b] || a - b);
  const first = Int32Array.from(order.keys());
  const { position } = makeShape(order, first);
  for (const { terms } of parts) {
    const rows = terms.map((term) => position[term]);
    const least = Math.min(...rows);
    for (const row of rows) first[row] = Math.min(first[row], least);
  }
  return makeShape(order, first);
}
