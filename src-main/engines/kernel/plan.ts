import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { BitBasis, topBit } from '../../../src-shared/algebra/bits.ts';
import { cheapestFrame, GROUP_COST } from './frame.ts';
import type { MaskedString } from './frame.ts';

const ROW_BYTES = 128;
const ENTRY_BYTES = 16;
/** A block has up to 16 columns, so smaller systems are padded with idle qubits. */
const FEWEST_ROW_BITS = 4;
/** A group whose table would pass 2^16 entries is split. */
const MOST_TABLE_BITS = 16;
const UNREACHED = 255;

/**
 * What the kernel needs to know of a set of strings, whatever their weights.
 *
 * Strings with one X mask form a group: (Hv)[r] = Σ_g c_g(r) v[r xor x_g]. c_g depends on r only
 * through a few parities, which index a small table. Rows are numbered so that H mixes only the low
 * `rowBits`; the bits above are conserved, and name a sector.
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
  /** The first groups have real coefficients. */
  realGroups: number;
  tableBytes: number;
  /** Per group, at row 0: the source row's offset and the table entry's. */
  origin: Uint32Array;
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

/** `strings` must be distinct, and none the identity. Sectors are merged up to `fewestRowBits`. */
export function makePlan(
  strings: readonly PauliString[],
  ownQubits: number,
  fewestRowBits = FEWEST_ROW_BITS,
): Plan {
  const qubits = Math.max(ownQubits, FEWEST_ROW_BITS);
  const masked = cheapestFrame(strings);
  const groups = groupByFlips(masked);
  const flips = new BitBasis();
  for (const { x } of groups) flips.add(x);
  const rowBits = Math.max(flips.vectors.length, Math.min(fewestRowBits, qubits));
  const realGroups = groups.filter(({ complex }) => !complex).length;
  const columnBits = realGroups === groups.length ? 4 : 3;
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
    realGroups,
    tableBytes,
    origin,
    steps: cursorSteps(groups, rowDirections(flips, qubits), cursorWords),
    reach: blockDistances(rowFlips, rowBits, columnBits),
    tables,
    slots,
    signs: Float64Array.from(masked, ({ sign }) => sign),
    factors: Float64Array.from(masked, ({ sign, x }) => (x === 0 ? sign : 2 * sign)),
  };
}

export function blockCount({ qubits, columnBits }: Plan): number {
  return 2 ** (qubits - columnBits);
}

/** Roughly the seconds of one pass over one block. Only ratios of costs steer a run. */
export function passCost({ groups, realGroups, rowBits }: Plan): number {
  const perRow = 3 + realGroups * GROUP_COST.real + (groups - realGroups) * GROUP_COST.complex;
  return 5e-9 * perRow * 2 ** rowBits;
}

/** Real groups first, and the diagonal one before all. */
function groupByFlips(strings: readonly MaskedString[]): Group[] {
  const newGroup = (x: number): Group => ({
    x,
    parities: new BitBasis(),
    members: [],
    complex: false,
  });
  const byFlips = new Map([[0, [newGroup(0)]]]);
  strings.forEach(({ x, z, imaginary }, s) => {
    const siblings = byFlips.get(x) ?? [];
    byFlips.set(x, siblings);
    let group = siblings.find(
      ({ parities }) => parities.vectors.length < MOST_TABLE_BITS || parities.remainder(z) === 0,
    );
    if (!group) siblings.push((group = newGroup(x)));
    group.parities.add(z);
    group.members.push(s);
    group.complex ||= imaginary;
  });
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
