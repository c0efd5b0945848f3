import { InputError } from '../../../../src-shared/input-error.ts';
import { mayBeData } from '../../../../src-shared/data/file-names.ts';
import type { ReadContext } from '../read-context.ts';
import { startsWithBytes } from '../text/decode.ts';
import type { Tree } from '../tree/tree.ts';
import { isMatlab4, openMatlab4 } from './matlab-4.ts';
import { isMatlab5, openMatlab5 } from './matlab.ts';
import { isArrayEntry, NPY_MAGIC, openNpy, openNpz } from './npy.ts';
import { openEncodedText } from './text.ts';
import { whyUnreadable } from './unreadable.ts';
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
const MATLAB_MARK = [...new TextEncoder().encode('MATLAB')];

/** A block of the user's own may come first, so the signature stands at byte 0, 512, 1024, 2048, … */
function isHdf5(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at = Math.max(2 * at, 512))
    if (startsWithBytes(bytes.subarray(at), HDF5_MAGIC)) return true;
  return false;
}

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

function refused(
  recognises: Container['recognises'],
  why: (bytes: Uint8Array) => string | undefined,
): Container {
  const open = (bytes: Uint8Array): never => {
    throw new InputError(why(bytes));
  };
  return { name: '', recognises, open };
}

const hdf5 = onDemand(async () => (await import('./hdf5.ts')).openHdf5);

/** The first that recognises a file opens it. */
const CONTAINERS: Container[] = [
  { name: '.npy', recognises: (bytes) => startsWithBytes(bytes, NPY_MAGIC), open: openNpy },
  {
    name: 'workbook',
    recognises: zipWhere((names) => names.includes('xl/workbook.xml')),
    ...onDemand(async () => (await import('./workbook.ts')).openWorkbook),
  },
  refused(
    zipWhere((names) => names.includes('[Content_Types].xml') || names.includes('mimetype')),
    () =>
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
  refused(
    zipWhere((names) => names.some((name) => name.endsWith('/data.pkl'))),
    () => 'this is a PyTorch file, which is a pickle and is never opened; save the data as .npz',
  ),
  refused((bytes) => whyUnreadable(bytes) !== undefined, whyUnreadable),
  {
    name: 'MATLAB 7.3',
    recognises: (bytes) => startsWithBytes(bytes, MATLAB_MARK) && isHdf5(bytes),
    ...hdf5,
  },
  {
    name: 'HDF5',
    recognises: (bytes) => !startsWithBytes(bytes, ZIP_MAGIC) && isHdf5(bytes),
    ...hdf5,
  },
  { name: 'MATLAB 5', recognises: isMatlab5, open: openMatlab5 },
  { name: 'MATLAB 4', recognises: isMatlab4, open: openMatlab4 },
];

export const TEXT: Container = { name: 'JSON', recognises: () => true, open: openEncodedText };

export function containerOf(bytes: Uint8Array, context: ReadContext): Container {
  return CONTAINERS.find((container) => container.recognises(bytes, context)) ?? TEXT;
}
