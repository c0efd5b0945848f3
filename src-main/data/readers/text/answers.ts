// Cells that stand for a bit in words, or for no entry at all.

const YES = /^(?:y|yes|yea|aye|t|true)$/i;
const NO = /^(?:n|no|nay|f|false)$/i;
const MISSING = /^(?:|\?|na|n\/a|#n\/a|<na>|nan|null|none|missing|absent|abstain|--)$/i;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function isAnswer(cell: string): boolean {
  return YES.test(cell) || NO.test(cell);
}

/** The bit that an answer stands for: 1 for yes and 0 for no. Any other cell is returned as it is. */
export function answerAsBit(cell: string): string {
  if (YES.test(cell)) return '1';
  return NO.test(cell) ? '0' : cell;
}

/** Whether these cells are answers. A "no" must be among them, since y alone is a Pauli letter. */
export function areAnswers(cells: readonly string[]): boolean {
  const given = cells.filter((cell) => !isMissing(cell));
  return given.some((cell) => NO.test(cell)) && 2 * given.filter(isAnswer).length > given.length;
}
