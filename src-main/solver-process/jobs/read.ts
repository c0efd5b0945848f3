import { reportFile } from '../../../src-shared/formats/file-report.ts';
import type { Job } from './job.ts';

export const read: Job<'read'> = async (input, { reporter }) => {
  reporter.begin(`Reading ${input.name}`);
  return reportFile(input, (fraction) => reporter.advance(fraction));
};
