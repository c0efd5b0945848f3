import { Envelope, makeShape } from '../../../src-shared/algebra/envelope.ts';
import type { Shape } from '../../../src-shared/algebra/envelope.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import type { Combination, PauliSystem } from '../../../src-shared/physics/system.ts';
import { responseCost } from '../kernel/cost.ts';
import type { Pool } from '../kernel/pool.ts';
import type { Task } from '../kernel/tasks.ts';
import { pieceWeights } from './pieces.ts';
import type { Piece } from './pieces.ts';

/** Pieces are sent in lots, which bounds the memory that their results take. */
const LOT = 256;

/** For each string, the terms that hold it. */
type Owners = { term: number; weight: number }[][];

/** The weighted sum of the pieces' Hessians: banded, as only terms that share a piece meet. */
export async function clusterHessian(
  system: PauliSystem,
  pieces: readonly Piece[],
  pool: Pool,
  weights: Float64Array,
  accuracy: number,
): Promise<Envelope> {
  const owners: Owners = system.strings.map(() => []);
  system.combinations.forEach(({ strings, weights: own }, term) =>
    strings.forEach((s, k) => owners[s].push({ term, weight: own[k] })),
  );
  const hessian = new Envelope(bandOf(system, pieces, owners));
  for (let first = 0; first < pieces.length; first += LOT) {
    const lot = pieces.slice(first, first + LOT);
    const parts = lot.map((piece) => termsWithin(piece, owners));
    const tasks: Task[] = lot.map((piece, p) => ({
      kind: 'response',
      plan: piece.plan,
      weights: pieceWeights(piece, weights),
      directions: [...parts[p].values()],
      accuracy,
    }));
    const cost = sum(lot.map(({ plan }, p) => responseCost(plan, parts[p].size, accuracy)));
    const slopes = await pool.run(tasks, cost);
    lot.forEach((piece, p) => addPiece(hessian, piece, parts[p], slopes[p]));
  }
  return hessian;
}

/** The part of each term that lies in the piece, over the piece's own strings. */
function termsWithin({ strings }: Piece, owners: Owners): Map<number, Combination> {
  const parts = new Map<number, Combination>();
  strings.forEach((s, k) => {
    for (const { term, weight } of owners[s]) {
      const part = parts.get(term) ?? { strings: [], weights: [] };
      parts.set(term, part);
      part.strings.push(k);
      part.weights.push(weight);
    }
  });
  return parts;
}

function addPiece(
  hessian: Envelope,
  piece: Piece,
  parts: Map<number, Combination>,
  slopes: Float64Array,
): void {
  const terms = [...parts.keys()];
  const combinations = [...parts.values()];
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

/** Ordered by last site, so that only the terms that close a ring, or span it, have long rows. */
function bandOf(system: PauliSystem, pieces: readonly Piece[], owners: Owners): Shape {
  const ends = system.terms.map((term) => qubitsSpanned([term]));
  const order = Int32Array.from(ends.keys()).sort((a, b) => ends[a] - ends[b] || a - b);
  const first = Int32Array.from(order.keys());
  const { position } = makeShape(order, first);
  for (const { strings } of pieces) {
    const rows = [...strings].flatMap((s) => owners[s].map(({ term }) => position[term]));
    const least = Math.min(...rows);
    for (const row of rows) first[row] = Math.min(first[row], least);
  }
  return makeShape(order, first);
}
