import { chooseTerms as choose } from '../../../src-shared/statistics/choose-terms.ts';
import type { Job } from './index.ts';

export const chooseTerms: Job<'chooseTerms'> = async (input) => choose(input);
