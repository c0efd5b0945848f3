import type { Host, OpenedFile, OpenedFiles } from '../../src-shared/contract/host.ts';
import { inNaturalOrder, mayBeData } from '../../src-shared/data/file-names.ts';
import {
  FILE_HEAD_BYTES,
  formatMebibytes,
  MAX_ARCHIVE_ENTRIES,
  MAX_FILE_BYTES,
  MAX_SENT_BYTES,
} from '../../src-shared/data/limits.ts';

/** A file with its path, if it came in a folder. */
export interface BrowserFile {
  file: File;
  path?: string;
}

/** The browser encodes it off the page's thread. */
export function toBase64(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => {
      const url = String(reader.result);
      resolve(blob.size > 0 ? url.slice(url.indexOf(',') + 1) : '');
    };
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export function toBytes(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

export function textFile(name: string, text: string): OpenedFile {
  const letters = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return { name, base64: btoa(letters.join('')) };
}

/** Little is kept in the page. More goes to the lab at once, piece by piece. */
export async function fromBrowserFiles(
  files: readonly BrowserFile[],
  host: Host,
): Promise<OpenedFiles> {
  const size = files.reduce((sum, { file }) => sum + file.size, 0);
  if (files.length === 0) throw new Error('The folder holds no data.');
  if (size > MAX_FILE_BYTES)
    throw new Error(
      `${files.length > 1 ? 'The files are' : `${files[0].file.name} is`} larger than the limit of ${formatMebibytes(MAX_FILE_BYTES)}.`,
    );
  const opened: OpenedFile[] = [];
  for (const { file, path } of files) {
    const head = await toBase64(file.slice(0, size <= MAX_SENT_BYTES ? size : FILE_HEAD_BYTES));
    const content =
      size <= MAX_SENT_BYTES ? { base64: head } : { upload: await upload(file, host), head };
    opened.push({ name: path ?? file.name, ...content, ...(path && { incidental: true }) });
  }
  const [first, ...others] = opened;
  return { ...first, ...(others.length > 0 && { others }) };
}

async function upload(file: Blob, host: Host): Promise<string> {
  let name: string | undefined;
  for (let at = 0; at < file.size || name === undefined; at += MAX_SENT_BYTES) {
    const base64 = await toBase64(file.slice(at, at + MAX_SENT_BYTES));
    const reply = await host.call('files.upload', { base64, upload: name });
    if (!reply.ok) throw new Error(reply.error);
    name = reply.value;
  }
  return name;
}

/** Returns a function that lists the dropped files, with those inside any folders. */
export function droppedFiles({ items, files }: DataTransfer): () => Promise<BrowserFile[]> {
  // Both lists are emptied when the event has been handled.
  const dropped = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item, k) => ({ entry: item.webkitGetAsEntry(), file: files[k] }))
    .sort((a, b) => inNaturalOrder(a.file.name, b.file.name));
  return async () => {
    const found: BrowserFile[] = [];
    for (const { entry, file } of dropped) {
      if (entry?.isDirectory) await addFolder(entry as FileSystemDirectoryEntry, found);
      else found.push({ file });
    }
    return found;
  };
}

async function addFolder(folder: FileSystemDirectoryEntry, found: BrowserFile[]): Promise<void> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (let before = -1; entries.length > before;) {
    before = entries.length;
    entries.push(
      ...(await new Promise<FileSystemEntry[]>((resolve, reject) =>
        reader.readEntries(resolve, reject),
      )),
    );
  }
  for (const entry of entries
    .filter(({ name }) => mayBeData(name))
    .sort((a, b) => inNaturalOrder(a.name, b.name))) {
    if (entry.isDirectory) await addFolder(entry as FileSystemDirectoryEntry, found);
    else {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      if (found.push({ file, path: entry.fullPath.slice(1) }) > MAX_ARCHIVE_ENTRIES)
        throw new Error(`The folder holds more than ${MAX_ARCHIVE_ENTRIES} files.`);
    }
  }
}
