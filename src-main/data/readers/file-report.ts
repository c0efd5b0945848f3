import { summarizeData } from '../../../src-shared/data/summary.ts';
import type { Data } from '../../../src-shared/contract/data.ts';
import { setupOf } from '../../../src-shared/runs/experiment.ts';
import { readFiles } from './read-file.ts';
import type { FileReport, Jobs } from '../../../src-shared/contract/jobs.ts';

/** Reads files into the form that the lab stores. */
export async function reportFiles(
  { summaryOnly, ...request }: Jobs['read']['input'],
  onProgress?: (fraction: number) => void,
): Promise<FileReport> {
  const reading = await readFiles(request, onProgress);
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
    data: data && { json: summaryOnly ? '' : JSON.stringify(data), summary: summarizeData(data) },
    model: setup?.model ?? ('model' in content ? content.model : null),
    setup,
    ...(content.kind === 'ket' && { ket: content }),
  };
}
