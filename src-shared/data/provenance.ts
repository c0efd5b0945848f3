import { listed } from '../input-error.ts';
import type { PauliModel, Provenance, TermSet } from '../contract/experiment.ts';
import type { Preview, ReadOptions } from '../contract/reading.ts';
import { flagsText } from './option-flags.ts';

/** How a file was read, as it is recorded with every run on it. */
export function provenanceOf(
  name: string,
  { format, qubitOrder, outcomeEncoding, notices }: Preview,
  options: ReadOptions,
): Provenance {
  const order = qubitOrder && `qubit 0 on the ${qubitOrder}`;
  return {
    name,
    format: [format, order, outcomeEncoding].filter(Boolean).join('; '),
    notices,
    flags: flagsText(options) || undefined,
  };
}

/** Records the set that the terms came from, and adds a notice of those that were left out of it. */
export function withChosenTerms(
  given: Provenance,
  asked: TermSet | PauliModel | undefined,
  unmeasured: readonly string[],
): Provenance {
  const source = typeof asked === 'string' ? { ...given, terms: asked } : given;
  if (unmeasured.length === 0) return source;
  const notice = `The data do not measure ${listed(unmeasured, 40)}; the model leaves ${unmeasured.length === 1 ? 'it' : 'them'} out.`;
  return { ...source, notices: [...source.notices, notice] };
}

export function provenanceOfSet({ name, format, notices, flags }: Provenance): Provenance {
  return { name, format, notices, flags };
}
