import { expect, it } from 'vitest';
import {
  checkGibbsCase,
  checkPaperRun,
  fitChain,
  paperRuns,
} from '../../support/reference-checks.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const chains = referenceCases('chains');
const longRuns = paperRuns(referenceCases('paper')).filter(
  ([, { qubits }, { iterations }]) => iterations >= 500 && qubits > 6,
);

it.each(referenceCases('gibbs').filter(({ qubits }) => qubits > 10))('$name', checkGibbsCase);

it.each(longRuns)('%s', (_, own, run) => checkPaperRun(own, run));

it('windows learn the 1,000-qubit chain', async () => {
  const found = await fitChain(chains.at(-1));
  expect(found.status).toBe('converged');
  expect(distance(found.mu, chains.at(-1).mu)).toBeLessThan(1e-6);
});

it.each(chains.slice(0, 2))('sampled learns $name, and knows its error', async (own) => {
  const { status, mu, terms } = await fitChain(own, { name: 'sampled' });
  expect(status).toBe('converged');
  expect(distance(mu, own.mu)).toBeLessThan(5e-2);
  const ratio =
    Math.hypot(...terms.map(({ engineError }) => engineError)) /
    Math.hypot(...mu.map((x, j) => x - own.mu[j]));
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(2);
});
