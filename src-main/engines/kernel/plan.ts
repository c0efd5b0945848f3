import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { BitBasis, topBit } from '../../numerics/algebra/bits.ts';
import { cheapestFrame } from './frame.ts';
import type { MaskedString } from './frame.ts';

const ROW_BYTES = 128;
const ENTRY_BYTES = 16;
/** A block has up to 16 columns, so smaller systems are padded with idle qubits. */
export const MIN_ROW_BITS = 4;
/** A group whose table would pass 2^16 entries is split. */
const MAX_TABLE_BITS = 16;
const UNREACHED = 255;
/** Past this, a sketch saves memory by holding one block of vectors a side. */
const MAX_TWO_BLOCK_QUBITS = 16;

/**
 * What the kernel needs to know of a set of strings, whatever their weights.
 *
 * Strings with one X mask form a group: (Hv)[r] = Σ_g c_g(r) v[r xor x_g]. c_g depends on r only
 * through a few parities, which index a small table. Rows are numbered so that H mixes only the low
 * `rowBits`; the bits above are conserved, and name a sector. Strings that are only observed form
 * groups of their own, which the series never applies.
 */
export interface Plan {
  id: number;
  /** With padding. */
  qubits: number;
  idleQubits: number;
  rowBits: number;
  /** A block holds 2^columnBits columns: 16 if H is real, or else 8. */
  columnBits: number;
  groups: number;
  /** The first strings and groups make up H, and the first of those groups are real. */
  exponentStrings: number;
  exponentGroups: number;
  realGroups: number;
  tableBytes: number;
  /** Per group, at row 0: the source row's offset and the table entry's. */
  origin: Uint32Array;
  /** The basis state that each bit of a row's number stands for. */
  directions: number[];
  /** Per t: what flipping bits 0 to t of the row XORs into those offsets. */
  steps: Uint32Array;
  /** How many applications of H lead from one block of rows to another, by their XOR. */
  reach: Uint8Array;
  /** Per group: its table's offset and size. */
  tables: Uint32Array;
  /** Per string: where in the tables it stands before the transform, and with which sign. */
  slots: Uint32Array;
  signs: Float64Array;
  /** Per string: its sign, doubled off the diagonal, where only half of the rows are summed. */
  factors: Float64Array;
}

interface Group {
  x: number;
  parities: BitBasis;
  members: number[];
  complex: boolean;
}

let plansMade = 0;

/** Distinct strings, none the identity, of which the first make up H. */
export interface Strings {
  qubits: number;
  strings: readonly PauliString[];
  exponentStrings: number;
}

/** Sectors are merged up to `minRowBits`. Traces allow any frame, and the entries of a state only the given one. */
export function makePlan(
  { qubits: ownQubits, strings, exponentStrings }: Strings,
  minRowBits = MIN_ROW_BITS,
  mayRotate = true,
): Plan {
  const qubits = Math.max(ownQubits, MIN_ROW_BITS);
  const masked = cheapestFrame(strings, exponentStrings, mayRotate);
  const numbers = [...strings.keys()];
  const exponent = groupByFlips(masked, numbers.slice(0, exponentStrings), [newGroup(0)]);
  const flips = new BitBasis();
  for (const { x } of exponent) flips.add(x);
  const rowBits = Math.max(flips.vectors.length, Math.min(minRowBits, qubits));
  const realGroups = exponent.filter(({ complex }) => !complex).length;
  const real = realGroups === exponent.length;
  const columnBits = real ? 4 : 3;
  // A string that changes the sector, or is imaginary where H is real, has the value 0 at every θ.
  const survives = ({ x, imaginary }: MaskedString): boolean =>
    flips.remainder(x) === 0 && !(real && imaginary);
  const observed = numbers.slice(exponentStrings).filter((s) => survives(masked[s]));
  const groups = [...exponent, ...groupByFlips(masked, observed, [])];
  const signs = Float64Array.from(masked, (own) => (survives(own) ? own.sign : 0));
  const directions = rowDirections(flips, qubits);
  const rowFlips = groups.map(({ x }) => flips.coordinates(x));
  const { tables, tableBytes } = placeTables(groups);

  const cursorWords = 16 * Math.ceil(groups.length / 8);
  const origin = new Uint32Array(cursorWords);
  const slots = new Uint32Array(strings.length);
  groups.forEach(({ parities, members }, g) => {
    origin[2 * g] = rowFlips[g] * ROW_BYTES;
    origin[2 * g + 1] = tables[2 * g];
    for (const s of members) {
      const { z, imaginary } = masked[s];
      slots[s] = tables[2 * g] + parities.coordinates(z) * ENTRY_BYTES + (imaginary ? 8 : 0);
    }
  });
  return {
    id: ++plansMade,
    qubits,
    idleQubits: qubits - ownQubits,
    rowBits,
    columnBits,
    groups: groups.length,
    exponentStrings,
    exponentGroups: exponent.length,
    realGroups,
    tableBytes,
    origin,
    directions,
    steps: cursorSteps(groups, directions, cursorWords),
    reach: blockDistances(rowFlips.slice(0, exponent.length), rowBits, columnBits),
    tables,
    slots,
    signs,
    factors: signs.map((sign, s) => (masked[s].x === 0 ? sign : 2 * sign)),
  };
}

