import { closest, distance } from 'fastest-levenshtein';
import { InputError, listed } from '../input-error.ts';

/** A mistake in a formula, at this offset in the formula's own text. */
export class FormulaError extends InputError {
  readonly offset: number;

  constructor(offset: number, message: string) {
    super(message);
    this.offset = offset;
  }
}

/** A mistake in a model file. Lines and columns count from 1. */
export class ModelError extends InputError {
  readonly line: number;
  readonly column: number;

  constructor(text: string, offset: number, message: string) {
    const lines = text.slice(0, offset).split('\n');
    const column = lines[lines.length - 1].length + 1;
    super(`line ${lines.length}, column ${column}: ${message}`);
    this.line = lines.length;
    this.column = column;
  }
}

/** The known name that was most likely meant, if any is close to the one that was typed. */
export function likelyName(typed: string, known: readonly string[]): string | undefined {
  if (known.length === 0 || typed.length > 60) return undefined;
  const lowered = known.map((name) => name.toLowerCase());
  const best = closest(typed.toLowerCase(), lowered);
  const isClose = distance(typed.toLowerCase(), best) <= Math.min(2, (typed.length + 1) / 3);
  return isClose ? known[lowered.indexOf(best)] : undefined;
}

/** The end of a message about an unknown name: the likely one, or else the whole choice. */
export function choiceHint(typed: string, known: readonly string[]): string {
  const likely = likelyName(typed, known);
  return likely ? `did you mean ${likely}?` : `the choices are ${listed(known, 30)}`;
}

/** The model has no meaning at these values of its parameters, as where a temperature is negative. A fit steps back from them. */
export class DomainError extends InputError {}
