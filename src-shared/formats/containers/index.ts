import { InputError } from '../../input-error.ts';
import { mayBeData } from '../file-names.ts';
import type { ReadContext } from '../read-context.ts';
import { startsWithBytes } from '../text/decode.ts';
import type { Tree } from '../tree/tree.ts';
import { isMatlab5, openMatlab5 } from './matlab.ts';
import { isArrayEntry, NPY_MAGIC, openNpy, openNpz } from './npy.ts';
import { openEncodedText } from './text.ts';
import { ZIP_MAGIC, zipEntries } from './zip.ts';

type Open = (bytes: Uint8Array, context: ReadContext) => Tree;

/** Decodes one kind of file to a tree. */
export interface Container {
  /** As the preview names it. */
  name: string;
  recognises(bytes: Uint8Array, context: ReadContext): boolean;
  open: Open;
  /** Fetches the library that `open` needs. */
  load?(): Promise<void>;
}

const HDF5_MAGIC = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];

const startingWith =
  (magic: readonly number[], offset = 0) =>
  (bytes: Uint8Array): boolean =>
    startsWithBytes(bytes.subarray(offset), magic);

const zipWhere =
  (test: (names: string[]) => boolean): Container['recognises'] =>
  (bytes, context) =>
    startsWithBytes(bytes, ZIP_MAGIC) && test(zipEntries(bytes, context).map(({ name }) => name));

function onDemand(load: () => Promise<Open>): Pick<Container, 'open' | 'load'> {
  let open: Open | undefined;
  return {
    load: async () => void (open ??= await load()),
    open(bytes, context) {
      if (!open) throw new InputError('this kind of file needs readFiles, which loads its library');
      return open(bytes, context);
    },
  };
}

function refused(recognises: Container['recognises'], remedy: string): Container {
  const open = (): never => {
    throw new InputError(remedy);
  };
  return { name: '', recognises, open };
}

const hdf5 = onDemand(async () => (await import('./hdf5.ts')).openHdf5);

/** The first that recognises a file opens it. */
const CONTAINERS: Container[] = [
  { name: '.npy', recognises: startingWith(NPY_MAGIC), open: openNpy },
  {
    name: 'workbook',
    recognises: zipWhere((names) => names.includes('xl/workbook.xml')),
    ...onDemand(async () => (await import('./workbook.ts')).openWorkbook),
  },
  refused(
    zipWhere((names) => names.includes('[Content_Types].xml') || names.includes('mimetype')),
    'this is an office document other than an .xlsx workbook; save it as CSV, or paste its cells',
  ),
  {
    name: '.npz',
    recognises: zipWhere(
      (names) =>
        2 * names.filter(isArrayEntry).length >= Math.max(names.filter(mayBeData).length, 1),
    ),
    open: openNpz,
  },
  { name: 'HDF5', recognises: startingWith(HDF5_MAGIC), ...hdf5 },
  { name: 'MATLAB 7.3', recognises: startingWith(HDF5_MAGIC, 512), ...hdf5 },
  { name: 'MATLAB 5', recognises: isMatlab5, open: openMatlab5 },
  refused(
    startingWith([0xd0, 0xcf, 0x11, 0xe0]),
    'this is an Excel workbook of the old kind, or an encrypted one; save it as .xlsx or CSV',
  ),
  refused(
    (bytes) => bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5,
    'this is a Python pickle, which is never opened; save the data as JSON or .npz',
  ),
  refused(
    startingWith([...new TextEncoder().encode('ustar')], 257),
    'this is a tar archive; unpack it, and give the folder',
  ),
];

export const TEXT: Container = { name: 'JSON', recognises: () => true, open: openEncodedText };

export function containerOf(bytes: Uint8Array, context: ReadContext): Container {
  return CONTAINERS.find((container) => container.recognises(bytes, context)) ?? TEXT;
}
