// Files are unpacked, a container decodes each to a tree, and a mapping says what its parts are.
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { MeasuredData } from '../../../src-shared/contract/data.ts';
import type {
  FileContent,
  Reading,
  ReadOptions,
  ReadRequest,
} from '../../../src-shared/contract/reading.ts';
import { nameOfFiles } from '../../../src-shared/data/file-names.ts';
import { counted } from '../../../src-shared/display.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { firstLook } from '../curves/first-look.ts';
import { sitesOf, subsystem, subsystemNotice } from '../statistics/subsystem.ts';
import { suggestionsOf, type Suggestion } from './advice/question.ts';
import { trySuggestions, type Trial } from './advice/try-suggestions.ts';
import { unpack, type PlainFile } from './containers/unpack.ts';
import { showMatrix } from './content/matrices.ts';
import { shotError, showValues } from './content/values.ts';
import { checkOptionsUsed } from './mapping/options.ts';
import { inFile, ReadContext } from './read-context.ts';
import { readAll } from './read-documents.ts';
import { showShots } from './shots/settings.ts';

type OnProgress = (fraction: number) => void;

/** This reads a refused file only if some entry is missing, so it is tried wherever rows are read. */
const DROP_MISSING: Suggestion = {
  options: { missing: 'drop' },
  assumes: 'the rows with a missing entry may be left out',
};
/** Encodings to try when a refusal quotes characters that were decoded by a guess. */
const OTHER_ENCODINGS = ['shift_jis', 'gbk', 'windows-1250', 'windows-1251'];

/** Reads measurements, a Hamiltonian or an experiment. Bad input gives a refusal, never an exception. */
export async function readFiles(request: ReadRequest, onProgress?: OnProgress): Promise<Reading> {
  const unpacked = unpackRequest(request);
  if ('ok' in unpacked) return unpacked;
  for (const { container } of unpacked.files) await container.load?.();
  return readOrAdvise(request, unpacked, onProgress);
}

/** Reads one file without waiting, so it cannot load the libraries that HDF5 and workbooks need. */
export function readFile(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Reading {
  const request = { files: [{ name, bytes }], options };
  const unpacked = unpackRequest(request);
  return 'ok' in unpacked ? unpacked : readOrAdvise(request, unpacked, onProgress);
}

interface Unpacked {
  name: string;
  files: PlainFile[];
  /** The bytes that compressed arrays inside these files may still unpack to. */
  room: number;
}

function unpackRequest(request: ReadRequest): Unpacked | Reading {
  const context = new ReadContext(request);
  const name = nameOfFiles(request.files.map((file) => file.name));
  try {
    return { name, files: inFile(name, () => unpack(request.files, context)), room: context.room };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, problem: error.message, advice: [], preview: null };
  }
}

function readOrAdvise(request: ReadRequest, unpacked: Unpacked, onProgress?: OnProgress): Reading {
  const context = new ReadContext(request, onProgress);
  const { preview } = context;
  const result = readOnce(unpacked, context);
  if (result.content) {
    onProgress?.(1);
    return { ok: true, content: result.content, preview };
  }
  const { advice, sentence } = trySuggestions(
    request.withoutAdvice ? [] : result.suggestions,
    request.options,
    sum(unpacked.files.map(({ bytes }) => bytes.length)) + unpacked.room - context.room,
    (options) => {
      const trialContext = new ReadContext({ ...request, options });
      const trial = readOnce(unpacked, trialContext);
      const dropsNothing =
        options.missing !== request.options.missing && trialContext.droppedRows === 0;
      const isUnwanted = request.purpose === 'hamiltonian' && trial.content?.kind === 'data';
      return isUnwanted || dropsNothing ? { suggestions: [] } : trial;
    },
  );
  const understood = preview.format !== '' || preview.options.length + preview.contents.length > 0;
  preview.format ||= 'Not recognised';
  const problem = result.cause + sentence;
  return { ok: false, problem, advice, preview: understood ? preview : null };
}

function readOnce(
  { name, files, room }: Unpacked,
  context: ReadContext,
): Trial & { cause?: string } {
  context.room = room;
  try {
    return inFile(name, () => {
      const content = finish(readAll(files, context), context);
      checkOptionsUsed(context);
      return { content, preview: context.preview };
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const suggestions = [...suggestionsOf(error)];
    if (context.preview.options.includes('missing') && !context.options.missing)
      suggestions.unshift(DROP_MISSING);
    const { guessedEncoding } = context;
    if (!guessedEncoding || !/"[^"]*[^ -~][^"]*"/.test(error.message))
      return { cause: error.message, suggestions };
    suggestions.push(...OTHER_ENCODINGS.map((textEncoding) => ({ options: { textEncoding } })));
    const cause = `${error.message}; the text is not Unicode, and was read as ${guessedEncoding}`;
    return { cause, suggestions };
  } finally {
    context.close();
  }
}

/** Applies the options that suit data of any format. */
function finish(content: FileContent, context: ReadContext): FileContent {
  if (context.options.missing)
    context.notice(
      context.droppedRows > 0
        ? `${counted(context.droppedRows, 'row is', 'rows are')} left out for a missing entry.`
        : 'No entry is missing, so --missing makes no difference for this file.',
    );
  if (content.kind === 'curves') context.preview.firstLook = firstLook(content.data);
  if (content.kind !== 'data') return content;
  const { sites } = context.options;
  let data = withShotErrors(content.data, context);
  context.offer('sites');
  if (sites) {
    context.notice(subsystemNotice(sites, sitesOf(data).length));
    data = subsystem(data, sites);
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
