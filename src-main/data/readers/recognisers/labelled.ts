// Tables in text, and JSON or Python whose keys and labels say what it is.
import { numberGrid } from '../containers/number-grid.ts';
import { readOperatorCalls, readQiskitList } from '../content/operator-calls.ts';
import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { readHamiltonianText } from '../hamiltonian-text.ts';
import { LineError } from '../read-context.ts';
import type { Conventions, Mapping, Recogniser } from '../mapping/mapping.ts';
import { isBasisKey, isKeyedByBasis, likelyRole } from '../mapping/roles.ts';
import type { ReadContext } from '../read-context.ts';
import { isSpin } from '../shots/bit-rows.ts';
import { isBitStrings, isCounts } from '../shots/labelled-shots.ts';
import { shotsIn } from '../shots/read-shots.ts';
import { noticeBeta } from '../table/hamiltonian-table.ts';
import { roleNamed } from '../table/header-names.ts';
import { findTable } from '../table/text-table.ts';
import { columnsTable, keyedTable, recordsTable, rowsTable, tableOf } from '../table/tree-table.ts';
import { NdArray } from '../tree/nd-array.ts';
import { firstNumbers, shapeOf } from '../tree/as-array.ts';
import {
  Call,
  cellOf,
  Complex,
  Dict,
  isNested,
  lineOf,
  Text,
  TextFile,
  Tuple,
} from '../tree/tree.ts';
import type { Entry, Tree } from '../tree/tree.ts';
import { holdsLabels, ignoredKeys, isLabel, isRemark } from './keys.ts';

/** Keys under which a file keeps its content, beside remarks of its own. */
const CONTENT_KEYS = ['terms', 'data', 'results', 'measurements', 'records', 'memory'];

interface Place {
  context: ReadContext;
  path: string;
  /** What the numbers under Pauli labels are. */
  numbers: 'value' | 'mu';
}

export const table: Recogniser = {
  needs: 'rows with columns, records, or values under Pauli labels',
  recognise(root, context, forced) {
    if (!(root instanceof TextFile)) return labelledMapping(root, context);
    return shapeOf(root) && !numberGrid(root)?.headers && !forced && !context.options.columns
      ? undefined
      : { table: findTable(root.text, context) };
  },
};

export function labelledMapping(root: Tree, context: ReadContext): Mapping | undefined {
  return mapValue(root, {
    context,
    path: '',
    numbers: context.purpose === 'hamiltonian' ? 'mu' : 'value',
  });
}

function mapValue(value: Tree, place: Place): Mapping | undefined {
  if (value instanceof Call) return { read: (context) => readOperatorCalls([value], context) };
  if (value instanceof Dict && value.entries.length > 0) return mapDict(value, place);
  if (Array.isArray(value) && value.length > 0) return mapList(value, place);
  if (value instanceof Text && place.numbers === 'mu')
    return { read: (context) => readHamiltonianText(value.text, value.line, context) };
  return undefined;
}

function countsAt({ path }: Place, entries: readonly Entry[]): Mapping {
  const value = new Dict(entries[0][0].line);
  for (const entry of entries) value.entries.push(entry);
  return { parts: { count: { path, value } } };
}

function mapList(items: Tree[], place: Place): Mapping | undefined {
  const line = lineOf(items) ?? 0;
  if (items.every((item) => item instanceof Call))
    return { read: (context) => readOperatorCalls(items, context) };
  if (items.every((item) => item instanceof Dict)) return mapRecords(items, place);
  if (items.every((item) => item instanceof Text)) {
    if (isBitStrings(items)) return undefined;
    return {
      table: tableOf(
        ['term'],
        items.map((item) => ({ cells: [cellOf(item)], line: item.line })),
        line,
      ),
    };
  }
  if (!items.every((item) => Array.isArray(item)) || !items[0].some((item) => item instanceof Text))
    return undefined;
  if (
    items.every(
      (row): row is Entry => row.length === 2 && row[0] instanceof Text && row[1] instanceof Dict,
    )
  )
    return countsAt(place, items);
  if (isQiskitRow(items[0])) return { read: (context) => readQiskitList(items, context) };
  const isOfOneKind = (row: Tree[]): boolean =>
    ['bits', 'basis', 'term'].includes(likelyRole({ path: '', value: row }) ?? '') &&
    row.every((item) => item instanceof Text && /^[01]/.test(item.text) === isBitStrings(row));
  if (items.every(isOfOneKind)) return undefined;
  const table = rowsTable(items, line);
  const isMuPairs = place.numbers === 'mu' && !table.named && table.headers.length === 2;
  const headers = looksLikeTerm(table.head[0]?.cells[0] ?? '') ? ['term', 'mu'] : ['mu', 'term'];
  return { table: isMuPairs ? { ...table, headers, named: true } : table };
}

