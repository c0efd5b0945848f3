import { summarizeData } from './data-summary.ts';
import type { Data } from '../contract/data.ts';
import { setupOf } from '../runs/experiment.ts';
import { readFile } from './read-file.ts';
import type { FileReport, Jobs } from '../contract/jobs.ts';

/** Reads a file into the form that the lab stores. */
export function reportFile(
  { name, bytes, options }: Jobs['read']['input'],
  onProgress?: (fraction: number) => void,
): FileReport {
  const reading = readFile(name, bytes, options, onProgress);
  if (!reading.ok) return reading;
  const { content, preview } = reading;
  const setup = content.kind === 'experiment' ? setupOf(content.experiment) : null;
  const data: Data | null =
    content.kind === 'experiment'
      ? content.experiment.data
      : 'data' in content
        ? content.data
        : null;
  return {
    ok: true,
    preview,
    data: data && { json: JSON.stringify(data), summary: summarizeData(data) },
    model: setup?.model ?? ('model' in content ? content.model : null),
    setup,
  };
}
