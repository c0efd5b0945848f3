// Recognises a file of a magnet's curves, and finds which of its columns belong together.
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { UNIT_ROLES } from '../../../src-shared/contract/curves.ts';
import type { ColumnRole } from '../../../src-shared/contract/reading.ts';
import { counted, parseNumber } from '../../../src-shared/display.ts';
import { attempt, InputError, listed, quote } from '../../../src-shared/input-error.ts';
import type { Suggestion } from '../readers/advice/question.ts';
import type { Mapping, Recogniser } from '../readers/mapping/mapping.ts';
import { LineError, ReadContext } from '../readers/read-context.ts';
import { roleNamed } from '../readers/table/header-names.ts';
import { distinctNames } from '../readers/table/table.ts';
import { TextFile } from '../readers/tree/tree.ts';
import { type CurveRole, type Heading, withoutLabel } from './headers.ts';
import { isQuantumDesign, readQuantumDesign } from './quantum-design.ts';
import { columnNamed, isSameRole, readSeries, type Series } from './read-series.ts';
import { type Sheet, sheetOf, textSheet } from './sheet.ts';
import { plainLetters, unitOf } from './units.ts';

const MEASURED_ROLES = ['chiT', 'chi', 'mu_eff', 'M', 'moment', 'C', 'E'] as const;
const OWN_ROLES: readonly ColumnRole[] = [...UNIT_ROLES, 'level'];

type Roles = (CurveRole | undefined)[];

export function isCurveRole(role: ColumnRole): boolean {
  return OWN_ROLES.includes(role);
}

export const curves: Recogniser = {
  needs: 'columns of numbers, such as temperatures and susceptibilities',
  recognise(root, context, forced): Mapping | undefined {
    if (root instanceof TextFile && isQuantumDesign(root.text))
      return { read: () => readQuantumDesign(root.text, context) };
    const sheet = sheetOf(root);
    const phi = phiRoles(context.file.name, sheet);
    if (!sheet || !(forced || phi || holdsCurves(sheet, context))) return undefined;
    return {
      format: phi ? "Curves (PHI's .exp)" : 'Curves',
      read: () => readSeries(sheet, seriesIn(sheet, phi, context), {}, context),
    };
  },
};

/** Whether text is to be read as curves. Its rows of units are then kept, where other tables skip them. */
export function isCurveText(text: string, context: ReadContext): boolean {
  if ((context.options.format ?? 'curves') !== 'curves') return false;
  const sheet = textSheet(text);
  return isQuantumDesign(text) || (!!sheet && holdsCurves(sheet, context));
}

function holdsCurves(
  { headers, headings, head }: Sheet,
  { options: { columns = {} } }: ReadContext,
): boolean {
  if (OWN_ROLES.some((role) => columns[role])) return true;
  const has = (...roles: readonly CurveRole[]): boolean =>
    headings.some(({ role }) => role && roles.includes(role));
  const isOfQubits =
    Object.keys(columns).some((role) => role !== 'error') ||
    headers.some((header) => ['term', 'bits', 'basis', 'count'].includes(roleNamed(header) ?? ''));
  if (isOfQubits) return false;
  if (headings.some(({ role, unit }) => (role === 'T' || role === 'B') && unitOf(unit ?? '', role)))
    return true;
  if (!((has('T', 'B') && has(...MEASURED_ROLES.slice(0, -1))) || (has('level') && has('E'))))
    return false;
  // Spins may be labelled by letters such as A, B, C. So every letter must have a role, and columns with no unit must hold more than bits.
  if (
    headers.length > 2 &&
    headers.every((header) => /^[A-Z]$/i.test(header)) &&
    !headings.every(({ role }) => role)
  )
    return false;
  const named = [...headings.keys()].filter((at) => headings[at].role);
  return (
    headings.some(({ unit }) => unit) ||
    head().some((cells) =>
      named.some(
        (at) => ![-1, 0, 1, NaN].includes(parseNumber(cells[at]?.replace(',', '.') ?? '')),
      ),
    )
  );
}

/** PHI's files have no header. `NAME_sus.exp` has T and then χT for each field, and `NAME_mag.exp` the field and then M for each temperature. */
function phiRoles(name: string, sheet: Sheet | undefined): Roles | undefined {
  const kind = /_(sus|mag)\.exp$/i.exec(name)?.[1].toLowerCase();
  if (!kind || !sheet || sheet.headings.some(({ role }) => role)) return undefined;
  const [first, others]: Roles = kind === 'sus' ? ['T', 'chiT'] : ['B', 'M'];
  return sheet.headers.map((_, at) => (at === 0 ? first : others));
}

