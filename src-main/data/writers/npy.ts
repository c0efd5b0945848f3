import type { MatrixData } from '../../../src-shared/contract/data.ts';
import { NPY_MAGIC } from '../readers/containers/npy.ts';

/** Version 1.0 of the format. */
const PREFIX = [...NPY_MAGIC, 1, 0];
const ALIGNMENT = 64;

/** A matrix as `numpy.load` reads it: complex128, row by row. */
export function writeNpy({ re, im }: MatrixData): Uint8Array {
  const [rows, columns] = [re.length, re[0].length];
  const description = `{'descr': '<c16', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const headerStart = PREFIX.length + 2;
  const dataStart = Math.ceil((headerStart + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = `${description.padEnd(dataStart - headerStart - 1)}\n`;

  const bytes = new Uint8Array(dataStart + 16 * rows * columns);
  const view = new DataView(bytes.buffer);
  bytes.set(PREFIX);
  view.setUint16(PREFIX.length, header.length, true);
  bytes.set(new TextEncoder().encode(header), headerStart);
  re.forEach((row, i) =>
    row.forEach((real, j) => {
      const offset = dataStart + 16 * (i * columns + j);
      view.setFloat64(offset, real, true);
      view.setFloat64(offset + 8, im?.[i][j] ?? 0, true);
    }),
  );
  return bytes;
}