/** Python's pairs of a label and a number are what `SparsePauliOp` takes and gives. */
function isQiskitRow(row: Tree[]): boolean {
  const [label, ...rest] = row;
  if (!(label instanceof Text) || !/^-?[IXYZ]*$/.test(label.text)) return false;
  return (
    Array.isArray(rest[0]) ||
    (rest.length === 1 && (row instanceof Tuple || rest[0] instanceof Complex))
  );
}

/** The one set of counts that a record holds under some other name, or at some depth. */
function countsWithin(record: Dict): Tree | undefined {
  const holdsRecords = record.entries.some(([, value]) => value instanceof Dict);
  return holdsRecords ? [shotsIn(record)].find(isCounts) : undefined;
}

function mapRecords(records: Dict[], place: Place): Mapping | undefined {
  const counted = records.map((record): Entry | undefined => {
    const [basis, shots] = [
      record.get('basis', 'setting', 'pauli'),
      record.get('counts', 'memory') ?? countsWithin(record),
    ];
    return basis instanceof Text && shots && isNested(shots) ? [basis, shots] : undefined;
  });
  if (counted.every((entry) => entry !== undefined))
    return { ...countsAt(place, counted), conventions: qubitsListed(records) };
  const { entries } = records[0];
  const hasNested = entries.some(([, value]) => isNested(value));
  const holdsShots =
    !entries.some(([key]) => ['value', 'mu'].includes(roleNamed(key.text) ?? '')) &&
    entries.some(
      ([key, value]) =>
        isCounts(value) ||
        (shapeOf(value)?.length ?? 0) > 1 ||
        (isNested(value) && /\bbit|outcome|sample|spin|solution|memory|shot/i.test(key.text)),
    );
  const isRecord = entries.some(
    ([key, value]) => value instanceof Text && (!hasNested || roleNamed(key.text)),
  );
  const areSamples =
    records.length > 1 &&
    entries.filter(([, value]) => !isNested(value) && isSpin(Number(value))).length > 1 &&
    !hasNested &&
    !entries.some(([key]) => roleNamed(key.text) === 'bits');
  if ((isRecord || areSamples) && !holdsShots) return { table: recordsTable(records) };
  return records.length === 1 && !holdsShots ? mapValue(records[0], within(place, '0')) : undefined;
}

/** The qubits that records list beside their counts, where that is not simply all in their order. */
function qubitsListed(records: readonly Dict[]): Conventions {
  const lists = records
    .map((record) => record.get('qubits', 'wires', 'sites'))
    .map((list) => (list && shapeOf(list)?.length === 1 ? firstNumbers(list) : []));
  const [sites] = lists;
  const odd = lists.findIndex((list) => list.join() !== sites.join());
  if (odd >= 0)
    throw new LineError(
      records[odd].line,
      'the records list different qubits; write every basis for all of them, with I where one was not measured',
    );
  return sites.some((site, k) => site < sites[k - 1]) ? { sites } : {};
}

