import { summarizeData } from '../../../src-shared/contract/data-summary.ts';
import type { Data } from '../../../src-shared/contract/data.ts';
import { setupOf } from '../../../src-shared/contract/experiment.ts';
import { readFile } from '../../../src-shared/formats/read-file.ts';
import type { Job } from './index.ts';

export const read: Job<'read'> = async ({ name, bytes, options }, { reporter }) => {
  reporter.begin(`Reading ${name}`);
  const reading = readFile(name, bytes, options, (fraction) => reporter.advance(fraction));
  if (!reading.ok) return reading;
  const { content, preview } = reading;
  const setup = content.kind === 'experiment' ? setupOf(content.experiment) : null;
  const data: Data | null = content.kind === 'experiment' ? content.experiment.data : 'data' in content ? content.data : null;
  return {
    ok: true,
    preview,
    data: data && { json: JSON.stringify(data), summary: summarizeData(data) },
    model: setup?.model ?? ('model' in content ? content.model : null),
    setup,
  };
};
