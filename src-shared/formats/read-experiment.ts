import JSON5 from 'json5';
import { EXPERIMENT_VERSION, experimentSchema } from '../contract/experiment.ts';
import type { FileContent } from '../contract/reading.ts';
import { parseWith } from '../contract/validate.ts';
import { InputError, messageOf } from '../input-error.ts';
import { LineError, SAMPLE_ROWS } from './read-context.ts';
import type { ReadContext } from './read-context.ts';

/** Reads an experiment document from its text as saved, so that names keep every character. */
export function readExperiment(text: string, context: ReadContext): FileContent {
  context.preview.format = 'Gibbs Lab experiment';
  const document = parseJson(text);
  const version = (document as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > EXPERIMENT_VERSION) {
    throw new InputError(
      `this experiment is of version ${version}, from a newer Gibbs Lab; this one reads version ${EXPERIMENT_VERSION}, so update it to open the file`,
    );
  }
  const experiment = parseWith(experimentSchema, document);
  const { model } = experiment;
  const rows =
    model.kind === 'pauli'
      ? model.terms.slice(0, SAMPLE_ROWS).map(({ term, mu }) => [term, mu])
      : model.operators.map(({ name, mu }) => [name, mu]);
  context.show(['term', 'mu'], rows);
  return { kind: 'experiment', experiment };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // JSON5 is far slower, but forgives what hand editing leaves, and names the line of a fault.
    try {
      return JSON5.parse(text);
    } catch (error) {
      const cause = messageOf(error).replace(/^JSON5: | at \d+:\d+$/g, '');
      throw new LineError((error as { lineNumber: number }).lineNumber, `not valid JSON: ${cause}`);
    }
  }
}
