import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { archiveOf, mergeArchive } from '../../db/archives.ts';
import { copyDatabase } from '../../db/copy.ts';
import { isDatabase, refuseLiveFile } from '../../db/database-files.ts';
import { explainStorage } from '../../db/storage-error.ts';
import { Store } from '../../db/store.ts';
import { ARCHIVE_FORMAT, archiveSchema } from '../../src-shared/contract/archive.ts';
import type { Archive } from '../../src-shared/contract/archive.ts';
import type { ImportCounts } from '../../src-shared/contract/methods.ts';
import { isActive } from '../../src-shared/runs/status.ts';
import { parseWith } from '../../src-shared/parse-with.ts';
import { InputError, withPlace } from '../../src-shared/input-error.ts';
import { runsChanged } from './context.ts';
import type { Context } from './context.ts';

/** Merges a database or a file of exported runs. The source is only read. */
export async function importFile(
  context: Context,
  path: string,
  name = path,
): Promise<ImportCounts> {
  refuseLiveFile(path);
  const counts = { added: 0, known: 0, unfinished: 0 };
  if (isDatabase(path)) importDatabase(context, path, name, counts);
  else withPlace(name, () => mergeArchive(context.store, parseArchive(readFileSync(path)), counts));
  runsChanged(context, null);
  return counts;
}

export async function importBytes(
  context: Context,
  name: string,
  bytes: Uint8Array,
): Promise<ImportCounts> {
  const folder = mkdtempSync(join(tmpdir(), 'gibbs-lab-'));
  try {
    writeFileSync(join(folder, 'upload'), bytes);
    return await importFile(context, join(folder, 'upload'), name);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function parseArchive(bytes: Uint8Array): Archive {
  const utf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  let document: { format?: unknown } | null;
  try {
    document = JSON.parse(
      new TextDecoder(utf16 ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes),
    );
  } catch {
    document = null;
  }
  if (document?.format !== ARCHIVE_FORMAT) {
    throw new InputError(
      'this is neither a Gibbs Lab database nor a whole file of exported runs; to fit data, use learn',
    );
  }
  return parseWith(archiveSchema, document);
}

/** Reads from a private copy, which can be recovered and migrated without touching the source. */
function importDatabase(
  { store }: Context,
  path: string,
  name: string,
  counts: ImportCounts,
): void {
  const folder = mkdtempSync(join(tmpdir(), 'gibbs-lab-'));
  let source: Store | undefined;
  try {
    const copy = (source = openCopy(path, join(folder, 'copy.db'), name));
    const { runs } = copy.runs.list({ search: '', sort: 'id', descending: false, offset: 0 });
    store.connection.write(() => {
      for (const { id, status } of runs) {
        if (isActive(status)) counts.unfinished++;
        else mergeArchive(store, readRun(copy, id, name), counts);
      }
    });
  } finally {
    source?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A large database is not checked when it is opened, so its damage may first show here. */
function readRun(source: Store, id: number, name: string): Archive {
  try {
    return archiveOf(source, [id]);
  } catch (error) {
    throw explainStorage(error, name);
  }
}

/** A refusal speaks of the file by the name that the user knows, and not of its copy. */
function openCopy(path: string, copy: string, name: string): Store {
  try {
    copyDatabase(path, copy);
    return new Store(copy, { recover: false });
  } catch (error) {
    const explained = explainStorage(error, copy);
    throw explained instanceof InputError
      ? new InputError(explained.message.replace(copy, () => name))
      : explained;
  }
}
