import { InputError } from '../../../../src-shared/input-error.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { contentLines, hasWords, take } from '../text/lines.ts';
import { asArray, shapeOf } from '../tree/as-array.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import type { Part } from '../tree/parts.ts';
import { cellOf, lineOf, Text, TextFile, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { basisInKey, listedBases } from './bases.ts';
import type { Axis, Bases } from './bases.ts';
import { readBasis } from './outcomes.ts';

/** Wide enough for entries printed with four decimals. */
const TOLERANCE = 1e-3;

/** Bases in any form: letters, numbers that stand for letters, Bloch vectors or unitaries. */
export function basesIn(
  { path, value }: Part,
  codes: string | undefined,
  context: ReadContext,
): Bases {
  const { transpose, siteAxis } = context.options;
  const isTransposed = transpose ?? siteAxis === 0;
  if (!shapeOf(value) && !(value instanceof Unread)) {
    const texts = basisTexts(value);
    if (texts.length === 0) throw new InputError(`${path} holds no bases`);
    const plain = listedBases(path, texts.length, (index) => {
      const { text, line } = texts[index];
      return atLine(line, () => basisInKey(text.trim()));
    });
    const { length } = texts[0].text;
    if (!isTransposed || length < 2 || texts.some(({ text }) => text.length !== length))
      return plain;
    const turned = listedBases(path, length, (index) =>
      readBasis(texts.map(({ text }) => text[index]).join('')),
    );
    // A square of separate letters is turned like any array. A square of whole words is not.
    const areLetters = Array.isArray(value) && Array.isArray(value[0]);
    const isTurned = (width: number): boolean =>
      width === texts.length && (width !== length || areLetters);
    return { ...eitherWay(plain, turned, isTurned), width: plain.width };
  }
  const array = asArray(value, path);
  const { shape } = array;
  const head = array.head();
  const areCodes = head.every((x) => Number.isInteger(x) && x >= 0) && !array.storage.im;
  if (shape.length > 2 && shape.slice(-2).join() === '2,2') {
    context.notice(
      `Each matrix U of ${path} is taken as applied before a measurement of Z, so that U†ZU is measured.`,
    );
    return rotatedBases(array, 2, axisOfUnitary);
  }
  if (shape.at(-1) === 3 && shape.length > 1 && (!areCodes || (shape.length > 2 && isOneHot(head))))
    return rotatedBases(array, 1, axisOfVector);
  if (!areCodes && !head.every(Number.isInteger)) {
    throw new InputError(
      `${path} has the shape ${formatShape(shape)}; unitaries are (settings, qubits, 2, 2), and Bloch vectors (settings, qubits, 3)`,
    );
  }
  if (!isTransposed || shape.length < 2 || (!transpose && shape.length > 2))
    return codedBases(array, codes, context);
  const [plain, turned] = [array, array.withLast(shape.length - 2)].map((codesByRow) =>
    codedBases(codesByRow, codes, context),
  );
  return eitherWay(plain, turned, (width) => width === shape.at(-2) || width !== shape.at(-1));
}

/** Beside transposed outcomes the bases are transposed too, unless they only fit as they stand. */
function eitherWay(plain: Bases, turned: Bases, isTurned: (width: number) => boolean): Bases {
  const fitting = (width: number): Bases => (isTurned(width) ? turned : plain);
  return {
    ...turned,
    length: (width) => fitting(width).length(width),
    at: (index, width) => fitting(width).at(index, width),
  };
}

/** One text for each basis. Letters may stand apart, in a row of a file or in a list. */
export function basisTexts(value: Tree, limit = Infinity): Text[] {
  if (value instanceof TextFile) {
    const lines = take(contentLines(value.text), limit);
    const hasHeader =
      lines.length > 1 &&
      (hasWords(lines[0].text) || /\d/.test(lines[0].text)) &&
      !/\d/.test(lines[1].text);
    return lines
      .slice(hasHeader ? 1 : 0)
      .map(({ text, line }) => new Text(text.replace(/#.*|[\s,;|"']/g, ''), line));
  }
  if (!Array.isArray(value)) return value instanceof Text ? [value] : [];
  const joined = (item: Tree): Text =>
    item instanceof Text
      ? item
      : new Text(Array.isArray(item) ? item.map(cellOf).join('') : cellOf(item), lineOf(item) ?? 0);
  return value.slice(0, limit).map(joined);
}

function codedBases(array: NdArray, fixed: string | undefined, context: ReadContext): Bases {
  const width = array.shape.at(-1) ?? 1;
  context.offer('basisCodes');
  const given = context.options.basisCodes ?? fixed;
  const letters = given ?? (array.head().includes(3) ? 'IXYZ' : 'XYZ');
  const codes = [...letters].map((_, code) => code);
  if (!given) {
    context.notice(
      `In ${array.name}, ${codes.join(', ')} are taken as ${[...letters].join(', ')}. Labs differ; --basis-codes ZXY gives another order.`,
    );
  }
  const spelled: number[] = [];
  return listedBases(array.name, array.size / width, (row) => {
    checkQubitCount(width);
    for (let qubit = 0; qubit < width; qubit++) {
      const code = array.re(row * width + qubit);
      if (letters[code] === undefined)
        throw new InputError(
          `${array.name}[${row}, ${qubit}] is ${code}, and must be ${codes.slice(0, -1).join(', ')} or ${codes.at(-1)}`,
        );
      spelled[qubit] = letters.charCodeAt(code);
    }
    return String.fromCharCode(...spelled);
  });
}

function isOneHot(numbers: readonly number[]): boolean {
  return numbers.every(
    (x, at) => at % 3 < 2 || Math.hypot(x, numbers[at - 1], numbers[at - 2]) === 1,
  );
}

/** `rank` axes at the end belong to one qubit. */
function rotatedBases(
  array: NdArray,
  rank: number,
  axisAt: (array: NdArray, index: number) => Axis | undefined,
): Bases {
  const width = array.shape[array.shape.length - rank - 1];
  checkQubitCount(width);
  const length = array.size / width / (rank === 2 ? 4 : 3);
  const known: Axis[][] = [];
  const basisAt = (setting: number): Axis[] =>
    Array.from({ length: width }, (_, qubit) => {
      const axis = axisAt(array, setting * width + qubit);
      const norm = Math.hypot(...(axis ?? []));
      if (axis && Math.abs(norm - 1) < TOLERANCE) return axis.map((x) => x / norm);
      throw new InputError(
        `${array.name}[${setting}, ${qubit}] is not ${rank === 2 ? 'unitary' : 'a vector of length 1'}`,
      );
    });
  return listedBases(array.name, length, (setting) => (known[setting] ??= basisAt(setting)));
}

function axisOfVector(array: NdArray, index: number): Axis {
  return [0, 1, 2].map((component) => array.re(3 * index + component));
}

/** U†ZU = n·σ. The first row of U is the bra that gives +1, and the second must be orthogonal to it. */
function axisOfUnitary(array: NdArray, index: number): Axis | undefined {
  const ket = (row: number): number[] =>
    [0, 1].flatMap((k) => [array.re(4 * index + 2 * row + k), -array.im(4 * index + 2 * row + k)]);
  const [up, down] = [stokesOfKet(ket(0)), stokesOfKet(ket(1))];
  const isUnitary = up.every((x, k) => Math.abs(x + down[k] - (k === 0 ? 2 : 0)) < TOLERANCE);
  return isUnitary ? [1, 2, 3].map((k) => (up[k] - down[k]) / 2) : undefined;
}

/** ⟨I⟩, ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ in (a + ib)|0⟩ + (c + id)|1⟩. */
export function stokesOfKet([a, b, c, d]: readonly number[]): number[] {
  const [up, down] = [a * a + b * b, c * c + d * d];
  return [up + down, 2 * (a * c + b * d), 2 * (a * d - b * c), up - down];
}
