import { describe, expect, it } from 'vitest';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { fit, job, pauliModel, simulate } from '../../support/jobs.ts';
import {
  checkGibbsCase,
  checkPaperRun,
  checkRadii,
  fitChain,
  paperRuns,
} from '../../support/reference-checks.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const paper = referenceCases('paper');

describe('gibbs.json', () => {
  it.each(referenceCases('gibbs').filter(({ qubits }) => qubits <= 10))('$name', checkGibbsCase);
});

describe('paper.json', () => {
  const quick = paperRuns(paper).filter(
    ([, { qubits }, { iterations }]) => iterations < 500 || qubits === 6,
  );
  it.each(quick)('%s', (_, own, run) => checkPaperRun(own, run));
  it.each(paper)('radii of $family $qubits', checkRadii);

  it.each(['qis', 'gd'])('the late ratio of losses under %s approaches r²', async (name) => {
    const { family, qubits, seed, qisRadius, gdRadius } = paper[0];
    const { history } = await fit({
      model: familyModel(family, qubits, seed),
      solver: { name, lossTolerance: 1e-11 },
    });
    const miss = (k) =>
      Math.abs(
        (history[k + 50].loss / history[k].loss) ** (1 / 50) -
          (name === 'qis' ? qisRadius : gdRadius) ** 2,
      );
    expect(miss(history.length - 51)).toBeLessThan(1e-3);
    expect(miss(history.length - 51)).toBeLessThan(miss(0) / 5);
  });
});

describe('general.json', () => {
  const [{ F, sigma0, rho0, lambda, state }] = referenceCases('general');
  const model = {
    kind: 'operators',
    operators: F.map((own, j) => ({ name: `F${j + 1}`, ...own })),
    prior: sigma0,
  };
  const solvers = ['auto', 'newton', 'qis', 'gd', 'am-qis', 'lbfgs-gd'];

  it.each(
    solvers.flatMap((name) => [
      [name, false],
      [name, true],
    ]),
  )('%s, complete %s', async (name, complete) => {
    const found = await fit({
      model,
      data: { kind: 'state', ...rho0 },
      solver: { name, complete },
    });
    expect(found.status).toBe('converged');
    expect(
      distance(
        found.mu.map((mu) => -mu),
        lambda,
      ),
    ).toBeLessThan(1e-6);
    const { matrix } = (await job('state', { setup: found.setup, mu: found.mu })).output;
    expect(distance([matrix.re, matrix.im].flat(2), [state.re, state.im].flat(2))).toBeLessThan(
      1e-8,
    );
  });
});

describe('chains.json', () => {
  it.each(referenceCases('chains').filter(({ qubits }) => qubits <= 100))(
    'windows learn $name',
    async (own) => {
      const found = await fitChain(own);
      expect([found.status, found.engine.name, found.warnings]).toEqual([
        'converged',
        'windows',
        [],
      ]);
      expect(distance(found.mu, own.mu)).toBeLessThan(1e-6);
      for (const [j, { mu, engineError }] of found.terms.entries())
        expect(Math.abs(mu - own.mu[j])).toBeLessThan(engineError);

      const forward = await simulate({
        beta: own.beta,
        model: pauliModel(own.qubits, own.terms, own.mu),
      });
      expect(
        distance(
          forward.terms.map(({ value }) => value),
          own.values,
        ),
      ).toBeLessThan(1e-8);
      expect(forward.logZ).toBeCloseTo(own.logZ, 8);
    },
  );
});

it('typicality draws no more vectors than its goal needs', async () => {
  const { engine } = await fitChain(referenceCases('chains')[0], { name: 'sampled' });
  expect(parseInt(engine.detail)).toBeLessThanOrEqual(32);
});
