import type { Preview } from './reading.ts';

/** How a file was read, as it is recorded with every run on it. */
export function readingNotes({ format, qubitOrder, outcomeEncoding, notices }: Preview): string[] {
  const order = qubitOrder ? `qubit 0 on the ${qubitOrder}` : null;
  return [`Read as ${[format, order, outcomeEncoding].filter(Boolean).join('; ')}.`, ...notices];
}