function seriesIn(sheet: Sheet, phi: Roles | undefined, context: ReadContext): Series[] {
  const { headers, headings } = sheet;
  const { columns: asked = {} } = context.options;
  const shown: Partial<Record<ColumnRole, string>> = {};
  context.preview.columns = { headers, roles: shown, assignable: [...OWN_ROLES, 'error'] };
  context.offer('columns');
  // Beside a column of fields, a header that is only a temperature stands for the magnetisation there.
  const isAgainstField = headings[0].role === 'B';
  const roles =
    phi ??
    headings.map(({ role, label }, at) =>
      !role && isAgainstField && label?.T && withoutLabel(headers[at]).text === '' ? 'M' : role,
    );
  const given = new Map<number, CurveRole>();
  for (const role of [...UNIT_ROLES, 'level', 'error'] as const) {
    const name = asked[role];
    if (!name) continue;
    const column = columnNamed(headers, name, sheet.line);
    if (given.has(column)) throw new InputError(`--column gives ${quote(name)} two roles`);
    given.set(column, role);
    context.usedRoles.add(role);
  }
  const namesMeasured = [...given.values()].some(isMeasured);
  const finalRoles = roles.map(
    (role, at) => given.get(at) ?? (role && asked[role] === undefined ? role : undefined),
  );

  // Origin sets pairs of x and y side by side, so a measured column goes with the nearest x to its left.
  const nearest = (role: CurveRole, column: number): number | undefined => {
    const found = [...headers.keys()].filter((at) => finalRoles[at] === role);
    if (
      found.length < 2 &&
      (found.length === 0 || asked[role] || !isPaired(finalRoles, found[0], column))
    )
      return found[0];
    const left = found.findLast((at) => at < column);
    return left === undefined || isPaired(finalRoles, left, column) ? undefined : left;
  };
  const all = finalRoles.flatMap((role, column): Series[] => {
    if (!isMeasured(role)) return [];
    const next = roles.findIndex(
      (other, at) => at > column && (isMeasured(other) || isMeasured(given.get(at))),
    );
    const errors = [...headers.keys()].filter(
      (at) =>
        finalRoles[at] === 'error' &&
        (asked.error || mayBeErrorOf(headings[at], role, headings[column])),
    );
    const nextAlike = finalRoles.indexOf(role, column + 1);
    // A column of errors that names its quantity may stand further off, but not past another column of that quantity.
    const isInReach = (at: number): boolean => {
      const end = headings[at].of ? nextAlike : next;
      return at > column && (end < 0 || at < end);
    };
    const [T, B, level] = (['T', 'B', 'level'] as const).map((other) => nearest(other, column));
    return [
      {
        role,
        column,
        B,
        label: headings[column].label,
        ...(role === 'E' ? { level } : { T }),
        error: asked.error ? errors[0] : errors.find(isInReach),
      },
    ];
  });
  const series = namesMeasured
    ? all.filter(({ column }) => given.has(column))
    : withoutRepeats(all, sheet);
  if (
    series.length === 0 ||
    series.some(({ role, T, B, level }) => (role === 'E' ? level : (T ?? B)) === undefined)
  )
    throw new LineError(
      sheet.line,
      `the columns are ${listed(headers.map(quote), 12)}, and it is not clear which holds what was measured, and which the temperature, the field or the level. Name them as in --column T=1 --column chiT=2${isDerived(sheet) ? '. A column of 1/χ or C/T must first be turned into χ or C' : ''}`,
      curveReadings(sheet),
    );
  const used = new Set<number | undefined>();
  const names = distinctNames(headers);
  for (const { role, column, T, B, level, error } of series)
    for (const [part, at] of Object.entries({ [role]: column, T, B, level, error })) {
      if (at !== undefined) shown[part as ColumnRole] ??= names[at];
      used.add(at);
    }
  const unused = names.filter((_, at) => !used.has(at));
  if (unused.length > 0 && !namesMeasured)
    context.notice(`Columns not used: ${listed(unused, 10)}.`);
  return labelled(series, sheet, context);
}

function isMeasured(role: CurveRole | undefined): role is Series['role'] {
  return MEASURED_ROLES.some((measured) => measured === role);
}

/** False where the name or the unit of a column of errors shows that they are those of another quantity. */
function mayBeErrorOf({ of, unit }: Heading, role: Series['role'], measured: Heading): boolean {
  if (of) return isSameRole(of, role);
  return (
    role === 'E' ||
    !(['T', 'B', 'chi'] as const).some(
      (other) => other !== role && unitOf(unit ?? '', other) && !unitOf(measured.unit ?? '', other),
    )
  );
}

/** Whether a column of T or B belongs to another pair than this measured column, because a new pair starts between them. */
function isPaired(roles: Roles, axis: number, column: number): boolean {
  const between = roles.slice(Math.min(axis, column), Math.max(axis, column) + 1);
  const measured = between.findIndex(isMeasured);
  const next = between.findIndex((role, at) => at > measured && (role === 'T' || role === 'B'));
  return next >= 0 && (axis < column || roles.slice(axis).some(isMeasured));
}

