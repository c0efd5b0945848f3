import { randomUUID } from 'node:crypto';
import type { OpenedFile } from '../../src-shared/contract/host.ts';
import { formatMebibytes, MAX_FILE_BYTES } from '../../src-shared/data/limits.ts';
import { InputError } from '../../src-shared/input-error.ts';

/** Large files wait here while the page previews them, so that it never holds or resends their bytes. */
export class Uploads {
  /** Oldest first. */
  private readonly files = new Map<string, Buffer[]>();

  /** Starts a file, or adds to one. Returns the name to refer to it by. */
  add(piece: Buffer, upload?: string): string {
    const pieces = [...(upload === undefined ? [] : this.piecesOf(upload)), piece];
    if (sizeOf(pieces) > MAX_FILE_BYTES)
      throw new InputError(
        `the file is larger than the limit of ${formatMebibytes(MAX_FILE_BYTES)}`,
      );
    const key = upload ?? randomUUID();
    this.files.set(key, pieces);
    for (const oldest of this.files.keys()) {
      if (sizeOf([...this.files.values()].flat()) <= MAX_FILE_BYTES) break;
      if (oldest !== key) this.files.delete(oldest);
    }
    return key;
  }

  bytesOf({ name, base64, upload }: OpenedFile): Buffer {
    if (base64 !== undefined) return Buffer.from(base64, 'base64');
    if (upload === undefined) throw new InputError(`${name} needs base64 or an upload`);
    const pieces = this.piecesOf(upload);
    if (pieces.length > 1) this.files.set(upload, [Buffer.concat(pieces)]);
    return this.piecesOf(upload)[0];
  }

  /** Once they are stored. */
  release(files: readonly OpenedFile[]): void {
    for (const { upload = '' } of files) this.files.delete(upload);
  }

  private piecesOf(upload: string): Buffer[] {
    const pieces = this.files.get(upload);
    if (pieces) return pieces;
    throw new InputError('the lab no longer holds this file; open it again');
  }
}

function sizeOf(pieces: readonly Buffer[]): number {
  return pieces.reduce((size, { length }) => size + length, 0);
}
