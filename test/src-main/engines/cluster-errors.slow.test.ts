import { expect, it } from 'vitest';
import { trueOverStated } from '../../support/cluster-errors.ts';
import { fitChain } from '../../support/reference-checks.ts';
import { referenceCases } from '../../support/reference.ts';

it('the cluster expansion states its error on chains from β = 1 to 6', async () => {
  const worst = [];
  for (const chain of referenceCases('cold-chains')) {
    const { status, ratios } = await trueOverStated(chain, 9);
    if (ratios.length === 0) expect(status).toBe('stalled');
    else worst.push(Math.max(...ratios));
  }
  worst.sort((a, b) => a - b);
  console.info(
    `${worst.length} chains state an error. True over stated: median ${worst[worst.length >> 1]}, largest ${worst.slice(-3)}`,
  );
  expect(worst.length).toBeGreaterThanOrEqual(50);
  expect(worst.filter((ratio) => ratio <= 1).length / worst.length).toBeGreaterThanOrEqual(0.95);
  expect(worst.at(-1)).toBeLessThan(1.5);
});

it.each(referenceCases('large').slice(0, 1))(
  'and on the critical $name at β = $beta',
  async (chain) => {
    const { terms } = await fitChain({ ...chain, qubits: 50 });
    const ratio = Math.max(
      ...terms.map(({ mu, engineError }, j) => Math.abs(mu - chain.mu[j]) / engineError),
    );
    expect(ratio).toBeGreaterThan(0.03);
    expect(ratio).toBeLessThan(1);
  },
);
