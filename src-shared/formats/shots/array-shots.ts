import { counted } from '../../display.ts';
import { InputError } from '../../input-error.ts';
import { firstSites } from '../../physics/sites.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import type { Conventions, Packing } from '../mapping/mapping.ts';
import { atLine, LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { formatShape, NdArray } from '../tree/nd-array.ts';
import type { Numbers } from '../tree/nd-array.ts';
import type { Bases } from './bases.ts';
import type { ShotTally } from './shot-tally.ts';
import type { Group, Shots } from './read-shots.ts';

/** Past this share of entries that are neither bits nor spins, it is no slip of the hand. */
const STRAY_SHARE = 0.2;

/** Kinds of entry, as flags: 1, 0 and −1 are 2 to the power of 1 less the entry. */
const ONE = 1;
const ZERO = 2;
const MINUS_ONE = 4;
const OTHER = 8;

export function isSpin(value: number): boolean {
  return value === 0 || value === 1 || value === -1;
}

/** What is known of the outcomes before they are read. */
interface Known {
  widthOf(settings: number): number | undefined;
  bases: Bases | undefined;
  /** Neither bases nor counts tell one row from another. */
  isPooled: boolean;
}

/** Shots in arrays: a bit or a spin in each entry, or else whole numbers or packed bytes. */
export function arrayShots(
  blocks: readonly NdArray[],
  conventions: Conventions,
  { widthOf, bases, isPooled }: Known,
  context: ReadContext,
): Shots {
  const [first] = blocks;
  const complex = blocks.find(({ storage: { im } }) => im?.some((x) => x !== 0));
  if (complex) throw new InputError(`${complex.name} holds complex numbers, and no outcomes`);
  const head = conventions.columns ? [] : first.head();
  const given = conventions.packing ?? context.options.unpack;
  const countsFromOne = head.includes(2) && head.every((x) => x === 1 || x === 2);
  if (!given && countsFromOne && attempt(() => widthOf(first.shape[0])) === first.shape.at(-1)) {
    context.notice('Outcomes 1 and 2 are taken as the bits 0 and 1, as Julia and MATLAB count.');
    const lowered = blocks.map(
      (block) =>
        new NdArray(block, {
          re: Int8Array.from(block.storage.re, (x) => (x === 1 || x === 2 ? x - 1 : 2)),
        }),
    );
    return {
      ...arrayShots(
        lowered,
        { ...conventions, encoding: 'bits' },
        { widthOf, bases, isPooled },
        context,
      ),
      encoding: 'bits',
    };
  }
  if (
    !given &&
    (conventions.encoding || head.filter((x) => x > 1).length <= STRAY_SHARE * head.length)
  ) {
    const stacks = blocks.map((block) =>
      withSettingsFirst(withSitesLast(block, conventions, widthOf, context), bases),
    );
    const groups = stacks.flatMap((stack) => matrices(isPooled ? inStorageOrder(stack) : stack));
    const width = conventions.columns?.length ?? groups[0].shape[1];
    return { width, groups: groups.map((matrix) => bitRows(matrix, conventions)) };
  }
  if (!conventions.packing) context.offer('unpack', 'width');
  const settings = blocks.length > 1 ? blocks.length : first.shape[0];
  const width = widthOf(settings) ?? refuseWithoutWidth(first, head);
  checkQubitCount(width);
  const packing = given ?? guessPacking(first, head, width);
  const stacks = blocks.map((block) =>
    packing === 'integers' ? asColumns(block, context) : block,
  );
  if (!conventions.packing) context.notice(PACKING_NOTICES[packing].replace('#', String(width)));
  const groups = stacks.flatMap(matrices).map((matrix) => packedRows(matrix, packing, width));
  return { width, groups, encoding: 'bits', packing };
}

const PACKING_NOTICES: Record<Packing, string> = {
  integers: 'Each whole number is taken as the # bits of one outcome, the highest on the left.',
  numpy: 'The bytes are unpacked to # bits as numpy.unpackbits does.',
  qiskit: 'The bytes are unpacked to # bits as those of a Qiskit BitArray.',
  words: '',
};

function refuseWithoutWidth({ name, shape }: NdArray, head: readonly number[]): never {
  const largest = head.reduce((a, b) => Math.max(a, b), 0);
  const readings = [
    largest <= 5 &&
      shape.length === 2 &&
      '--format shadow-codes if each is twice a basis plus an outcome',
    `--unpack integers --width ${largest.toString(2).length} if each is an outcome of that many bits`,
    largest <= 255 && '--unpack numpy or --unpack qiskit, with --width, if they are packed bytes',
  ];
  throw new InputError(
    `${name} holds ${formatShape(shape)} numbers up to ${largest}, where samples are 0/1 or ±1. Use ${readings.filter(Boolean).join('; or ')}`,
  );
}

/** NumPy pads the last byte with zeros, and Qiskit the first. */
function guessPacking({ name, shape }: NdArray, head: readonly number[], width: number): Packing {
  const bytes = Math.ceil(width / 8);
  const fitsWidth = head.every((x) => x < 2 ** width);
  const mayBeBytes = shape.length > 1 && shape.at(-1) === bytes && head.every((x) => x < 256);
  if (shape.at(-1) === width && shape.length > 1 && head.every((x) => x <= 5))
    throw new InputError(
      `${name} holds numbers other than 0/1 or ±1; if each is a whole outcome, use --unpack integers`,
    );
  if (!mayBeBytes || (bytes === 1 && fitsWidth)) return 'integers';
  const padding = 2 ** (8 * bytes - width);
  const padsEnd = head.every((x, at) => at % bytes < bytes - 1 || x % padding === 0);
  const padsStart = head.every((x, at) => at % bytes > 0 || x < 256 / padding);
  if (padsEnd !== padsStart) return padsEnd ? 'numpy' : 'qiskit';
  throw new InputError(
    `${name} seems to hold packed bits; say how with --unpack numpy (numpy.packbits) or --unpack qiskit (a BitArray)`,
  );
}

/** One whole number in each row. */
function asColumns(block: NdArray, context: ReadContext): NdArray {
  const array = block.shape.length > 1 && block.size > 1 ? block.squeezed() : block;
  if (array.shape.length === 2) context.offer('transpose');
  const { shape, strides } =
    array.shape.length === 2 && context.options.transpose ? array.withLast(0) : array;
  return array.view({ shape: [...shape, 1], strides: [...strides, 0] });
}

function withSitesLast(
  array: NdArray,
  { columns, fixedLayout }: Conventions,
  widthOf: (settings: number) => number | undefined,
  context: ReadContext,
): NdArray {
  const { name, shape } = array;
  const last = shape.length - 1;
  if (last < 1 || shape.includes(0))
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}, and must be (shots, qubits)`,
    );
  if (columns) return array;
  const { transpose, siteAxis } = context.options;
  context.offer('transpose');
  if (last > 1 || siteAxis !== undefined) context.offer('siteAxis');
  if (siteAxis !== undefined && siteAxis > last)
    throw new InputError(
      `--site-axis is ${siteAxis}, but ${name} has the shape ${formatShape(shape)}`,
    );
  const asked = siteAxis ?? (transpose === undefined ? undefined : last - Number(transpose));
  if (asked !== undefined) return array.withLast(asked);
  const [rows, cells] = shape.slice(-2);
  if (fixedLayout) return array;
  const known =
    last > 1 || rows < cells ? attempt(() => widthOf(last > 1 ? shape[0] : 1)) : undefined;
  if (known === cells) return array;
  if (last > 1) {
    const axis = shape.lastIndexOf(
      known !== undefined && shape.includes(known) ? known : Math.min(...shape),
    );
    const choices = `--site-axis names the axis of the qubits, from 0 to ${last}`;
    if (axis < last - 1 && shape[axis] !== known)
      throw new InputError(`${name} has the shape ${formatShape(shape)}; ${choices}`);
    context.notice(
      `${name} has the shape ${formatShape(shape)}, and is taken to hold ${counted(shape[axis], 'qubit')}; ${choices}.`,
    );
    return array.withLast(axis);
  }
  const reading = `${counted(rows, 'shot')} of ${cells} qubits`;
  if (known === rows || (cells > 32 && rows > 1 && cells >= (rows > 32 ? 20 : 4) * rows)) {
    throw new InputError(
      `${name} has ${rows} rows of ${cells}. If each row is one of ${rows} qubits, use --transpose; if they are ${reading}, use --no-transpose`,
    );
  }
  if (cells > Math.max(rows, 8))
    context.notice(`These are taken as ${reading}. If each row is a qubit, use --transpose.`);
  return array;
}

/** MATLAB's arrays more often end with the axis of the settings. */
function withSettingsFirst(stack: NdArray, bases: Bases | undefined): NdArray {
  const [outer, inner, width] = stack.shape;
  const settings = stack.shape.length === 3 ? bases?.length(width) : undefined;
  return settings === inner && settings !== outer ? stack.withLast(0).withLast(1) : stack;
}

function attempt<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Where the order of the shots does not matter, neighbours in memory are read together. */
function inStorageOrder(stack: NdArray): NdArray {
  const last = stack.shape.length - 1;
  const order = [...firstSites(last).sort((a, b) => stack.strides[b] - stack.strides[a]), last];
  return stack.view({
    shape: order.map((axis) => stack.shape[axis]),
    strides: order.map((axis) => stack.strides[axis]),
  });
}

function matrices(stack: NdArray): NdArray[] {
  if (stack.shape.length < 2) throw new InputError(`${stack.name} must have a row for each shot`);
  return stack.shape.length === 2
    ? [stack]
    : firstSites(stack.shape[0]).flatMap((k) => matrices(stack.at(k)));
}

function entryFault(matrix: NdArray, row: number, cell: number, allowed: string): InputError {
  const value = matrix.re(row * matrix.shape[1] + cell);
  return matrix.rowLines
    ? new LineError(matrix.rowLines[row], `"${value}" is not a sample; samples are ${allowed}`)
    : new InputError(`${matrix.name}[${row}, ${cell}] is ${value}, and must be ${allowed}`);
}

function bitRows(matrix: NdArray, { columns, encoding }: Conventions): Group {
  const { shape, strides, offset } = matrix;
  const [allowZero, allowMinus] = [encoding !== 'spins', encoding !== 'bits'];
  const forbidden = OTHER | (allowZero ? 0 : ZERO) | (allowMinus ? 0 : MINUS_ONE);
  const allowed = [allowZero && '0/1', allowMinus && '±1'].filter(Boolean).join(' or ');
  function add(
    tally: ShotTally,
    settingAt: (row: number) => number,
    countAt: (row: number) => number,
  ): void {
    tally.begin(columns?.length ?? shape[1]);
    const { places, table } = tally;
    const { key } = table;
    const values = matrix.storage.re;
    const cells = places.map((place) => columns?.[place] ?? place);
    const steps = cells.map((cell) => cell * strides[1]);
    let settled = ONE;
    for (let row = 0; row < shape[0]; row++) {
      const seen = packRow(values, offset + row * strides[0], steps, key);
      if (seen & forbidden) {
        const stray = cells.find(
          (cell) => (kindOf(matrix.re(row * shape[1] + cell)) & forbidden) !== 0,
        );
        throw entryFault(matrix, row, stray ?? 0, allowed);
      }
      if (seen & ~settled) {
        atLine(matrix.rowLines?.[row] ?? 0, () => {
          if (seen & ZERO) tally.settle('bits');
          if (seen & MINUS_ONE) tally.settle('spins');
        });
        settled |= seen;
      }
      key[0] = settingAt(row);
      table.add(countAt(row));
    }
  }
  return { rows: shape[0], add };
}

function kindOf(value: number): number {
  return (value + 1) >>> 0 > 2 || (value | 0) !== value ? OTHER : 1 << (1 - value);
}

/** Sets a bit of the key for each 1, and returns the kinds of entry that it met. */
function packRow(values: Numbers, start: number, steps: Int32Array, key: Int32Array): number {
  let seen = 0;
  for (let first = 0; first < steps.length; first += 32) {
    const end = Math.min(first + 32, steps.length);
    let word = 0;
    for (let qubit = first; qubit < end; qubit++) {
      const kind = kindOf(values[start + steps[qubit]]);
      seen |= kind;
      word = (word << 1) | (kind & ONE);
    }
    key[1 + (first >> 5)] = word << (first + 32 - end);
  }
  return seen;
}

function packedRows(matrix: NdArray, packing: Packing, width: number): Group {
  const [rows, cells] = matrix.shape;
  const cellBits = { integers: width, numpy: 8, qiskit: 8, words: 32 }[packing];
  if (cells !== Math.ceil(width / cellBits)) {
    throw new InputError(
      `${width} packed bits take ${Math.ceil(width / cellBits)} entries, but a row of ${matrix.name} has ${cells}`,
    );
  }
  const limit = 2 ** Math.min(cellBits, 53);
  const [padding, digits] = [cells * cellBits - width, new Array<string>(cells)];
  function add(
    tally: ShotTally,
    settingAt: (row: number) => number,
    countAt: (row: number) => number,
  ): void {
    for (let row = 0; row < rows; row++) {
      for (let cell = 0; cell < cells; cell++) {
        const value = matrix.re(row * cells + cell);
        if (!(Number.isInteger(value) && value >= 0 && value < limit))
          throw entryFault(matrix, row, cell, `whole numbers from 0 to ${limit - 1}`);
        const bits = value.toString(2).padStart(cellBits, '0');
        digits[cell] = packing === 'words' ? [...bits].reverse().join('') : bits;
      }
      const all = digits.join('');
      const [bits, rest] =
        packing === 'qiskit'
          ? [all.slice(padding), all.slice(0, padding)]
          : [all.slice(0, width), all.slice(width)];
      if (rest.includes('1'))
        throw new InputError(
          `row ${row} of ${matrix.name} has more than ${width} bits; check --unpack and --width`,
        );
      tally.begin(width);
      tally.addBits(settingAt(row), bits, countAt(row));
    }
  }
  return { rows, add };
}

/** The last axis counts each of the 2ⁿ outcomes, in the order of their binary numbers. */
export function histogramShots(array: NdArray, context: ReadContext): Shots {
  const { name, shape } = array;
  context.offer('transpose');
  const counts =
    context.options.transpose && shape.length > 1 ? array.withLast(shape.length - 2) : array;
  const outcomes = counts.shape.at(-1) ?? 0;
  const width = Math.log2(outcomes);
  if (!Number.isInteger(width) || width < 1) {
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}; counts need their outcomes (--column bits=…), or a last axis with one entry for each of the 2ⁿ`,
    );
  }
  context.notice(
    `The last axis of ${name} is taken to run over the outcomes ${'0'.repeat(width)} to ${'1'.repeat(width)}.`,
  );
  const groups = firstSites(counts.size / outcomes).map((setting): Group => ({
    rows: outcomes,
    counted: true,
    add(tally, settingAt) {
      tally.begin(width);
      for (let row = 0; row < outcomes; row++)
        tally.addBits(
          settingAt(row),
          row.toString(2).padStart(width, '0'),
          counts.re(setting * outcomes + row),
        );
    },
  }));
  return { width, groups, encoding: 'bits' };
}
