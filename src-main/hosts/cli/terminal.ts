import stringWidth from 'string-width';

let progressShown = false;

/** Users' text may hold control codes, which a terminal would obey. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** A line of the answer, on standard output. */
export function print(text = ''): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

/** The answer: `value` with --json, or else what `describe` prints. */
export function answer(json: boolean | undefined, value: unknown, describe: () => void): void {
  clearProgress();
  if (json) process.stdout.write(`${JSON.stringify(value)}\n`);
  else describe();
}

/** A remark, on standard error. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

/** One line that overwrites itself, and only on a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  progressShown = true;
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}

export interface Column<Row> {
  header: string;
  /** Null leaves the cell blank; a column that is all blank is left out. */
  cell(row: Row): string | number | null | undefined;
  left?: boolean;
}

export function printTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): void {
  print(tableText(rows, columns));
}

export function tableText<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const filled = columns.flatMap(({ header, cell, left }) => {
    const cells = rows.map((row) => printable(String(cell(row) ?? '')).replaceAll('\n', ' '));
    if (cells.every((text) => text === '')) return [];
    const texts = [header, ...cells];
    const widths = texts.map((text) => stringWidth(text));
    const width = widths.reduce((most, own) => Math.max(most, own));
    return [
      texts.map((text, k) =>
        left ? text + ' '.repeat(width - widths[k]) : ' '.repeat(width - widths[k]) + text,
      ),
    ];
  });
  return (filled[0] ?? [])
    .map((_, k) =>
      filled
        .map((column) => column[k])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** Calls back on every Ctrl-C or request to end: the launcher may pass on a copy of one. */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, listener);
}
