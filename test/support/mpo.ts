import { expect } from 'vitest';
import { maxAbs } from '../../src-shared/algebra/vector.ts';
import { fit, pullsAgainst, simulate, valuesData } from './jobs.ts';

/** From the model's exact values, within the errors that the engine states. */
export async function expectLearnedOnMpo(model, beta) {
  const { terms } = await simulate({ model, beta });
  const run = await fit({
    model,
    beta,
    engine: { name: 'mpo', accuracy: 0.01 },
    data: valuesData(
      terms.map(({ term }) => term),
      terms.map(({ value }) => value),
    ),
  });
  expect(run.status).toBe('converged');
  expect(
    maxAbs(
      pullsAgainst(
        run,
        model.terms.map(({ mu }) => mu),
      ),
    ),
  ).toBeLessThan(1);
}