export function blockCount({ qubits, columnBits }: Plan): number {
  return 2 ** (qubits - columnBits);
}

/**
 * A sketch's Gram matrix has a row for the identity and each string, and a column for the identity
 * and each of H's, in whole tiles. A node pairs `blocks` blocks of u with as many of v.
 */
export function gramShape({ slots, exponentStrings, qubits }: Plan): {
  rows: number;
  columns: number;
  blocks: number;
  samples: number;
} {
  const tiled = (strings: number): number => 3 * Math.ceil((strings + 1) / 3);
  const blocks = qubits <= MAX_TWO_BLOCK_QUBITS ? 2 : 1;
  return {
    rows: tiled(slots.length),
    columns: tiled(exponentStrings),
    blocks,
    samples: 128 * blocks ** 2,
  };
}

function newGroup(x: number): Group {
  return { x, parities: new BitBasis(), members: [], complex: false };
}

/** Real groups first, and the `diagonal` ones before all. */
function groupByFlips(
  strings: readonly MaskedString[],
  chosen: readonly number[],
  diagonal: Group[],
): Group[] {
  const byFlips = new Map([[0, diagonal]]);
  for (const s of chosen) {
    const { x, z, imaginary } = strings[s];
    const siblings = byFlips.get(x) ?? [];
    byFlips.set(x, siblings);
    let group = siblings.find(
      ({ parities }) => parities.vectors.length < MAX_TABLE_BITS || parities.remainder(z) === 0,
    );
    if (!group) siblings.push((group = newGroup(x)));
    group.parities.add(z);
    group.members.push(s);
    group.complex ||= imaginary;
  }
  return [...byFlips.values()].flat().sort((a, b) => +a.complex - +b.complex || a.x - b.x);
}

/** Largest first, so that each table is aligned to its size and XOR moves within it. */
function placeTables(groups: readonly Group[]): { tables: Uint32Array; tableBytes: number } {
  const sizes = groups.map(({ parities }) => ENTRY_BYTES << parities.vectors.length);
  const tables = new Uint32Array(2 * groups.length);
  let tableBytes = 0;
  for (const g of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    tables.set([tableBytes, sizes[g]], 2 * g);
    tableBytes += sizes[g];
  }
  return { tables, tableBytes };
}

/** The basis state that each bit of a row number stands for: H's flips, then the conserved bits. */
function rowDirections(flips: BitBasis, qubits: number): number[] {
  const pivots = flips.vectors.reduce((bits, vector) => bits | topBit(vector), 0);
  const units = Array.from({ length: qubits }, (_, qubit) => 1 << qubit);
  return [...flips.vectors, ...units.filter((unit) => !(unit & pivots))];
}

function cursorSteps(groups: readonly Group[], directions: number[], words: number): Uint32Array {
  const steps = new Uint32Array(directions.length * words);
  let state = 0;
  directions.forEach((direction, t) => {
    state ^= direction;
    groups.forEach(({ parities }, g) => {
      steps[t * words + 2 * g] = (2 ** (t + 1) - 1) * ROW_BYTES;
      steps[t * words + 2 * g + 1] = parities.parities(state) * ENTRY_BYTES;
    });
  });
  return steps;
}

function blockDistances(rowFlips: number[], rowBits: number, columnBits: number): Uint8Array {
  const moves = [...new Set(rowFlips.map((flip) => flip >> columnBits))];
  const distances = new Uint8Array(2 ** (rowBits - columnBits)).fill(UNREACHED);
  distances[0] = 0;
  const queue = [0];
  for (const block of queue) {
    for (const move of moves) {
      if (distances[block ^ move] !== UNREACHED) continue;
      distances[block ^ move] = distances[block] + 1;
      queue.push(block ^ move);
    }
  }
  return distances;
}
