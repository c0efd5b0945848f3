import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import { COLUMN_ROLES } from '../../../../src-shared/contract/reading.ts';
import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import { suggestRole } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import { LineError, SAMPLE_ROWS } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { isMissing } from '../text/answers.ts';
import { NumberReader } from '../text/numbers.ts';
import { plainHeader, roleNamed } from './header-names.ts';
import { distinctNames, isRowIndex } from './table.ts';
import type { Row, Table } from './table.ts';

const OPTIONAL_ROLES: ColumnRole[] = ['error', 'shots', 'raw', 'mu'];
const MAX_GROUPS_TRACKED = 50;

/** Which column of a table plays which role: as the user chose, by header, or by content. */
export class Columns {
  readonly table: Table;
  private readonly context: ReadContext;
  private readonly roles = new Map<ColumnRole, number>();
  private readonly used = new Set<number>();
  private readonly shown: Partial<Record<ColumnRole, string>> = {};
  private readonly names: string[];
  private readonly headerRoles: (ColumnRole | undefined)[];

  constructor(table: Table, context: ReadContext) {
    this.table = table;
    this.context = context;
    this.headerRoles = table.headers.map(roleNamed);
    this.names = distinctNames(table.headers);
    context.preview.format = `Table (${table.source})`;
    context.preview.columns = {
      headers: table.headers,
      roles: this.shown,
      assignable: COLUMN_ROLES.slice(0, COLUMN_ROLES.indexOf('state')),
    };
    context.offer('columns', 'where');
    context.show(
      table.headers,
      table.head.map(({ cells }) => table.headers.map((_, column) => cells[column])),
      table.head.length <= SAMPLE_ROWS ? table.head.length : null,
    );
    for (const role of COLUMN_ROLES) {
      const name = table.roles ? table.roles[role] : context.options.columns?.[role];
      if (!name) continue;
      const column = this.find(name);
      if (this.used.has(column)) throw new InputError(`--column gives ${quote(name)} two roles`);
      this.assign(role, column);
    }
  }

  /** The roles that this kind of table has a use for. */
  accept(...roles: ColumnRole[]): void {
    for (const role of roles) this.context.usedRoles.add(role);
  }

  get(role: ColumnRole): number | undefined {
    return this.roles.get(role);
  }

  /** Whether the role has no column yet, and the user has not asked to leave it unused. */
  isOpen(role: ColumnRole): boolean {
    return !this.roles.has(role) && this.context.options.columns?.[role] !== null;
  }

  /** Gives an open role to the only candidate, and asks the user where there are several. */
  choose(role: ColumnRole, candidates: readonly number[]): number | undefined {
    if (!this.isOpen(role) || candidates.length === 0) return this.get(role);
    if (candidates.length > 1) {
      const varyingFirst = candidates.toSorted(
        (a, b) => Number(this.isConstant(a)) - Number(this.isConstant(b)),
      );
      throw this.fault(
        `more than one column could be the ${role}: ${listed(varyingFirst.map((column) => quote(this.name(column))))}`,
        this.suggest(role, varyingFirst),
      );
    }
    this.assign(role, candidates[0]);
    return candidates[0];
  }

  /** Free columns whose headers name the role. */
  named(role: ColumnRole): number[] {
    return this.free((column) => this.headerRoles[column] === role);
  }

  /** Free columns whose headers name no role, and most of whose first cells pass the test. */
  holding(test: (cell: string) => boolean): number[] {
    return this.free((column) => !this.headerRoles[column] && this.mostly(column, test));
  }

  mostly(column: number, test: (cell: string) => boolean): boolean {
    const cells = this.sample(column).filter((cell) => !isMissing(cell) || cell === '--');
    return cells.length > 0 && 2 * cells.filter(test).length >= cells.length;
  }

  /** Takes the column with one of these plain headers, for a purpose that has no role. */
  claim(...plainHeaders: string[]): number | undefined {
    const [column] = this.free((at) => plainHeaders.includes(plainHeader(this.table.headers[at])));
    if (column !== undefined) this.use(column);
    return column;
  }

  use(column: number): void {
    this.used.add(column);
  }

  free(test: (column: number) => boolean = () => true): number[] {
    return [...this.table.headers.keys()].filter(
      (column) => !this.used.has(column) && test(column),
    );
  }

