import { median } from 'simple-statistics';
import { expect, it } from 'vitest';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { totalError } from '../../../src-shared/runs/coefficient-text.ts';
import { trueOverStated } from '../../support/cluster-errors.ts';
import { fit, pauliModel, pullsAgainst, valuesData } from '../../support/jobs.ts';
import { fitChain } from '../../support/reference-checks.ts';
import { distance, referenceCases } from '../../support/reference.ts';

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

// These lattices had no part in setting the estimate's constants.
it('on lattices, it covers the truth and is at most 5 times too wide in the median', async () => {
  const widths = [];
  for (const { name, qubits, beta, terms, values, mu } of referenceCases('lattices')) {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values),
      engine: { name: 'windows', accuracy: 1e-2 },
    });
    const worstPull = maxAbs(pullsAgainst(run, mu));
    widths.push(maxAbs(run.terms.map(totalError)) / distance(run.mu, mu));
    console.info(name, beta, run.engine.detail, { worstPull, width: widths.at(-1) });
    expect.soft(worstPull, name).toBeLessThan(1);
  }
  expect(median(widths)).toBeLessThanOrEqual(5);
});
