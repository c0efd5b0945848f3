// From unpacked files to their content: as parts of one thing, or one by one and then joined.
import type { FileContent } from '../../../src-shared/contract/reading.ts';
import { InputError, listed, quote } from '../../../src-shared/input-error.ts';
import { Question, suggestParts } from './advice/question.ts';
import { TEXT } from './containers/index.ts';
import type { PlainFile } from './containers/unpack.ts';
import { baseName } from '../../../src-shared/data/file-names.ts';
import { applyMapping } from './mapping/apply.ts';
import { chooseMapping, mappingAcross } from './mapping/choose.ts';
import { listParts } from './mapping/contents.ts';
import { basisKeysAbove } from './mapping/roles.ts';
import { basesByFile, basesByRule, dataFiles, joinContents } from './mapping/several-files.ts';
import { inFile, ReadContext } from './read-context.ts';
import type { Bases } from './shots/bases.ts';
import { basesIn } from './shots/basis-arrays.ts';
import { partNamed, partsOf } from './tree/parts.ts';
import { Dict, dictOf, TextFile } from './tree/tree.ts';
import type { Tree } from './tree/tree.ts';

/** So many files may hold the parts of one thing: outcomes, bases and counts, or F, values and a prior. */
const MAX_FILES_SPANNED = 6;

export function readAll(all: PlainFile[], context: ReadContext): FileContent {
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
    const whole = { name: file.name, kind: kindOf(file), root, keys: [] as string[] };
    if (root instanceof Dict || context.options.part) context.offer('part');
    const { part } = context.options;
    if (part) {
      const chosen = inFile(file.name, () => partNamed(root, part));
      return [{ ...whole, root: chosen.value, keys: basisKeysAbove(root, chosen) }];
    }
    if (file.container.name !== 'workbook' || !(root instanceof Dict)) return [whole];
    return inFile(file.name, () => sheetsOf(file.name, root, context)).map((sheet) => ({
      ...whole,
      ...sheet,
    }));
  });
  const basesOfEach = basesByFile(
    documents.map(({ name }) => name),
    bases,
    context,
  );
  const contents = documents.map(({ name, kind, root, keys }, k) => {
    context.file = { name, bases: basesOfEach[k], keys };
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
  const bases = inFile(file.name, () => basesIn(part, undefined, context));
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
        if (error instanceof InputError && file.incidental) return [];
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
  const names = entries.map(([{ text }]) => text);
  throw new Question(
    `the workbook has the sheets ${listed(names.map(quote))}, and only one can be read`,
    suggestParts(names, context.options),
  );
}
