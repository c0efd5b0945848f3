import { ARCHIVE_FORMAT } from '../../contract/archive.ts';
import { EXPERIMENT_FORMAT } from '../../contract/experiment.ts';
import type { FileContent } from '../../contract/reading.ts';
import { quote } from '../../input-error.ts';
import { isArrayName, readArrays } from '../arrays/read-arrays.ts';
import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { readHamiltonianText } from '../hamiltonian-text.ts';
import { atLine, LineError, listSome } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { readExperiment } from '../read-experiment.ts';
import { looksLikeOutcome } from '../shots/outcomes.ts';
import { noticeBeta } from '../table/hamiltonian-table.ts';
import { roleNamed } from '../table/header-names.ts';
import { readTable } from '../table/read-table.ts';
import { holdsLabels, isLabel, isRemark, noticeIgnored } from './keys.ts';
import { arrayOf } from './literal-array.ts';
import { readCountsLiteral } from './literal-counts.ts';
import type { CountedBasis } from './literal-counts.ts';
import { columnsTable, keyedTable, recordsTable, rowsTable, tableOf } from './literal-table.ts';
import { Call, cellOf, Complex, Dict, lineOf, Text } from './literal.ts';
import type { Entry, Literal } from './literal.ts';
import { readOperatorCalls, readQiskitList } from './operator-calls.ts';
import { parseLiteral } from './parse-literal.ts';

const OPENS_AN_EXPERIMENT = new RegExp(
  `^\\{\\s*"format"\\s*:\\s*"(${EXPERIMENT_FORMAT}|${ARCHIVE_FORMAT})"`,
);
/** Keys under which a file keeps its content, beside remarks of its own. */
const CONTENT_KEYS = ['terms', 'data', 'results', 'measurements', 'records', 'memory'];

interface Place {
  context: ReadContext;
  line: number;
  hasTuples: boolean;
  /** What the numbers under Pauli labels are. */
  numbers: 'value' | 'mu';
}

/** Reads JSON or a Python literal. `saved` is the whole file, before any character was replaced. */
export function readLiteral(
  text: string,
  line: number,
  saved: string,
  context: ReadContext,
): FileContent {
  if (OPENS_AN_EXPERIMENT.test(text)) return readExperiment(saved, context);
  context.stage(0.6);
  const { value, hasTuples } = parseLiteral(text, line, context);
  if (value instanceof Dict && isExperiment(value)) return readExperiment(saved, context);
  return readValue(value, { context, line, hasTuples, numbers: 'value' });
}

function isExperiment(dict: Dict): boolean {
  const model = dict.get('model');
  return (
    [EXPERIMENT_FORMAT, ARCHIVE_FORMAT].some((format) => format === cellOf(dict.get('format'))) ||
    (model instanceof Dict && model.get('kind') !== undefined)
  );
}

function readValue(value: Literal, place: Place): FileContent {
  if (value instanceof Call) return readOperatorCalls([value], place.context);
  if (value instanceof Dict && value.entries.length > 0)
    return readDict(value, { ...place, line: value.line });
  if (Array.isArray(value) && value.length > 0) return readList(value, place);
  if (value instanceof Text && place.numbers === 'mu')
    return readHamiltonianText(value.text, value.line, place.context);
  throw new LineError(place.line, 'the document holds no measurements and no terms');
}

function readList(items: Literal[], place: Place): FileContent {
  const { context, line } = place;
  if (items.every((item) => item instanceof Call)) return readOperatorCalls(items, context);
  if (items.every((item) => item instanceof Dict)) return readRecords(items, place);
  if (items.every((item) => item instanceof Text)) {
    if (looksLikeOutcome(items[0].text)) return readCountsLiteral([[undefined, items]], context);
    const rows = items.map((item) => ({ cells: [cellOf(item)], line: item.line }));
    return readTable(tableOf(['term'], rows, line), context);
  }
  if (!items.every((item) => Array.isArray(item))) {
    const odd = items.find((item) => item?.constructor !== items[0]?.constructor);
    const cause =
      odd === undefined
        ? 'a plain list of numbers does not say what was measured'
        : `${quote(cellOf(odd))} is unlike the first item of its list`;
    throw new LineError(lineOf(odd) ?? line, cause);
  }
  if (!items[0].some((item) => item instanceof Text)) {
    return atLine(line, () => readArrays([arrayOf(items, 'the array')], 'JSON', context));
  }
  if (
    items.every(
      (row): row is [Text, Dict] =>
        row.length === 2 && row[0] instanceof Text && row[1] instanceof Dict,
    )
  ) {
    return readCountsLiteral(items, context);
  }
  if (isQiskitRow(items[0], place.hasTuples)) return readQiskitList(items, context);
  const table = rowsTable(items, line);
  const isMuPairs = place.numbers === 'mu' && !table.named && table.headers.length === 2;
  const headers = looksLikeTerm(table.head[0]?.cells[0] ?? '') ? ['term', 'mu'] : ['mu', 'term'];
  return readTable(isMuPairs ? { ...table, headers, named: true } : table, context);
}

