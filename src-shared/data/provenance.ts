import { listed } from '../input-error.ts';
import type { Provenance } from '../contract/experiment.ts';
import type { Preview } from '../contract/reading.ts';

/** How a file was read, as it is recorded with every run on it. */
export function provenanceOf(
  name: string,
  { format, qubitOrder, outcomeEncoding, notices }: Preview,
): Provenance {
  const order = qubitOrder && `qubit 0 on the ${qubitOrder}`;
  return { name, format: [format, order, outcomeEncoding].filter(Boolean).join('; '), notices };
}

/** Adds a notice of the terms that were asked for and left out. */
export function withUnmeasured(source: Provenance, unmeasured: readonly string[]): Provenance {
  if (unmeasured.length === 0) return source;
  const notice = `The data do not measure ${listed(unmeasured, 40)}; the model leaves ${unmeasured.length === 1 ? 'it' : 'them'} out.`;
  return { ...source, notices: [...source.notices, notice] };
}
