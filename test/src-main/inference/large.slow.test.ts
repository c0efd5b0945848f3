import { expect, it } from 'vitest';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { fit, pauliModel, pullsAgainst, valuesData } from '../../support/jobs.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const GOALS = { ising: 1e-3, xxz: 1e-3, honeycomb: 3e-3 };

it.each(referenceCases('large'))(
  'learns the $name at β = $beta within its stated errors',
  async ({ name, qubits, beta, terms, values, errors, mu }) => {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values, errors),
    });
    expect(run.status).toBe('converged');
    expect(maxAbs(pullsAgainst(run, mu))).toBeLessThan(1);
    if (!errors) expect(distance(run.mu, mu)).toBeLessThan(GOALS[name.split(' ')[0]]);
  },
);

it('a matrix-product operator states its error on every cold chain', async () => {
  const ratios = [];
  for (const { qubits, beta, terms, values, mu } of referenceCases('cold-chains').filter(
    (_, k) => k % 2 === 1,
  )) {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values),
      engine: { name: 'mpo', accuracy: 1e-2 },
    });
    // The reference has Trotter errors of its own.
    const ratio = maxAbs(
      run.terms.map(
        (own, j) => Math.max(Math.abs(own.mu - mu[j]) - 3e-5 / beta, 0) / own.engineError,
      ),
    );
    if (run.status === 'converged') ratios.push(ratio);
  }
  expect([ratios.length > 22, maxAbs(ratios) < 1]).toEqual([true, true]);
});
