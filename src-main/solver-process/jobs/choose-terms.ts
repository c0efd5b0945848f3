import { chooseTerms as choose } from '../../../src-shared/statistics/choose-terms.ts';
import type { Job } from './job.ts';

export const chooseTerms: Job<'chooseTerms'> = async (input) => choose(input);
