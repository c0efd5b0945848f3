// Spike times: a line or a list for each neuron, or columns of unit and time.
import { attempt, InputError, listed } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import { Question } from '../advice/question.ts';
import { inNaturalOrder } from '../../../../src-shared/data/file-names.ts';
import type { Recogniser } from '../mapping/mapping.ts';
import { atLine, LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { binSpikes, suggestBin } from '../shots/spike-bins.ts';
import type { SpikeTrains } from '../shots/spike-bins.ts';
import { isSerial } from '../table/count-evidence.ts';
import { detectDelimiter, splitRow } from '../table/split-row.ts';
import { noticeTitles } from '../table/text-table.ts';
import { isMissing } from '../text/answers.ts';
import { commentAbove, contentLines, HEAD_LINES, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { looksNumeric, NumberReader } from '../text/numbers.ts';
import { firstNumbers, isFraction, isVector, shapeOf } from '../tree/as-array.ts';
import { isWithin, nameOf, partsOf } from '../tree/parts.ts';
import { cellOf, Dict, isNested, itemsOf, Text, TextFile } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

const NAMES_UNITS = /unit|neuron|cluster|cell|channel|electrode|sender|^g?ids?$/i;
const NAMES_TIMES = /time|spike|^ts?$|^t[ _(]/i;
/** Fewer rising numbers than this could be anything. */
const MIN_SPIKES = 12;

export const spikes: Recogniser = {
  needs: 'spike times: a line or a list for each neuron, or columns of unit and time',
  spansFiles: true,
  recognise(root, context, forced) {
    const { bin, columns, unpack } = context.options;
    const isAsked = forced || bin !== undefined;
    if (!isAsked && (columns || unpack || context.purpose)) return undefined;
    const find = (): SpikeTrains | undefined =>
      root instanceof TextFile ? trainsInText(root, isAsked, context) : trainsInTree(root, isAsked);
    const trains = isAsked ? find() : attempt(find);
    if (!trains) return undefined;
    context.offer('bin');
    if (bin === undefined)
      throw new Question(
        'these look like spike times, which must be put into bins to give samples',
        suggestBin(trains),
      );
    const { samples, notices } = binSpikes(trains, bin);
    return {
      format: 'Spike times',
      notices,
      parts: { bits: { path: '', value: samples } },
      conventions: {
        encoding: 'bits',
        fixedLayout: true,
        tool: { name: 'The table', order: 'left' },
      },
    };
  },
};

function rises(times: readonly number[]): boolean {
  return times.every((time, k) => k === 0 || time >= times[k - 1]);
}

/** Without `--bin`, lists are taken for spike times only if they rise and differ in length. */
function lookLikeTrains(lists: readonly number[][]): boolean {
  const lengths = new Set(lists.map(({ length }) => length));
  return (
    lengths.size > 1 &&
    lists.every(rises) &&
    new Set(lists.flat()).size >= MIN_SPIKES &&
    Math.max(...lengths) > 5
  );
}

function trainsInText(
  { text }: TextFile,
  isAsked: boolean,
  context: ReadContext,
): SpikeTrains | undefined {
  const head = take(contentLines(text), isAsked ? HEAD_LINES : 50);
  if (head.length === 0) return undefined;
  const delimiter = detectDelimiter(
    head.map((line) => ({ ...line, text: line.text.slice(0, 1000) })),
  );
  const cellsIn = (line: Line): string[] => splitRow(line, delimiter).cells;
  const rows = head.map((line) =>
    cellsIn({
      ...line,
      text: line.text.length > 2000 ? line.text.slice(0, 2000).replace(/[^\s,;]*$/, '') : line.text,
    }),
  );
  const start = rows.findIndex(
    (cells) =>
      looksNumeric(cells[cells.length - 1] ?? '') || (cells.length > 2 && looksNumeric(cells[1])),
  );
  if (start < 0) return undefined;
  const body = rows.slice(start);
  const numbers = new NumberReader(
    context.options.decimal,
    body.slice(0, 20).flat(),
    delimiter === ';',
  );
  const timeIn = (cell: string, line: number): number =>
    atLine(line, () => numbers.real(cell, 'spike time'));
  const plain = (cell: string): number => Number(cell.replace(',', '.'));
  const names = rows[start - 1] ?? commentAbove(text, head[start]).split(/[\s,;]+/);
  const columns = unitAndTime(names, body, plain);
  if (columns) {
    const [unit, time] = columns;
    const isNamed =
      NAMES_UNITS.test(names[unit] ?? '') &&
      (names.length === 2 || /neuron|spike/i.test(names.join()));
    const units = new Set(body.map((cells) => cells[unit])).size;
    const times = body.map((cells) => plain(cells[time] ?? ''));
    const areBitStrings = body.every((cells) => /^[01]{2,}$/.test(cells[unit] ?? ''));
    const areTimes =
      new Set(times).size >= MIN_SPIKES && !isSerial(times) && times.every((spike) => spike >= 0);
    const areUnits = start === 0 && units > 2 && 2 * units < body.length && !areBitStrings;
    const isLikely =
      areTimes && (isNamed || (areUnits && (rises(times) || times.some(isFraction))));
    if (!isAsked && !isLikely) return undefined;
    const trains: SpikeTrains = new Map();
    for (const line of contentLines(text, head[start])) {
      const cells = cellsIn(line);
      if (!cells[unit]) throw new LineError(line.line, 'the unit is missing');
      addSpike(trains, cells[unit], timeIn(cells[time] ?? '', line.line));
    }
    context.notice(`Column ${unit + 1} is taken as the unit, and column ${time + 1} as the time.`);
    const others = names.filter(
      (_, column) => names.length === body[0].length && !columns.includes(column),
    );
    if (others.length > 0)
      context.notice(`Columns not used: ${listed(others)}. Spikes are pooled whatever these say.`);
    return inNumericOrder(trains);
  }
  const hasLabels = body.every(([first = '']) => !looksNumeric(first));
  const timesOf = (cells: string[]): string[] =>
    cells.slice(Number(hasLabels)).filter((cell) => !isMissing(cell));
  const lists = body.map((cells) => timesOf(cells).map(plain));
  const areLong =
    lists.length > 1 &&
    lists.every((times) => times.length > 50 && rises(times) && times.some(isFraction));
  if (!isAsked && !lookLikeTrains(lists) && !areLong) return undefined;
  noticeTitles(head.slice(0, start), context);
  const lines = [...contentLines(text, head[start])];
  if (lists.every(({ length }) => length < 2))
    throw new InputError(
      'each line holds one number at most; spike times need a line for each neuron, or columns of unit and time',
    );
  if (lines.some(({ line }, k) => k > 0 && line > lines[k - 1].line + 1))
    context.notice('A line without spikes is not counted as a neuron.');
  return new Map(
    lines.map((line, k) => {
      const cells = cellsIn(line);
      const times = timesOf(cells).map((cell) => timeIn(cell, line.line));
      if (!rises(times))
        throw new LineError(
          line.line,
          'the numbers do not rise, so they are not the spike times of one neuron',
        );
      return [hasLabels ? `${cells[0]} (line ${line.line})` : String(k), times];
    }),
  );
}

/** The two columns by their headers, or else by the few distinct whole numbers that units take. */
function unitAndTime(
  names: readonly string[],
  rows: readonly string[][],
  plain: (cell: string) => number,
): [number, number] | undefined {
  const [{ length: width }] = rows;
  if (2 * rows.filter(({ length }) => length === width).length <= rows.length) return undefined;
  const unit = names.findIndex((name) => NAMES_UNITS.test(name) && !/time/i.test(name));
  const time = names.findIndex((name, at) => at !== unit && NAMES_TIMES.test(name));
  if (names.length === width && unit >= 0 && time >= 0) return [unit, time];
  if (width !== 2 || rows.length < 3) return undefined;
  const [first, second] = [0, 1].map((column) => {
    const cells = rows.map((row) => row[column] ?? '');
    return cells.some((cell) => isFraction(plain(cell))) ? Infinity : new Set(cells).size;
  });
  if (first === second) return undefined;
  return first < second ? [0, 1] : [1, 0];
}

function trainsInTree(root: Tree, isAsked: boolean): SpikeTrains | undefined {
  const parts = partsOf(root).filter(({ value }) => isNested(value));
  const vectors = parts.filter(
    ({ value }) => isVector(value) || (Array.isArray(value) && value[0] instanceof Text),
  );
  const unit = vectors.find(
    (part) => NAMES_UNITS.test(nameOf(part)) && !/time|\d/i.test(nameOf(part)),
  );
  const time = vectors.find((part) => part !== unit && NAMES_TIMES.test(nameOf(part)));
  if (unit && time && (isAsked || /spike/i.test(time.path) || parts.length <= 3)) {
    const units = shapeOf(unit.value)
      ? firstNumbers(unit.value, Infinity).map(String)
      : itemsOf(unit.value).map(cellOf);
    const times = firstNumbers(time.value, Infinity);
    if (units.length !== times.length) return undefined;
    const trains: SpikeTrains = new Map();
    times.forEach((spike, k) => addSpike(trains, units[k], spike));
    return inNumericOrder(trains);
  }
  // Without `--bin`, a file is asked about only if it holds nothing but the trains.
  const holders = isAsked
    ? parts
    : parts.filter((part) =>
        parts.every((other) => isWithin(other, part) || isWithin(part, other)),
      );
  const named = holders.filter((part) => NAMES_TIMES.test(nameOf(part)));
  for (const { value } of [...named, ...holders]) {
    if (itemsOf(value).length > MAX_QUBITS) continue;
    const entries =
      value instanceof Dict
        ? value.entries
            .filter(([, item]) => isNested(item))
            .map(([{ text }, item]) => [text, item] as const)
        : itemsOf(value).map((item, k) => [String(k), item] as const);
    const isTrain = ([, item]: readonly [string, Tree]): boolean =>
      isVector(item) || (Array.isArray(item) && item.length === 0);
    if (
      entries.length === 0 ||
      !entries.every(isTrain) ||
      !entries.some(([, item]) => isNested(item))
    )
      continue;
    if (!entries.every(([, item]) => rises(firstNumbers(item, 100)))) continue;
    const lists = entries.map(([, item]) => firstNumbers(item, Infinity));
    if (isAsked || lookLikeTrains(lists))
      return new Map(entries.map(([name], k) => [name, lists[k]]));
  }
  return undefined;
}

function addSpike(trains: SpikeTrains, unit: string, time: number): void {
  // numpy.savetxt writes the unit 3 as 3.000e+00.
  const name = looksNumeric(unit) ? String(Number(unit.replace(',', '.'))) : unit;
  const train = trains.get(name);
  if (train) train.push(time);
  else trains.set(name, [time]);
}

function inNumericOrder(trains: SpikeTrains): SpikeTrains {
  return new Map([...trains].sort(([a], [b]) => inNaturalOrder(a, b)));
}
