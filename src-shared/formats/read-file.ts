// Files are unpacked, a container decodes each to a tree, and a mapping says what its parts are.
import type { MeasuredData } from '../contract/data.ts';
import type { FileContent, Reading, ReadOptions, ReadRequest } from '../contract/reading.ts';
import { InputError } from '../input-error.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatSites } from '../physics/sites.ts';
import { subsystem } from '../statistics/subsystem.ts';
import { unpack } from './containers/unpack.ts';
import type { PlainFile } from './containers/unpack.ts';
import { showMatrix } from './content/matrices.ts';
import { shotError, showValues } from './content/values.ts';
import { nameOfFiles } from './file-names.ts';
import { checkOptionsUsed } from './mapping/options.ts';
import { inFile, ReadContext } from './read-context.ts';
import { showShots } from './shots/settings.ts';
import { readAll } from './read-documents.ts';

type OnProgress = (fraction: number) => void;

/** Reads measurements, a Hamiltonian or an experiment. Bad input gives a refusal, never an exception. */
export async function readFiles(request: ReadRequest, onProgress?: OnProgress): Promise<Reading> {
  const context = new ReadContext(request, onProgress);
  const name = nameOfFiles(request.files.map((file) => file.name));
  try {
    const files = inFile(name, () => unpack(request.files, context));
    for (const { container } of files) await container.load?.();
    return accept(name, files, context, onProgress);
  } catch (error) {
    return refuse(error, context);
  }
}

/** The same for one file at once. It cannot fetch the libraries that HDF5 and workbooks need. */
export function readFile(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Reading {
  const context = new ReadContext({ options }, onProgress);
  try {
    return accept(
      name,
      inFile(name, () => unpack([{ name, bytes }], context)),
      context,
      onProgress,
    );
  } catch (error) {
    return refuse(error, context);
  }
}

function accept(
  name: string,
  files: PlainFile[],
  context: ReadContext,
  onProgress?: OnProgress,
): Reading {
  try {
    const content = inFile(name, () => {
      const finished = finish(readAll(files, context), context);
      checkOptionsUsed(context);
      return finished;
    });
    onProgress?.(1);
    return { ok: true, content, preview: context.preview };
  } finally {
    context.close();
  }
}

function refuse(error: unknown, { preview, guessedEncoding }: ReadContext): Reading {
  if (!(error instanceof InputError)) throw error;
  const remedy =
    guessedEncoding && /"[^"]*[^ -~][^"]*"/.test(error.message)
      ? `; the text was read as ${guessedEncoding}, and --text-encoding names another encoding`
      : '';
  const understood = preview.format !== '' || preview.options.length + preview.contents.length > 0;
  preview.format ||= 'Not recognised';
  return { ok: false, problem: error.message + remedy, preview: understood ? preview : null };
}

/** What applies to data of any format. */
function finish(content: FileContent, context: ReadContext): FileContent {
  if (content.kind !== 'data') return content;
  const { sites } = context.options;
  let data = withShotErrors(content.data, context);
  context.offer('sites');
  if (sites) {
    data = subsystem(data, sites);
    context.notice(`Only the qubits ${formatSites(sites)} are kept.`);
  }
  if (data.kind === 'values') showValues(data.values, context);
  else if (data.kind === 'state') showMatrix(data, context);
  else showShots(data, context);
  return { kind: 'data', data };
}

function withShotErrors(data: MeasuredData, context: ReadContext): MeasuredData {
  if (data.kind !== 'values' || data.values.some(({ error }) => error !== undefined)) return data;
  const { shotsEach } = context.options;
  context.offer('shotsEach');
  if (!shotsEach) return data;
  // Products of Z need only one basis, so they come from the same shots.
  const areShared = data.values.every(({ term }) => /Z\d/.test(term) && !/[XY]/i.test(term));
  context.notice(
    areShared
      ? `The values are taken as means over the same ${shotsEach} shots.`
      : `Errors are those of ${shotsEach} shots for each value. Values from the same shots are correlated, which is not allowed for.`,
  );
  const values = data.values.map((row) => ({
    ...row,
    error: shotError({ term: parseTerm(row.term) }, row.value, shotsEach),
  }));
  return { ...data, values, ...(areShared && { shots: shotsEach }) };
}
