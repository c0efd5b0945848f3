import { expect, it } from 'vitest';
import { trueOverStated } from '../../support/cluster-errors.ts';
import { referenceCases } from '../../support/reference.ts';

it.each(referenceCases('cold-chains').slice(0, 10))(
  'the cluster expansion states its error, or gives up, on $name at β = $beta',
  async (chain) => {
    const { status, ratios } = await trueOverStated(chain, 7);
    expect(status).toBe(ratios.length > 0 ? 'converged' : 'stalled');
    for (const ratio of ratios) expect(ratio).toBeLessThan(1);
  },
);