  sample(column: number): string[] {
    return this.table.head.map(({ cells }) => cells[column] ?? '');
  }

  isIndex(column: number): boolean {
    return column === 0 && isRowIndex(this.sample(column));
  }

  isConstant(column: number): boolean {
    return this.table.head.length > 1 && new Set(this.sample(column)).size === 1;
  }

  /** Every column with its first cell, for a message. */
  listing(): string {
    const [{ cells }] = this.table.head;
    const columns = this.names.map((name, at) => `${name} (${quote(cells[at] ?? '')}, …)`);
    return `the table has the columns ${listed(columns, 12)}`;
  }

  name(column: number): string {
    return this.names[column];
  }

  cell({ cells }: Row, role: ColumnRole): string {
    return cells[this.roles.get(role) ?? -1] ?? '';
  }

  /** Suggests each of these columns for a role. */
  suggest(role: ColumnRole, columns: readonly number[], assumes?: string): Suggestion[] {
    return columns.map((column) => suggestRole(role, this.name(column), assumes));
  }

  fault(cause: string, suggestions?: readonly Suggestion[]): LineError {
    return new LineError(this.table.line, cause, suggestions);
  }

  /** A reader for the numbers in these columns, which settles their decimal mark. */
  numbers(columns: readonly (number | undefined)[]): NumberReader {
    const { decimal, delimiter } = this.table;
    const cells = columns.flatMap((column) => (column === undefined ? [] : this.sample(column)));
    if (!decimal) this.context.offer('decimal');
    return new NumberReader(decimal ?? this.context.options.decimal, cells, delimiter === ';');
  }

  /** The rows that `--where` and `--missing` keep. `lacksEntry` looks at the cells that have no role. */
  *rows(lacksEntry?: (row: Row) => boolean): Generator<Row> {
    const { where, missing } = this.context.options;
    this.context.offer('missing');
    const column = where && this.find(where.column);
    if (column !== undefined) this.use(column);
    const others = new Set<string>();
    let kept = 0;
    for (const row of this.table.rows) {
      const cell = row.cells[column ?? 0] ?? '';
      if (!where || cell === where.equals.trim()) {
        kept++;
        if (missing && (this.lacksRole(row) || lacksEntry?.(row))) this.context.droppedRows++;
        else yield row;
      } else if (others.size < MAX_GROUPS_TRACKED) others.add(quote(cell));
    }
    if (where && others.size > 0) {
      const condition = `${quote(where.equals)} in the column ${quote(where.column)}`;
      if (kept === 0)
        throw this.fault(`no row has ${condition}, which holds ${listed([...others])}`);
      this.context.notice(`Only the ${kept} rows with ${condition} are read.`);
    }
    if (kept === 0) throw this.fault('the table has no rows of data under its header');
  }

  /** Free columns that hold something, by name. */
  unused(): string[] {
    const filled = (column: number): boolean => this.sample(column).some((cell) => cell !== '');
    return this.free((column) => filled(column) && !this.isIndex(column)).map((at) =>
      this.name(at),
    );
  }

  noticeUnused(): void {
    const names = this.unused();
    if (names.length > 0) this.context.notice(`Columns not used: ${listed(names, 10)}.`);
  }

  /** An empty error is no gap, since a value may come without one. */
  private lacksRole({ cells }: Row): boolean {
    return [...this.roles].some(([role, column]) => {
      const cell = cells[column] ?? '';
      if (cell === '') return !OPTIONAL_ROLES.includes(role);
      // Among outcomes, -- is two spins down, and 0?1 lacks one bit.
      return role === 'bits'
        ? cell.includes('?') || (isMissing(cell) && cell !== '--')
        : isMissing(cell);
    });
  }

  private assign(role: ColumnRole, column: number): void {
    this.roles.set(role, column);
    this.use(column);
    this.shown[role] = this.name(column);
  }

  private find(name: string): number {
    const { headers } = this.table;
    const wanted = name.trim();
    const found = [
      headers.indexOf(wanted),
      headers.findIndex((header) => header.toLowerCase() === wanted.toLowerCase()),
      /^\d+$/.test(wanted) ? Number(wanted) - 1 : -1,
    ].find((column) => column >= 0 && column < headers.length);
    if (found !== undefined) return found;
    throw this.fault(
      `there is no column ${quote(name)}; there are ${listed(headers.map(quote), 15)}`,
    );
  }
}
