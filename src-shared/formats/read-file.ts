// Files are unpacked, a container decodes each to a tree, and a mapping says what its parts are.
import type { MeasuredData } from '../contract/data.ts';
import type { FileContent, Reading, ReadOptions, ReadRequest } from '../contract/reading.ts';
import { InputError, quote } from '../input-error.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatSites } from '../physics/sites.ts';
import { subsystem } from '../statistics/subsystem.ts';
import { TEXT } from './containers/index.ts';
import { unpack } from './containers/unpack.ts';
import type { PlainFile } from './containers/unpack.ts';
import { showMatrix } from './content/matrices.ts';
import { shotError, showValues } from './content/values.ts';
import { baseName, nameOfFiles } from './file-names.ts';
import { applyMapping } from './mapping/apply.ts';
import { chooseMapping, mappingAcross } from './mapping/choose.ts';
import { checkOptionsUsed } from './mapping/options.ts';
import { listParts } from './mapping/contents.ts';
import { basesByFile, basesByRule, dataFiles, joinContents } from './mapping/several-files.ts';
import { inFile, ReadContext } from './read-context.ts';
import type { Bases } from './shots/bases.ts';
import { basesIn } from './shots/basis-arrays.ts';
import { showShots } from './shots/settings.ts';
import { partNamed, partsOf } from './tree/parts.ts';
import { Dict, dictOf, TextFile } from './tree/tree.ts';
import type { Tree } from './tree/tree.ts';

type OnProgress = (fraction: number) => void;

/** So many files may hold the parts of one thing: outcomes, bases and counts, or F, values and a prior. */
const MAX_FILES_SPANNED = 6;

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

function readAll(all: PlainFile[], context: ReadContext): FileContent {
  const trees = new Map<PlainFile, Tree>();
  const open = (file: PlainFile): Tree => {
    if (!trees.has(file))
      trees.set(
        file,
        inFile(file.name, () => file.container.open(file.bytes, context)),
      );
    return trees.get(file) ?? null;
  };
  const { bases, others } = separateBases(all, open, context);
  const kindOf = (file: PlainFile): string =>
    file.container === TEXT && open(file) instanceof TextFile ? 'text' : file.container.name;
  const across =
    others.length > 1 && others.length <= MAX_FILES_SPANNED
      ? treeOfFiles(others, open, context)
      : undefined;
  const mapping = across && mappingAcross(across, context);
  if (mapping) {
    context.file = { name: '', bases };
    return applyMapping(mapping, `${others.length} files`, context);
  }
  const files = dataFiles(others, context);
  const documents = files.flatMap((file) => {
    const root = open(file);
    if (files.length === 1) context.preview.contents = inFile(file.name, () => listParts(root));
    const whole = { name: file.name, kind: kindOf(file), root };
    if (root instanceof Dict || context.options.part) context.offer('part');
    const { part } = context.options;
    if (part) return [{ ...whole, root: inFile(file.name, () => partNamed(root, part).value) }];
    if (file.container.name !== 'workbook' || !(root instanceof Dict)) return [whole];
    return sheetsOf(file.name, root, context).map((sheet) => ({ ...whole, ...sheet }));
  });
  const basesOfEach = basesByFile(
    documents.map(({ name }) => name),
    bases,
    context,
  );
  const contents = documents.map(({ name, kind, root }, k) => {
    context.file = { name, bases: basesOfEach[k] };
    return {
      name,
      content: inFile(name, () => applyMapping(chooseMapping(root, context), kind, context)),
    };
  });
  return joinContents(contents, context);
}

/** `--bases` is a rule, or else names one of the files. */
function separateBases(
  files: PlainFile[],
  open: (file: PlainFile) => Tree,
  context: ReadContext,
): { bases?: Bases; others: PlainFile[] } {
  const given = context.options.bases;
  const file = files.find(({ name }) => given && (name === given || baseName(name) === given));
  if (given === undefined || (given === 'names' && !file)) return { others: files };
  if (!file || files.length === 1) {
    const bases = basesByRule(given, context);
    if (bases) return { bases, others: files };
    throw new InputError(
      `--bases ${quote(given)} is not names, product, letters such as XZ, or another of the files`,
    );
  }
  const root = open(file);
  const [only, ...more] = root instanceof Dict ? partsOf(root).slice(1) : [];
  const part = { path: file.name, value: only && more.length === 0 ? only.value : root };
  const bases = inFile(file.name, () =>
    basesIn(part, { transposed: context.options.transpose }, context),
  );
  const inOwnFile: Bases['at'] = (index, width) => inFile(file.name, () => bases.at(index, width));
  return { bases: { ...bases, at: inOwnFile }, others: files.filter((other) => other !== file) };
}

/** A file that cannot be opened is left for its own turn, where it may prove to be no data. */
function treeOfFiles(
  files: PlainFile[],
  open: (file: PlainFile) => Tree,
  context: ReadContext,
): Dict | undefined {
  const names = files.map(({ name }) => baseName(name));
  if (new Set(names).size < names.length) return undefined;
  const tree = dictOf(
    files.flatMap((file, k) => {
      try {
        return [[names[k], open(file)] as const];
      } catch (error) {
        if (error instanceof InputError && file.inFolder) return [];
        throw error;
      }
    }),
  );
  context.preview.contents = listParts(tree);
  return tree;
}

/** Sheets are joined only if their names give their bases, since they are often different states. */
function sheetsOf(
  name: string,
  { entries }: Dict,
  context: ReadContext,
): { name: string; root: Tree }[] {
  const sheets = entries.map(([{ text }, root]) => ({ name: `${name}: ${text}`, root }));
  const bases = basesByFile(
    entries.map(([{ text }]) => text),
    undefined,
    context,
  );
  if (bases[0]) return sheets;
  const names = entries.map(([{ text }]) => quote(text));
  throw new InputError(
    `the workbook has the sheets ${names.join(', ')}; choose one, as in --part ${names[0]}`,
  );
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
  context.notice(
    `Errors are those of ${shotsEach} shots for each value. Values from the same shots are correlated, which is not allowed for.`,
  );
  const values = data.values.map((row) => ({
    ...row,
    error: shotError({ term: parseTerm(row.term) }, row.value, shotsEach),
  }));
  return { ...data, values };
}
