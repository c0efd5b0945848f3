import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { estimatorNamed } from '../../estimators/index.ts';
import type { Job } from '../../numerics/workbench.ts';
import { reopen, storedBlocks } from './reopen.ts';

export const testTerms: Job<'testTerms'> = async (input, workbench) => {
  const { model, gibbs } = await reopen(input, workbench);
  const [{ sample }] = await storedBlocks(model, input);
  const terms = input.terms.map((term) => parseLocalTerm(term, gibbs.sites));
  return (
    (await estimatorNamed(input.estimator ?? 'maximum-entropy')).testTerms?.(
      gibbs,
      sample,
      input,
      terms,
    ) ?? null
  );
};