/** M, χ and χT beside one another are the same measurement, which must be fitted only once. */
function withoutRepeats(all: readonly Series[], sheet: Sheet): Series[] {
  const rows = sheet.rows();
  const distinct = (column?: number): number =>
    column === undefined ? 0 : new Set(rows.map(({ cells }) => cells[column])).size;
  const groups = Map.groupBy(all, ({ role, T, B, label }) =>
    JSON.stringify([role === 'C' || role === 'E' ? role : '', T, B, label]),
  );
  return [...groups.values()].flatMap((group) => {
    const order =
      distinct(group[0].B) > distinct(group[0].T)
        ? (['M', 'moment', ...MEASURED_ROLES] as const)
        : MEASURED_ROLES;
    const best = order.find((role) => group.some((one) => one.role === role));
    const alike = group.filter(({ role }) => role === best);
    // Columns in different units are one measurement too, and the molar one needs no mass.
    const units = alike.map(({ role, column }) => unitOf(sheet.headings[column].unit ?? '', role));
    const kept = units.find((unit) => unit?.per === 'mole') ?? units[0];
    return alike.filter((_, k) => units[k]?.name === kept?.name);
  });
}

/** Columns of one quantity differ in their temperature or field, and something must say how. */
function labelled(
  series: readonly Series[],
  { headers, line }: Sheet,
  context: ReadContext,
): Series[] {
  const { temperatures, fields } = context.options;
  context.offer('temperatures', 'fields');
  for (const [name, list] of Object.entries({ temperatures, fields }))
    if (list && list.length !== series.length)
      throw new InputError(
        `${counted(list.length, name.slice(0, -1))} cannot go with ${counted(series.length, 'measured column')}`,
      );
  if (
    (temperatures && series.some(({ T }) => T !== undefined)) ||
    (fields && series.some(({ B }) => B !== undefined))
  )
    throw new InputError(
      `the file has its own column of ${temperatures ? 'temperatures' : 'fields'}, so leave out that list`,
    );
  const found = series.map((one, k) =>
    temperatures || fields
      ? {
          ...one,
          label: {
            ...one.label,
            ...(temperatures && { T: temperatures[k] }),
            ...(fields && { B: fields[k] }),
          },
        }
      : one,
  );
  const unlabelled = found.filter(
    ({ role, T, B, label }) =>
      role !== 'E' && ((T ?? label?.T) === undefined || (B ?? label?.B) === undefined),
  );
  const alike = unlabelled.filter((one) =>
    unlabelled.some((other) => other !== one && other.role === one.role),
  );
  if (alike.length === 0) return found;
  const [{ role, T }] = alike;
  const [kind, example] = T === undefined ? ['temperatures', '2,4,10'] : ['fields', '0.1,1'];
  const names = distinctNames(headers);
  throw new LineError(
    line,
    `${alike.length} columns hold ${role}, and nothing gives their ${kind}; list those with the key ${kind}, as in --${kind} ${example}, or choose one column`,
    alike.map(({ column, ...axes }) => ({
      options: {
        columns: {
          [T === undefined ? 'B' : 'T']: names[axes.T ?? axes.B ?? 0],
          [role]: names[column],
        },
      },
    })),
  );
}

function isDerived({ headers }: Sheet): boolean {
  return headers.some((header) =>
    /^1 ?\/|^[^([]*(?:\^-1|\/ ?T\b|inverse)/i.test(plainLetters(header)),
  );
}

/** What the first two columns of a sheet could be, if the first rises or falls as a temperature or a field does. */
export function curveReadings(sheet: Sheet | undefined): Suggestion[] {
  const rows = (sheet && !isDerived(sheet) && attempt(() => sheet.rows())) || [];
  const [x, y] = [0, 1].map((at) =>
    rows
      .map(({ cells }) => parseNumber(cells[at]?.replace(',', '.') ?? ''))
      .filter(Number.isFinite),
  );
  if (x.length < 3 || y.every(Number.isInteger) || new Set(x).size < x.length / 4) return [];
  const isField = x.some((value) => value <= 0) || maxAbs(x) <= 16 || maxAbs(x) > 1500;
  const pairs = [
    ...(isField ? [['B', 'M']] : []),
    ...(x.every((value) => value > 0) && maxAbs(x) <= 1500
      ? ['chiT', 'chi', 'mu_eff', 'C'].map((role) => ['T', role])
      : []),
  ];
  return pairs.map(([axis, role]) => ({
    options: { columns: { [axis]: '1', [role]: '2' } },
    assumes: `the columns are ${axis} and ${role}`,
  }));
}
