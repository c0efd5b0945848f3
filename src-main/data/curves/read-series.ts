// Reads the numbers of a sheet, once it is known which of its columns belong together.
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import {
  type SampleFacts,
  treatmentSchema,
  UNIT_ROLES,
  type UnitRole,
} from '../../../src-shared/contract/curves.ts';
import type { FileContent } from '../../../src-shared/contract/reading.ts';
import type { Sweep } from '../../../src-shared/contract/curves.ts';
import { MAX_CURVE_POINTS, MAX_SWEEPS } from '../../../src-shared/data/limits.ts';
import { counted } from '../../../src-shared/display.ts';
import { InputError, listed, quote } from '../../../src-shared/input-error.ts';
import { atLine, LineError, ReadContext } from '../readers/read-context.ts';
import type { Row } from '../readers/table/table.ts';
import { isMissing } from '../readers/text/answers.ts';
import { HEAD_LINES } from '../readers/text/lines.ts';
import { NumberReader } from '../readers/text/numbers.ts';
import { type CurveRole, headingOf } from './headers.ts';
import type { Sheet } from './sheet.ts';
import { historyNotices, splitSweeps } from './sweeps.ts';
import { type Unit, unitNames, unitOf } from './units.ts';

/** One measured column, with the columns that go with it. */
export interface Series {
  role: Exclude<UnitRole, 'T' | 'B'>;
  column: number;
  T?: number;
  B?: number;
  level?: number;
  error?: number;
  label?: Sweep['label'];
}

type Columns = Omit<Sheet, 'head'>;

/** No laboratory magnet reaches this many tesla, so larger numbers with no unit are in another. */
export const MAX_TESLA = 150;

export function columnNamed(headers: readonly string[], name: string, line: number): number {
  const wanted = name.trim().toLowerCase();
  const lowered = headers.map((header) => header.toLowerCase());
  const holding = [...headers.keys()].filter(
    (at) => lowered[at].includes(wanted) && headingOf(headers[at]).role !== 'error',
  );
  const found = /^\d+$/.test(wanted)
    ? [Number(wanted) - 1]
    : lowered.includes(wanted)
      ? [lowered.indexOf(wanted)]
      : holding;
  if (found.length === 1 && found[0] in headers) return found[0];
  throw new LineError(
    line,
    `there is no single column ${quote(name)}; there are ${listed(headers.map(quote), 15)}`,
  );
}

export function readSeries(
  sheet: Columns,
  series: readonly Series[],
  sample: SampleFacts,
  context: ReadContext,
): FileContent {
  const { options } = context;
  context.offer('columns', 'units', 'decimal', 'where', ...treatmentSchema.keyof().options);
  for (const notice of sheet.notices) context.notice(notice);
  const rows = keptRows(sheet, context);
  if (rows.length * series.length > MAX_CURVE_POINTS)
    throw new InputError(
      `a file of curves may hold ${MAX_CURVE_POINTS.toLocaleString('en')} points`,
    );
  const numbers = new NumberReader(
    sheet.delimiter ? options.decimal : 'point',
    rows.slice(0, HEAD_LINES).flatMap(({ cells }) => cells),
    sheet.delimiter === ';',
  );
  const idle = UNIT_ROLES.find(
    (role) =>
      options.units?.[role] &&
      !series.some(
        (one) =>
          isSameRole(one.role, role) || (role in one && one[role as 'T' | 'B'] !== undefined),
      ),
  );
  if (idle) throw new InputError(`a unit is given for ${idle}, and no column has that role`);

  const sweeps = series.flatMap((one) => splitSweeps(pointsOf(one, sheet, rows, numbers, context)));
  if (sweeps.length > MAX_SWEEPS)
    throw new InputError(
      `a file of curves may hold ${MAX_SWEEPS} sweeps, and this one has ${sweeps.length}`,
    );
  for (const notice of historyNotices(sweeps)) context.notice(notice);
  const shown = sweeps.flatMap(({ values, errors, T, B, label, quantity, unit }, s) =>
    values.map((value, k) => [
      s + 1,
      T?.[k] ?? label?.T,
      B?.[k] ?? label?.B,
      quantity,
      value,
      errors?.[k],
      unit,
    ]),
  );
  context.show(
    ['sweep', 'T (K)', 'B (T)', 'quantity', 'value', 'error', 'unit'],
    shown,
    shown.length,
  );
  return {
    kind: 'curves',
    data: { kind: 'sweeps', sweeps, sample, treatment: treatmentSchema.strip().parse(options) },
  };
}

export function isSameRole(first: CurveRole, second: CurveRole): boolean {
  return first.replace('moment', 'M') === second.replace('moment', 'M');
}

function keptRows(sheet: Columns, { options: { where } }: ReadContext): Row[] {
  if (!where) return sheet.rows();
  const column = columnNamed(sheet.headers, where.column, sheet.line);
  return sheet.rows().filter(({ cells }) => cells[column] === where.equals.trim());
}

