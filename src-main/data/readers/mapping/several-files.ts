import type { MeasuredData } from '../../../../src-shared/contract/data.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import { parseTerm } from '../../../../src-shared/physics/parse-term.ts';
import { pooledCounts } from '../../statistics/pooling.ts';
import type { PlainFile } from '../containers/unpack.ts';
import { QubitRegister } from '../content/qubit-register.ts';
import { collectValues } from '../content/values.ts';
import { baseName, fileStem } from '../../../../src-shared/data/file-names.ts';
import { inFile } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { basesInLetters, basisInName, listedBases, productBases } from '../shots/bases.ts';
import type { Bases } from '../shots/bases.ts';

/** Of the files that came with a folder, those of the commonest kind; a tie goes to the larger. */
export function dataFiles(files: readonly PlainFile[], context: ReadContext): PlainFile[] {
  const kindOf = ({ name }: PlainFile): string =>
    /\.([a-z]\w*)(?:\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? '';
  const bytes = (kind: PlainFile[]): number =>
    kind.reduce((sum, file) => sum + file.bytes.length, 0);
  const [kept = []] = [
    ...Map.groupBy(
      files.filter(({ incidental }) => incidental),
      kindOf,
    ).values(),
  ].sort((a, b) => b.length - a.length || bytes(b) - bytes(a));
  // Among files that are named after bases, one that is not holds remarks or a calibration.
  const named = kept.filter(({ name }) => basisInName(fileStem(name)));
  const taken = named.length > 2 * (kept.length - named.length) ? named : kept;
  const others = files.filter((file) => file.incidental && !taken.includes(file));
  if (others.length > 0)
    context.notice(
      `Files of other kinds are left out: ${listed(others.map(({ name }) => baseName(name)))}.`,
    );
  return files.filter((file) => !others.includes(file));
}

/** What `--bases` gives without a file: a product, or letters. */
export function basesByRule(rule: string, context: ReadContext): Bases | undefined {
  const order = context.options.basisOrder === 'right' ? 'last' : 'first';
  if (rule !== 'product') {
    const bases = basesInLetters(rule);
    return bases && rule.length > 1
      ? { ...bases, notice: `Qubit 0 has the ${order} letter of each basis.` }
      : bases;
  }
  const letters = context.options.basisCodes ?? 'XYZ';
  context.offer('basisCodes');
  const [a, b] = letters;
  const notice = `The bases are taken to run ${a}…${a}, ${a}…${b} and so on, with qubit 0 ${order}. --basis-codes ZXY and --basis-order right give other orders.`;
  return { ...productBases(letters), notice };
}

/** For each of several files or sheets: the basis in its name, its own one of a list, or the whole list. */
export function basesByFile(
  names: readonly string[],
  given: Bases | undefined,
  context: ReadContext,
): (Bases | undefined)[] {
  const named = names.map(
    (name) => basisInName(fileStem(name)) ?? basisInName(name.split(/[/\\]|: /).at(-2) ?? ''),
  );
  const distinct = new Set(named.map((basis) => basis?.byQubit));
  if (
    context.options.bases === 'names' ||
    (!given && distinct.size > 1 && !distinct.has(undefined))
  ) {
    const order = context.options.basisOrder === 'right' ? 'last' : 'first';
    const notice = `Each basis is taken from a name, whose ${order} letter is qubit 0's; --basis-order says otherwise.`;
    return named.map((basis, k) => {
      if (basis) return { ...listedBases('its name', 1, () => basis), notice };
      throw new InputError(
        `the name ${quote(baseName(names[k]))} gives no basis, as XZ.csv or run_XZ.csv would`,
      );
    });
  }
  if (!given || names.length === 1) return names.map(() => given);
  const isOneEach = (width: number): boolean => given.length(width) === names.length;
  return names.map((_, k) => ({
    ...given,
    length: (width) => (isOneEach(width) ? 1 : given.length(width)),
    at: (index, width) => given.at(isOneEach(width) ? k : index, width),
    width: (settings) => given.width(settings > 1 ? settings : names.length),
  }));
}

/** One data set from those of several files. */
export function joinContents(
  read: readonly { name: string; content: FileContent }[],
  context: ReadContext,
): FileContent {
  if (read.length === 1) return read[0].content;
  if (read.some(({ content }) => content.kind === 'curves'))
    throw new InputError(
      'files of curves may be of different samples, so each is read alone; give one at a time, or name each in a model file',
    );
  const all = read.map(({ name, content }) =>
    inFile(name, (): MeasuredData => {
      if (
        content.kind === 'data' &&
        content.data.kind !== 'state' &&
        !('covariance' in content.data)
      )
        return content.data;
      throw new InputError(
        'only shots and independent values can be joined with other files; give this one alone',
      );
    }),
  );
  const kindOf = (data: MeasuredData): string =>
    'settings' in data
      ? `${data.kind === 'counts' ? 'shots' : 'rotated shots'} on ${data.sites?.join() ?? data.qubits} qubits`
      : 'values';
  const odd = all.findIndex((data) => kindOf(data) !== kindOf(all[0]));
  if (odd >= 0)
    throw new InputError(
      `${read[0].name} holds ${kindOf(all[0])}, but ${read[odd].name} holds ${kindOf(all[odd])}`,
    );
  context.notice(
    `${read.length} files are joined, as measurements of one state: ${listed(read.map(({ name }) => baseName(name)))}.`,
  );
  const [first] = all;
  if (first.kind === 'counts') {
    const settings = (all as (typeof first)[]).flatMap((data) => data.settings);
    return {
      kind: 'data',
      data: { ...first, ...pooledCounts(first.qubits, settings, first.block) },
    };
  }
  if (first.kind === 'bloch-counts') {
    const settings = (all as (typeof first)[]).flatMap((data) => data.settings);
    return { kind: 'data', data: { ...first, settings } };
  }
  const register = new QubitRegister(context);
  const rows = all.flatMap((data) => {
    if (data.kind !== 'values') return [];
    register.include(data.qubits ?? 0);
    return data.values.map(({ term, ...row }) => ({
      ...row,
      text: term,
      term: parseTerm(term),
      line: 0,
    }));
  });
  return collectValues(rows, register, context);
}