/** Python's pairs of a label and a number are what `SparsePauliOp` takes and gives. */
function isQiskitRow([label, ...rest]: Literal[], hasTuples: boolean): boolean {
  if (!(label instanceof Text) || !/^-?[IXYZ]*$/.test(label.text)) return false;
  return Array.isArray(rest[0]) || (rest.length === 1 && (hasTuples || rest[0] instanceof Complex));
}

function readRecords(records: Dict[], place: Place): FileContent {
  const counted = records.map((record): CountedBasis | undefined => {
    const [basis, shots] = [
      record.get('basis', 'setting', 'pauli'),
      record.get('counts', 'memory'),
    ];
    const isNested = shots instanceof Dict || Array.isArray(shots);
    return basis instanceof Text && isNested ? [basis, shots] : undefined;
  });
  if (counted.every((basis) => basis !== undefined))
    return readCountsLiteral(counted, place.context);
  const isRecord = records[0].entries.some(
    ([key, value]) => roleNamed(key.text) && value instanceof Text,
  );
  const isNested = records[0].entries.some(
    ([, value]) => value instanceof Dict || Array.isArray(value),
  );
  if (isRecord || (!isNested && records[0].entries.some(([, value]) => value instanceof Text))) {
    return readTable(recordsTable(records), place.context);
  }
  if (records.length === 1) return readValue(records[0], place);
  throw new LineError(
    records[1].line,
    `the file holds ${records.length} documents; save one to a file`,
  );
}

function readDict(dict: Dict, place: Place): FileContent {
  const { context, line } = place;
  const { entries } = dict;
  if (Array.isArray(dict.get('re', 'real')) && !dict.find('term', 'terms', 'labels', 'paulis')) {
    return atLine(line, () => readArrays([arrayOf(dict, 'the matrix')], 'JSON', context));
  }
  const isNested = ([, value]: Entry): boolean => value instanceof Dict || Array.isArray(value);
  const nested = entries.filter(isNested);
  if (
    dict.find('recipes', 'f', 'rho', 'rho0', 'density_matrix', 'samples') &&
    !nested.some(holdsLabels)
  ) {
    const named = nested.filter(([key]) => isArrayName(key.text));
    if (named.length > 0) {
      noticeIgnored(dict, named, context);
      const arrays = named.map(([key, value]) => ({
        ...atLine(key.line, () => arrayOf(value, key.text)),
        line: key.line,
      }));
      return atLine(line, () => readArrays(arrays, 'JSON', context));
    }
  }
  const labelled = entries.filter(([{ text }]) => !isRemark(text));
  if (labelled.some(([{ text }]) => isLabel(text)) || labelled.length === entries.length) {
    noticeIgnored(dict, labelled, context);
    return readLabelled(labelled, place);
  }
  if (
    entries.some(([key, value]) => roleNamed(key.text) === 'term' && value instanceof Text) ||
    (dict.find('basis') && dict.get('counts') instanceof Dict)
  ) {
    return readRecords([dict], place);
  }
  const columns = nested.filter(([key, value]) => roleNamed(key.text) || holdsLabels([key, value]));
  if (columns.length > 1 && columns.some(holdsLabels)) {
    noticeIgnored(dict, columns, context);
    return readTable(columnsTable(columns, line), context);
  }
  return readContentKey(dict, place);
}

function readContentKey(dict: Dict, place: Place): FileContent {
  const isMu = (key: Text): boolean =>
    roleNamed(key.text) === 'mu' || /^hamiltonian$/i.test(key.text);
  const nested = dict.entries.filter(
    ([key, value]) => value instanceof Dict || Array.isArray(value) || isMu(key),
  );
  const known = nested.filter(
    ([key]) => CONTENT_KEYS.includes(key.text.toLowerCase()) || roleNamed(key.text) || isMu(key),
  );
  const candidates = known.length > 0 ? known : nested;
  if (candidates.length !== 1) {
    const keys = listSome(
      (candidates.length > 1 ? candidates : dict.entries).map(([key]) => quote(key.text)),
    );
    throw new LineError(
      place.line,
      `cannot tell which of the keys ${keys} holds the measurements or the terms`,
    );
  }
  const [[key, value]] = candidates;
  const content = readValue(value, {
    ...place,
    line: key.line,
    numbers: isMu(key) ? 'mu' : 'value',
  });
  // Our own output carries the results of a run beside its terms.
  if (!dict.find('logz', 'residual')) noticeIgnored(dict, candidates, place.context);
  else if (dict.find('beta')) noticeBeta(cellOf(dict.get('beta')), place.context);
  return content;
}

function readLabelled(entries: Entry[], { context, numbers }: Place): FileContent {
  const [[{ text }, first]] = entries;
  if (looksLikeOutcome(text)) {
    const counts = new Dict(entries[0][0].line);
    for (const entry of entries) counts.entries.push(entry);
    return readCountsLiteral([[undefined, counts]], context);
  }
  const isCounts =
    first instanceof Dict
      ? !first.entries.some(([key]) => roleNamed(key.text))
      : Array.isArray(first) && first[0] instanceof Text;
  if (isCounts) return readCountsLiteral(entries, context);
  const table = looksLikeProjector(text)
    ? keyedTable(entries, 'projector', 'count')
    : keyedTable(entries, 'term', numbers);
  return readTable(table, context);
}
