import type { Advice } from './contract/reading.ts';

/** A fault in what the user gave us. Hosts show its message alone, never a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Files could not be read. The advice lists the options that do read them. */
export class RefusedFileError extends InputError {
  readonly advice: Advice[];

  constructor({ problem, advice }: { problem: string; advice: Advice[] }) {
    super(problem);
    this.advice = advice;
  }
}

/** No engine, or not the one asked for, takes a model this large. */
export class QubitLimitError extends InputError {
  readonly qubits: number;

  constructor(message: string, qubits: number) {
    super(`too many qubits: ${message}`);
    this.qubits = qubits;
  }
}

/** Runs `read`, and puts `place` (such as "data.csv, line 3") before any input error it throws. */
export function withPlace<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${place}: ${error.message}`);
    throw error;
  }
}

/** The result of `find`, or undefined if it refuses its input. */
export function attempt<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A user's text in quotes, cut short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

/** The first few names, and how many more there are. */
export function listed(names: readonly string[], most = 8): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + rest;
}
