import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import { LETTERS } from '../../../../src-shared/physics/pauli.ts';
import type { Suggestion } from '../advice/question.ts';
import { looksLikeBasis, readBasis } from './outcomes.ts';

/** A unit Bloch vector. */
export type Axis = number[];

/** Letter k is qubit k's, whichever way outcomes are written. If `partial`, the rest were not measured. */
export interface QubitBasis {
  byQubit: string;
  partial?: boolean;
}

/** Letters or axes in the order of the outcome's bits, or letters by qubit. */
export type Basis = string | Axis[] | QubitBasis;

/** The bases of a run of settings or of shots. Some depend on the bits in an outcome. */
export interface Bases {
  /** Where they come from, for a message. */
  source: string;
  length(width: number): number;
  at(index: number, width: number): Basis;
  /** The bits in an outcome, as far as the bases and the number of settings tell. */
  width(settings: number): number | undefined;
  /** What the user must know if they are used. */
  notice?: string;
}

export const ALL_IN_Z: Suggestion = {
  options: { bases: 'Z' },
  assumes:
    'every shot was measured in Z (otherwise put a list of the bases, or a file of them, in place of Z)',
};
/** What to try for several sets of outcomes whose bases are not given. */
export const BASES_OF_SETS: Suggestion[] = [
  { options: { bases: 'product' }, assumes: 'the sets run X…X, X…Y and so on to Z…Z' },
  ALL_IN_Z,
];

const INDEXED = [
  /(?:^|[^a-z\d]|(?<=\d))([XYZ])_?(\d+)(?![a-w\d])/gi,
  /(?:^|[^a-z\d]|(?<=[XYZ]))q(?:ubit)?_?(\d+)[_:= -]?([XYZ])(?![a-pr-z])/gi,
];

export function listedBases(source: string, length: number, at: (index: number) => Basis): Bases {
  const width = (): number | undefined => {
    const first = at(0);
    if (Array.isArray(first)) return first.length;
    const letters = typeof first === 'string' ? first : first.partial ? '' : first.byQubit;
    return letters.length > 1 ? letters.length : undefined;
  };
  return { source, length: () => length, at, width };
}

/** XX, XY, XZ, YX and so on: the last qubit changes fastest. */
export function productBases(letters: string = LETTERS.join('')): Bases {
  const { length: radix } = letters;
  const bases: QubitBasis[] = [];
  return {
    source: '--bases product',
    length: (width) => radix ** width,
    at: (index, width) =>
      (bases[index] ??= {
        byQubit: [...index.toString(radix).padStart(width, '0')]
          .map((digit) => letters[Number(digit)])
          .join(''),
      }),
    width(settings) {
      const width = Math.round(Math.log(settings) / Math.log(radix));
      if (width > 0 && radix ** width === settings) return width;
      throw new InputError(
        `--bases product needs a power of ${radix} settings, and there are ${settings}`,
      );
    },
  };
}

/** `XZ,ZZ`, or undefined for any other text. */
export function basesInLetters(text: string): Bases | undefined {
  const cells = text.split(',').map((cell) => cell.trim());
  if (!cells.every(looksLikeBasis)) return undefined;
  const bases = cells.map((cell) => ({ byQubit: readBasis(cell) }));
  return listedBases('--bases', bases.length, (index) => bases[index]);
}

/** In `XZ`, `counts_XZ`, `basis-x-z`, `X0 Z1` or `q0X_q1Z`. */
export function basisInName(name: string): QubitBasis | undefined {
  if (name.length > 2 * MAX_QUBITS) return undefined;
  if (looksLikeBasis(name)) return { byQubit: readBasis(name) };
  const words = name.replace(/([a-w])([XYZ]{2})/g, '$1 $2').split(/[^a-z\d]+/i);
  const isLetters = (word = ''): boolean => /^(?:[XYZI]*[XYZ][XYZI]*|[xyz]+)$/.test(word);
  const [first, last] = [
    words.findIndex((word) => isLetters(word)),
    words.findLastIndex((word) => isLetters(word)),
  ];
  const indexed = indexedBasis(name);
  if (first < 0 || indexed) return indexed;
  const run = words.slice(first, last + 1);
  const isOne = run.length === 1 || run.every((word) => /^[XYZI]$/i.test(word));
  return isOne ? { byQubit: run.join('').toUpperCase() } : undefined;
}

function indexedBasis(name: string): QubitBasis | undefined {
  for (const [form, pattern] of INDEXED.entries()) {
    const factors = [...name.matchAll(pattern)].map(([, a, b]) => (form === 0 ? [a, b] : [b, a]));
    const qubits = factors.map(([, qubit]) => Number(qubit));
    const isWholeName = name.replace(pattern, '').replace(/[^a-z\d]/gi, '') === '';
    // In `XY_1` or `z_3`, the number is that of a repeat.
    if (factors.length < 2 && !(isWholeName && /^(?:q|.\d)/i.test(name))) continue;
    if (new Set(qubits).size < qubits.length || qubits.some((qubit) => qubit >= MAX_QUBITS))
      continue;
    const letters = new Array<string>(Math.max(0, ...qubits) + 1).fill('I');
    factors.forEach(([letter], k) => (letters[qubits[k]] = letter.toUpperCase()));
    if (factors.length > 0) return { byQubit: letters.join(''), partial: true };
  }
  return undefined;
}

/** Qiskit Ignis names each circuit of a tomography so, as in `('X', 'Z')`. Item k is qubit k. */
export function isTupleOfLetters(key: string): boolean {
  return /^\((?: *'[XYZ]',?)+ *\)$/.test(key);
}

/** Letters in a file go with the bits beside them, unless they are given qubit by qubit. */
export function basisInKey(key: string): Basis {
  if (/^[XYZI]+$/.test(key)) return key;
  if (/^\(\(.*\), *\(.*\)\)$/.test(key))
    throw new InputError(
      `${quote(key)} prepares a state for process tomography, and this reads one state`,
    );
  const basis = basisInName(key);
  if (basis) return basis.partial || isTupleOfLetters(key) ? basis : basis.byQubit;
  // A key that is nearly a basis is a mistyped one, and `readBasis` says what is wrong with it.
  if (/^[XYZI]/i.test(key) && !/[a-hj-w]{2}|\W/i.test(key)) return readBasis(key);
  throw new InputError(`${quote(key)} names no basis`);
}
