import JSON5 from 'json5';
import { ARCHIVE_FORMAT } from '../../../src-shared/contract/archive.ts';
import { EXPERIMENT_VERSION, experimentSchema } from '../../../src-shared/contract/experiment.ts';
import type { FileContent } from '../../../src-shared/contract/reading.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { InputError, messageOf } from '../../../src-shared/input-error.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import { LineError, SAMPLE_ROWS } from './read-context.ts';
import type { ReadContext } from './read-context.ts';

/** Reads an experiment document from its text as saved, so that names keep every character. */
export function readExperiment(text: string, context: ReadContext): FileContent {
  context.preview.format = 'Gibbs Lab experiment';
  const document = soleExperiment(parseJson(text));
  const version = (document as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > EXPERIMENT_VERSION) {
    throw new InputError(
      `this experiment is of version ${version}, from a newer Gibbs Lab; this one reads version ${EXPERIMENT_VERSION}, so update it to open the file`,
    );
  }
  const experiment = parseWith(experimentSchema, document);
  const { model } = experiment;
  const rows = modelEntries(model)
    .slice(0, SAMPLE_ROWS)
    .map(({ term, mu }) => [term, mu]);
  context.show(['term', 'mu'], rows, modelEntries(model).length);
  return { kind: 'experiment', experiment };
}

/** A file of exported runs that holds just one stands for that run's experiment. */
function soleExperiment(document: unknown): unknown {
  const { format, runs } = (document ?? {}) as { format?: unknown; runs?: unknown };
  if (format !== ARCHIVE_FORMAT) return document;
  if (Array.isArray(runs) && runs.length === 1) return runs[0]?.experiment;
  throw new InputError(
    'this file holds several exported runs; import it, and repeat the one you want',
  );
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
