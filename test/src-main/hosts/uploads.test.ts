import { afterEach, beforeEach, expect, it } from 'vitest';
import { MAX_FILE_BYTES } from '../../../src-shared/data/limits.ts';
import { Uploads } from '../../../src-main/lab/uploads.ts';
import { Scratch } from '../../support/command-line.ts';

let scratch;
beforeEach(() => void (scratch = new Scratch()));
afterEach(() => scratch.remove());

it('a file sent in pieces is read whole, as often as asked, until it is kept', async () => {
  const { call } = await scratch.serve();
  const upload = await call('files.upload', { base64: btoa('XZ,01,4') });
  await call('files.upload', { upload, base64: btoa('0\nZZ,11,2\n') });
  const file = { name: 'counts.csv', upload };
  expect((await call('files.preview', file)).data.shots).toBe(42);
  expect((await call('dataSets.import', { ...file, saveAs: 'Counts' })).summary.shots).toBe(42);
  await expect(call('files.preview', file)).rejects.toThrow('open it again');
});

it('uploads that are never kept make way for new ones, and none passes the limit', () => {
  const uploads = new Uploads();
  const piece = Buffer.allocUnsafe(0.6 * MAX_FILE_BYTES);
  const [first, second] = [uploads.add(piece), uploads.add(piece)];
  expect(() => uploads.bytesOf({ name: 'a', upload: first })).toThrow('open it again');
  expect(uploads.bytesOf({ name: 'b', upload: second }).length).toBe(piece.length);
  expect(() => uploads.add(piece, second)).toThrow('larger than the limit');
});