function pointsOf(
  series: Series,
  sheet: Columns,
  rows: readonly Row[],
  numbers: NumberReader,
  context: ReadContext,
): Sweep {
  const { role, column, T, B, level, error, label } = series;
  const name = quote(sheet.headers[column]);
  const needed = [column, T, B, level].filter((at) => at !== undefined);
  const has = ({ cells }: Row, at: number): boolean => !isMissing(cells[at] ?? '');
  const whole = rows.filter((row) => needed.every((at) => has(row, at)));
  if (whole.length === 0) throw new LineError(sheet.line, `the column ${name} holds no points`);
  // A column that is shorter than its neighbours ends in empty cells, and those are no gaps.
  const end = rows.findLastIndex((row) => has(row, column)) + 1;
  if (end > whole.length)
    context.notice(
      `${counted(end - whole.length, 'row has', 'rows have')} no value of ${name}, or no temperature or field, and ${end - whole.length > 1 ? 'are' : 'is'} left out.`,
    );
  const read = (
    at: number,
    what: string,
    factor = 1,
    check?: (value: number) => string | false,
  ): number[] =>
    whole.map(({ cells, line }) =>
      atLine(line, () => {
        const value = numbers.real(cells[at], what);
        const fault = check?.(value);
        if (fault) throw new InputError(`the ${what} ${quote(cells[at])} ${fault}`);
        // Rounding keeps 1000 Oe from becoming 0.10000000000000002 T, which a range would then miss.
        return factor === 1 ? value : Number((value * factor).toPrecision(15));
      }),
    );

  const unit = unitFor(role, column, sheet, context);
  const values = read(column, 'value');
  const points: Sweep = {
    quantity: role === 'moment' ? 'M' : role,
    unit: unit?.name,
    values,
    label,
  };
  if (T !== undefined)
    points.T = read(
      T,
      'temperature',
      unitFor('T', T, sheet, context)?.factor,
      (kelvin) => kelvin <= 0 && 'is not above 0 K',
    );
  if (B !== undefined)
    points.B = read(B, 'field', unitFor('B', B, sheet, context, maxAbs(read(B, 'field')))?.factor);
  if (level !== undefined) {
    const levels = read(
      level,
      'level',
      1,
      (number) => !(Number.isInteger(number) && number >= 0) && 'is not a whole number',
    );
    // A table that lists state 1 at zero energy, and no state 0, counts from 1.
    const first =
      !levels.includes(0) && levels.some((number, k) => number === 1 && values[k] === 0) ? 1 : 0;
    context.notice(
      `The ground state is taken as level ${first}, and each state of a degenerate level has its own number.`,
    );
    points.levels = levels.map((number) => number - first);
  }
  if (error === undefined || context.options.valueError) return points;

  const given = whole.every((row) => has(row, error))
    ? read(error, 'error', 1, (size) => size < 0 && 'is negative')
    : [0];
  const written = sheet.headings[error].unit;
  const errorUnit = written && unit && written !== '%' ? unitOf(written, role) : unit;
  if (unit && errorUnit?.per !== unit.per)
    throw new LineError(
      sheet.line,
      `the errors are in ${quote(written ?? '')}, which does not go with ${unit.name}`,
    );
  const errors = given.map((size, k) =>
    written === '%'
      ? (size * Math.abs(values[k])) / 100
      : size * ((errorUnit?.factor ?? 1) / (unit?.factor ?? 1)),
  );
  // The ground state's energy is zero by definition, so it needs no error.
  const sound = errors.map((size, k) => size || (points.levels?.[k] === 0 ? 1 : 0));
  if (!sound.includes(0)) return { ...points, errors: sound };
  context.notice(
    `Some errors of ${name} are zero or missing, so none is used. One error is estimated from the residuals instead.`,
  );
  return points;
}

/** The user's unit, or else the header's, or else the role's default. An energy's default is the model's own unit. */
function unitFor(
  role: UnitRole,
  column: number,
  sheet: Columns,
  context: ReadContext,
  largest = 0,
): Unit | undefined {
  const { units = {} } = context.options;
  const [header, heading] = [sheet.headers[column], sheet.headings[column]];
  const asked = units[UNIT_ROLES.find((other) => isSameRole(role, other) && units[other]) ?? role];
  const written = asked ?? heading.unit;
  const ask = (cause: string, choices: readonly string[]): LineError =>
    new LineError(
      sheet.line,
      `${cause}; give it as units = {${role} = "…"}, or with --units`,
      asked
        ? []
        : choices.map((unit) => ({
            options: { units: { [role]: unit } },
            assumes: `${role} is in ${unit}`,
          })),
    );
  if (heading.power && !asked)
    throw ask(
      `the power of ten in ${quote(header)} could multiply the values or their unit`,
      [-heading.power, heading.power].map((power) => `1e${power} ${written ?? unitNames(role)[0]}`),
    );
  if (written !== undefined) {
    const unit = unitOf(written, role);
    if (!unit)
      throw ask(
        `${quote(written)} is not a unit of ${role} that we know, which are ${listed(unitNames(role), 12)}`,
        [],
      );
    const stated = asked && heading.unit && unitOf(heading.unit, role);
    if (stated && stated.name !== unit.name)
      context.notice(
        `The column ${quote(header)} is read in ${unit.name}, as asked, though the file says ${stated.name}.`,
      );
    return unit;
  }
  if (role === 'B' && (largest > MAX_TESLA || /^\W*(?:H|.*field)\W*$/i.test(header)) && largest > 0)
    throw ask(
      `the field in the column ${quote(header)} has no unit`,
      largest > MAX_TESLA ? ['Oe', 'mT'] : ['T', 'kOe', 'Oe'],
    );
  if (role === 'E') return undefined;
  const unit = unitOf(unitNames(role)[0], role) as Unit;
  if (role !== 'T')
    context.notice(`The file gives no unit for ${role}, so it is taken in ${unit.name}.`);
  return unit;
}