function mapDict(dict: Dict, place: Place): Mapping | undefined {
  const { entries } = dict;
  const labelled = entries.filter(
    ([{ text }, value]) => !isRemark(text) || (shotsIn(value) && isBasisKey(text, value)),
  );
  if (
    isKeyedByBasis(dict) ||
    labelled.some(([{ text }]) => isLabel(text)) ||
    labelled.length === entries.length
  ) {
    // A short key by itself, such as the name of a register or a group, is no mistyped basis.
    const [[{ text }, first]] = labelled;
    if (labelled.length === 1 && isNested(first) && !/[XYZI]/i.test(text))
      return entries.length === 1 ? mapContentKey(dict, place) : undefined;
    const mapping = mapLabelled(labelled, place);
    return mapping && { ...mapping, notices: ignoredKeys(dict, labelled) };
  }
  const isRecord = entries.some(
    ([key, value]) => roleNamed(key.text) === 'term' && value instanceof Text,
  );
  if (isRecord || (dict.get('basis') instanceof Text && dict.get('counts') instanceof Dict))
    return mapRecords([dict], place);
  // Qiskit's result holds the same shots twice: counted, and one by one.
  if (isCounts(dict.get('counts')) && isBitStrings(dict.get('memory'))) return undefined;
  const nested = entries.filter(([, value]) => isNested(value));
  const isFlat = ([, value]: Entry): boolean =>
    (shapeOf(value)?.filter((length) => length > 1).length ?? 0) < 2 &&
    !(Array.isArray(value) && isNested(value[0]));
  const holdsMatrices = nested.some((entry) => entry[1] instanceof NdArray && !isFlat(entry));
  const columns = nested.filter(([key, value]) => roleNamed(key.text) || holdsLabels([key, value]));
  if (columns.length > 1 && columns.some(holdsLabels) && columns.every(isFlat) && !holdsMatrices)
    return { table: columnsTable(columns, dict.line), notices: ignoredKeys(dict, columns) };
  return mapContentKey(dict, place);
}

function mapContentKey(dict: Dict, place: Place): Mapping | undefined {
  const isMu = (key: Text): boolean =>
    roleNamed(key.text) === 'mu' || /^hamiltonian$/i.test(key.text);
  const nested = dict.entries.filter(([key, value]) => isNested(value) || isMu(key));
  const known = nested.filter(
    ([key]) => CONTENT_KEYS.includes(key.text.toLowerCase()) || roleNamed(key.text) || isMu(key),
  );
  const candidates = known.length > 0 ? known : nested;
  if (
    known.length === 0 &&
    nested.length > 1 &&
    nested.every(([, value]) => isCounts(shotsIn(value)))
  )
    return countsAt(place, nested);
  if (candidates.length !== 1) return undefined;
  const [[key, value]] = candidates;
  // Counts alone may have their basis anywhere in the file.
  if (isCounts(value) || (roleNamed(key.text) === 'basis' && nested.length > 1)) return undefined;
  const mapping = mapValue(value, {
    ...within(place, key.text),
    numbers: isMu(key)
      ? 'mu'
      : roleNamed(key.text) === 'value' || !place.context.purpose
        ? 'value'
        : place.numbers,
  });
  // Our own output carries the results of a run beside its terms.
  const isOurs = dict.find('logz', 'residual');
  if (isOurs && dict.find('beta')) noticeBeta(cellOf(dict.get('beta')), place.context);
  return (
    mapping && {
      ...mapping,
      notices: [...(mapping.notices ?? []), ...(isOurs ? [] : ignoredKeys(dict, candidates))],
    }
  );
}

function mapLabelled(entries: Entry[], place: Place): Mapping | undefined {
  const [[{ text }, first]] = entries;
  if (
    entries.some(([, value]) => value instanceof TextFile || (shapeOf(value)?.length ?? 0) > 1) &&
    !entries.every(([key, value]) => isBasisKey(key.text, value))
  )
    return undefined;
  const holdsCounts =
    first instanceof Dict
      ? !first.entries.some(([key]) => roleNamed(key.text))
      : Array.isArray(first) && first[0] instanceof Text;
  const isOutcome =
    !isNested(first) &&
    (/^\d+$/.test(text) || (isLabel(text) && !looksLikeTerm(text) && !looksLikeProjector(text)));
  const isHistogram = /^[XYZ]+$/.test(text) && (shapeOf(first)?.[0] ?? 0) > 2;
  if (isOutcome || holdsCounts || isHistogram || shotsIn(first)) return countsAt(place, entries);
  return {
    table: looksLikeProjector(text)
      ? keyedTable(entries, 'projector', 'count')
      : keyedTable(entries, 'term', place.numbers),
  };
}

function within(place: Place, key: string): Place {
  return { ...place, path: place.path ? `${place.path}.${key}` : key };
}
