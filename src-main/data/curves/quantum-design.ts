// The files of Quantum Design's magnetometers and calorimeters: a [Header], then [Data], one row of names and the rows.
import type { SampleFacts } from '../../../src-shared/contract/curves.ts';
import type { ColumnRole, FileContent } from '../../../src-shared/contract/reading.ts';
import { counted, parseNumber } from '../../../src-shared/display.ts';
import { attempt, InputError, listed, quote } from '../../../src-shared/input-error.ts';
import { Question, suggestRole } from '../readers/advice/question.ts';
import { LineError, ReadContext } from '../readers/read-context.ts';
import { splitRow } from '../readers/table/split-row.ts';
import type { Row } from '../readers/table/table.ts';
import { type Line, linesOf, take } from '../readers/text/lines.ts';
import { looksNumeric } from '../readers/text/numbers.ts';
import { columnNamed, readSeries } from './read-series.ts';
import type { Sheet } from './sheet.ts';

/** Each static signal with the column of its error. In one row, the first that is filled is taken. */
const SIGNALS: [signal: RegExp, error: RegExp][] = [
  [/^Long Moment \(/, /^Long Scan Std Dev$/],
  [/^M-DC \(/, /^M-Std\.? ?Dev/],
  [/^Moment \(/, /^M\. Std\. Err/],
  [/^DC Moment \(/, /^DC Std\. Err/],
  [/^DC Moment Free Ctr/, /^DC Moment Err Free Ctr/],
  [/^Samp HC \(/, /^Samp HC Err/],
];
/** These are read only when they are asked for. */
const OTHER_SIGNALS: typeof SIGNALS = [
  [/^DC Moment Fixed Ctr/, /^DC Moment Err Fixed Ctr/],
  [/^Trans Moment \(/, /^Trans Scan Std Dev$/],
];
const AC_SIGNAL = /^(?:m' |AC Moment|AC X')/i;

/** A point is named in a notice if the temperature moved by more than this share while it was measured. */
const MAX_DRIFT = 0.02;

export function isQuantumDesign(text: string): boolean {
  return /^\W*\[Header\]/im.test(text.slice(0, 2000)) || /^"?BYAPP\b/m.test(text.slice(0, 2000));
}

export function readQuantumDesign(text: string, context: ReadContext): FileContent {
  const opening = take(linesOf(text), 1000).filter((line) => /\w/.test(line.text));
  const start = opening.findIndex((line) => /^\W*\[Data\]/i.test(line.text));
  const namesLine = start < 0 ? undefined : opening[start + 1];
  if (!namesLine)
    throw new InputError('this Quantum Design file ends before its [Data] and the row of names');
  const delimiter = ['\t', ';'].find((mark) => namesLine.text.includes(mark)) ?? ',';
  const cellsOf = (line: Line): string[] =>
    attempt(() => splitRow(line, delimiter).cells) ?? line.text.split(delimiter);
  const header = opening.slice(0, start).map(cellsOf);
  const instrument = header.find(([key]) => key === 'BYAPP')?.[1] ?? 'an unnamed instrument';
  context.preview.format = `Quantum Design (${instrument})`;
  const names = cellsOf(namesLine);
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  const all = [...linesOf(text, namesLine)]
    .slice(1)
    .map((line) => ({ line: line.line, cells: cellsOf(line) }));
  const second = all.find(({ cells }) =>
    /\[(?:Header|Data)\]$/i.test(cells.findLast(Boolean) ?? ''),
  );
  if (second)
    throw new LineError(
      second.line,
      'another Quantum Design file starts here, and it may be of another sample; give the two as separate files',
    );
  const rows = measuredRows(all, find(/^Comment/), !text.endsWith('\n'), context);
  if (rows.length === 0)
    throw new InputError(`this file of ${instrument} has a header, but no rows of data`);
  const isFilled = (column: number): boolean => rows.some(({ cells }) => cells[column]);

  const { columns: asked = {} } = context.options;
  const named = (...roles: ColumnRole[]): number | undefined => {
    const role = roles.find((candidate) => asked[candidate]);
    if (!role) return undefined;
    context.usedRoles.add(role);
    return columnNamed(names, asked[role] as string, namesLine.line);
  };
  const chosen = named('moment', 'M', 'C');
  // An ACMS calls its AC amplitude "Moment", so only its M-DC is static.
  const isAmplitude = (column: number): boolean =>
    find(/^M-DC/) >= 0 && /^Moment \(/.test(names[column]);
  const signals = (
    chosen === undefined ? SIGNALS.map(([signal]) => find(signal)) : [chosen]
  ).filter(
    (column) =>
      isFilled(column) && !isAmplitude(column) && !/^(?:m['"]|AC |Amplitude)/i.test(names[column]),
  );
  if (signals.length === 0) {
    const fixed = find(OTHER_SIGNALS[0][0]);
    throw new Question(
      names.some((name, column) => AC_SIGNAL.test(name) && isFilled(column))
        ? `this is a measurement of AC susceptibility by ${instrument}. Its amplitude is no static moment, so it cannot be fitted as a thermal state`
        : /^Log/i.test(instrument)
          ? "this is a log of the cryostat's own state, which holds no moment and no heat capacity"
          : `no row of this file of ${instrument} holds a static moment or a heat capacity`,
      isFilled(fixed)
        ? [suggestRole('moment', names[fixed], 'the fit with a fixed centre is wanted')]
        : [],
    );
  }
  const errorOf = (signal: number): number =>
    asked.error === null
      ? -1
      : (named('error') ??
        find(
          [...SIGNALS, ...OTHER_SIGNALS].find(([own]) => own.test(names[signal]))?.[1] ?? /^\0/,
        ));
  const errors = signals.map(errorOf);
  const [T, B] = [
    named('T') ?? [/^Sample Temp \(/, /^Temperature \(/].map(find).find(isFilled),
    named('B') ?? [/^(?:Magnetic )?Field \(/].map(find).find(isFilled),
  ];
  if (T === undefined || B === undefined)
    throw new LineError(
      namesLine.line,
      `no column holds the ${T === undefined ? 'temperature' : 'field'}`,
    );

  const role = /HC/.test(names[signals[0]]) ? 'C' : 'moment';
  const unitIn = (column: number): string | undefined => /\((.*)\)/.exec(names[column])?.[1];
  const headers = [names[T], names[B], names[signals[0]], names[errors[0]] ?? 'error'];
  const sheet: Omit<Sheet, 'head'> = {
    headers,
    headings: [{ unit: unitIn(T) }, { unit: unitIn(B) }, { unit: unitIn(signals[0]) }, {}],
    line: namesLine.line,
    delimiter,
    notices: [
      `The signal is the column ${signals.map((column) => quote(names[column])).join(', or where that is blank ')}.`,
    ],
    rows: () =>
      rows.map(({ cells, line }) => {
        const k = Math.max(
          signals.findIndex((column) => cells[column]),
          0,
        );
        return { line, cells: [T, B, signals[k], errors[k]].map((column) => cells[column] ?? '') };
      }),
  };
  const series = {
    role,
    column: 2,
    T: 0,
    B: 1,
    error: isFilled(errors[0]) ? 3 : undefined,
  } as const;
  const content = readSeries(sheet, [series], sampleIn(header, context), context);
  noticeDrift(
    rows,
    { T, change: find(/^Delta Temp/), low: find(/^Min\. ?Temp/), high: find(/^Max\. ?Temp/) },
    context,
  );
  context.preview.columns = {
    headers: names,
    roles: {
      T: headers[0],
      B: headers[1],
      [role]: headers[2],
      ...(series.error && { error: headers[3] }),
    },
    assignable: ['T', 'B', role, 'error'],
  };
  return content;
}

/** Leaves out the comments among the rows, and a last row that the instrument had not finished writing. */
function measuredRows(
  all: readonly Row[],
  comment: number,
  mayBeCut: boolean,
  context: ReadContext,
): Row[] {
  const rows = all.filter(({ cells }) => {
    const rest = cells.slice(comment + 1).filter((cell) => cell !== '');
    // A comment with a comma of its own spills into the next cell.
    return rest.length > 2 && !cells[0].startsWith(';') && looksNumeric(rest[0]);
  });
  const [before, last] = rows.slice(-2);
  const width = ({ cells }: Row): number => cells.length;
  if (!mayBeCut || !last || last !== all.at(-1) || width(last) >= width(before)) return rows;
  context.notice(`Line ${last.line} is cut short, and is left out.`);
  return rows.slice(0, -1);
}

/** Only the mass and the molar mass are interpreted, because labs put the other keys to their own uses. */
function sampleIn(header: readonly string[][], context: ReadContext): SampleFacts {
  const sample: SampleFacts = {};
  const others: string[] = [];
  for (const [kind, ...cells] of header) {
    if (kind !== 'INFO') continue;
    // An MPMS writes the key first, and every other instrument writes it last.
    const isKeyFirst =
      /^[A-Z_ ]+$/.test(cells[0] ?? '') && !/^[A-Z_]{4,}(?::|$)/.test(cells.at(-1) ?? '');
    const [key = '', value] = isKeyFirst
      ? [cells[0], cells.slice(1).join(',')]
      : [cells.at(-1), cells.slice(0, -1).join(',')];
    const fact = /^(?:WEIGHT$|SAMPLE_MASS$|MASS:)/.test(key)
      ? 'mass'
      : /^(?:SAMPLE_MOLECULAR_WEIGHT$|MOLWGHT:)/.test(key)
        ? 'molarMass'
        : null;
    const number = parseNumber(
      value.replace(',', '.').replace(fact === 'mass' ? / ?mg$/i : / ?g\/mol$/i, ''),
    );
    if (fact && number > 0) sample[fact] = number;
    else if (/[^\s,0.]/.test(value) && (fact || /SAMPLE|^(?:NAME|COMMENT|MASSERR|ATOMS)/.test(key)))
      others.push(`${key.split(':')[0]} ${quote(value)}`);
  }
  if (others.length > 0)
    context.notice(`The header also says, and we do not interpret: ${listed(others, 12)}.`);
  return sample;
}

function noticeDrift(
  rows: readonly Row[],
  columns: Record<'T' | 'change' | 'low' | 'high', number>,
  context: ReadContext,
): void {
  const drifting = rows.filter(({ cells }) => {
    const [T, change, low, high] = Object.values(columns).map((column) =>
      parseNumber(cells[column] ?? ''),
    );
    return Math.abs(change || high - low) > Math.max(MAX_DRIFT * T, 0.25);
  });
  if (drifting.length > 0)
    context.notice(
      `The temperature moved by more than ${100 * MAX_DRIFT}% and 0.25 K during ${counted(drifting.length, 'point')}, which may not be in equilibrium: ${drifting.length > 1 ? 'lines' : 'line'} ${listed(
        drifting.map(({ line }) => String(line)),
        5,
      )}.`,
    );
}
