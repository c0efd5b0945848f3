// MAT-files of Level 4: a run of matrices, each under a header of five 32-bit integers.
import type { ReadContext } from '../read-context.ts';
import { columnMajor, NdArray } from '../tree/nd-array.ts';
import type { Numbers } from '../tree/nd-array.ts';
import { dictOf, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { allocateItems, binaryNumbers, bytesEach } from './binary-numbers.ts';
import type { NumberType } from './binary-numbers.ts';
import { damaged, viewOf } from './inflate.ts';
import { matlabText } from './matlab.ts';

const HEADER_BYTES = 20;
const NUMBER_TYPES: NumberType[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];
const [TEXT, SPARSE] = [1, 2];

interface Header {
  name: string;
  kind: number;
  type: NumberType;
  shape: [rows: number, columns: number];
  isComplex: boolean;
  littleEndian: boolean;
  dataStart: number;
}

/** The format has no signature, so a file is known by a first header that makes sense. */
export function isMatlab4(bytes: Uint8Array): boolean {
  return headerAt(bytes, 0) !== undefined;
}

export function openMatlab4(bytes: Uint8Array, context: ReadContext): Tree {
  const variables: [string, Tree][] = [];
  for (let at = 0; at < bytes.length;) {
    const header = headerAt(bytes, at);
    if (!header) throw damaged('the MATLAB file', 'a matrix has no header');
    const { name, kind, type, shape, isComplex, littleEndian } = header;
    const size = shape[0] * shape[1];
    at = header.dataStart;
    const nextPart = (): Numbers => {
      const start = at;
      at += size * bytesEach(type);
      if (at > bytes.length) throw damaged('the MATLAB file', `${name} is incomplete`);
      return binaryNumbers(bytes.subarray(start, at), type, littleEndian);
    };
    const [re, im] = [nextPart(), isComplex ? nextPart() : undefined];
    allocateItems(kind === TEXT && size > 0 ? shape[0] : 1, context);
    const array = new NdArray({ name, shape, strides: columnMajor(shape), type }, { re, im });
    if (kind === SPARSE)
      variables.push([name, new Unread('is a sparse matrix of MATLAB 4; save it with -v7')]);
    else if (kind === TEXT) variables.push([name, matlabText(re, shape[0])]);
    else variables.push([name, size === 0 ? [] : size === 1 && !im ? re[0] : array]);
  }
  return dictOf(variables);
}

/** The decimal digits MOPT of the first integer give the byte order, 0, the number type and the kind. */
function headerAt(bytes: Uint8Array, at: number): Header | undefined {
  if (at + HEADER_BYTES > bytes.length) return undefined;
  const view = viewOf(bytes);
  const littleEndian = view.getUint32(at, true) < 1000;
  const [code, rows, columns, imaginary, nameBytes] = [0, 4, 8, 12, 16].map((offset) =>
    view.getUint32(at + offset, littleEndian),
  );
  const digits = code - (littleEndian ? 0 : 1000);
  const [type, kind] = [NUMBER_TYPES[Math.floor(digits / 10)], digits % 10];
  if (!type || kind > SPARSE || imaginary > 1 || nameBytes > 256) return undefined;
  const dataStart = at + HEADER_BYTES + nameBytes;
  const text = String.fromCharCode(...bytes.subarray(at + HEADER_BYTES, dataStart));
  const name = /^([ -~]+)\0+$/.exec(text)?.[1];
  if (!name) return undefined;
  const isComplex = imaginary === 1;
  return { name, kind, type, shape: [rows, columns], isComplex, littleEndian, dataStart };
}
