import type { ColumnRole, ReadOptions } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';

/** Options that might read a file. The user hears of them only after they have been tried. */
export interface Suggestion {
  options: ReadOptions;
  /** What must be true of the file for these options to be right. It follows "if" in a message. */
  assumes?: string;
}

/**
 * A refusal that options might settle. Its message gives the cause and names no flag. The
 * suggestions are in order of plausibility.
 */
export class Question extends InputError {
  readonly suggestions: readonly Suggestion[];

  constructor(cause: string, suggestions: readonly Suggestion[] = []) {
    super(cause);
    this.suggestions = suggestions;
  }
}

export function suggestionsOf(error: unknown): readonly Suggestion[] {
  return error instanceof Question ? error.suggestions : [];
}

/** Suggests a column or part for a role. A null name leaves the role unused. */
export function suggestRole(role: ColumnRole, name: string | null, assumes?: string): Suggestion {
  return { options: { columns: { [role]: name } }, assumes };
}

/** Suggests reading each of these parts alone. Paths start at the part that is being read now. */
export function suggestParts(paths: readonly string[], { part }: ReadOptions): Suggestion[] {
  return paths.map((path) => ({ options: { part: part ? `${part}.${path}` : path } }));
}
