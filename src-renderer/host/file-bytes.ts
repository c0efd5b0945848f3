import type { OpenedFile } from '../../src-shared/contract/host.ts';
import { formatMebibytes, MAX_FILE_BYTES } from '../../src-shared/formats/limits.ts';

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

export async function fromBrowserFile(file: File): Promise<OpenedFile> {
  if (file.size > MAX_FILE_BYTES)
    throw new Error(`${file.name} is larger than the limit of ${formatMebibytes(MAX_FILE_BYTES)}.`);
  return { name: file.name, base64: await toBase64(file) };
}
