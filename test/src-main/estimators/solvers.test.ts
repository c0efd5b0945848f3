import fc from 'fast-check';
import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm, normBound, termKey } from '../../../src-shared/physics/pauli.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { systemArbitrary } from '../../support/arbitraries.ts';
import { fit, job, pauliModel, setupFor, simulate, valuesData } from '../../support/jobs.ts';
import { distance } from '../../support/reference.ts';

const local = familyModel('local1d', 4, 1);
const trueMu = ({ terms }) => terms.map(({ mu }) => mu);

/** Distinct terms, none with an identity, and their μ. */
const modelArbitrary = (qubits, shrink = 1) =>
  systemArbitrary(qubits)
    .filter(
      ({ system }) =>
        system.offsets.every((own) => own === 0) &&
        new Set(system.terms.map(termKey)).size === system.terms.length,
    )
    .map(({ system, theta }) =>
      pauliModel(
        system.qubits,
        system.terms.map(formatTerm),
        theta.map((own) => own * shrink),
      ),
    );

describe('auto and newton', () => {
  it.each(['auto', 'newton'])('%s reaches the targets of any random model', async (name) => {
    const property = fc.asyncProperty(modelArbitrary(6), async (model) => {
      const found = await fit({ model, solver: { name } });
      expect(['converged', 'boundary']).toContain(found.status);
      expect(found.residual).toBeLessThanOrEqual(1e-9);
    });
    await fc.assert(property, { seed: 21, numRuns: 120 });
  });

  it.each([
    ['xyz', 9, { shape: 'grid' }, 1],
    ['xyz', 9, { shape: 'grid' }, 8],
    ['2-local', 6, { shape: 'all-pairs' }, 1],
    ['heisenberg', 8, { shape: 'ladder' }, 6],
    ['transversal1d', 7, undefined, 3],
  ])('auto learns %s on %i qubits, %o, at β = %i', async (family, qubits, lattice, beta) => {
    const model = familyModel(family, qubits, 2, lattice);
    const found = await fit({ model, beta, solver: { tolerance: 1e-11 } });
    expect(found.status).toBe('converged');
    expect(distance(found.mu, trueMu(model))).toBeLessThan(1e-6);
  });

  it('needs a handful of exact evaluations when warm, and counts the cheap ones apart', async () => {
    const found = await fit({ model: familyModel('local1d', 10, 4), solver: { tolerance: 1e-8 } });
    expect(found.evaluations).toBeLessThanOrEqual(4);
    expect(found.cheapEvaluations).toBeGreaterThan(0);
  });

  it('holds fixed terms, and counts them in the entropy and energy', async () => {
    const model = {
      ...local,
      terms: local.terms.map((term, j) => ({ ...term, fixed: j % 3 === 0 })),
    };
    const [found, whole] = [
      await fit({ model, beta: 2 }),
      await simulate({ model: local, beta: 2 }),
    ];
    expect(distance(found.mu, trueMu(local))).toBeLessThan(1e-8);
    expect(
      distance(
        found.terms.map(({ fitted }) => fitted),
        whole.terms.map(({ value }) => value),
      ),
    ).toBeLessThan(1e-8);
    expect(found.entropy).toBeCloseTo(whole.entropy, 7);
    expect(found.energy).toBeCloseTo((whole.entropy - whole.logZ) / 2, 7);
  });
});

describe('stopping', () => {
  it('stops at the iteration limit', async () => {
    const found = await fit({ model: local, solver: { name: 'qis', maxIterations: 7 } });
    expect([found.status, found.iterations, found.evaluations, found.history.length]).toEqual([
      'iteration-limit',
      7,
      8,
      8,
    ]);
  });

  it.each([1e5, 1e300])(
    'calls a step of %d diverged, and keeps finite numbers',
    async (stepSize) => {
      const found = await fit({ model: local, solver: { name: 'gd', stepSize } });
      expect(found.status).toBe('diverged');
      expect([...found.mu, found.entropy, found.residual].every(Number.isFinite)).toBe(true);
    },
  );

  it.each(['auto', 'newton'])('%s stalls on a tolerance below rounding', async (name) => {
    const found = await fit({ model: local, solver: { name, tolerance: 1e-25 } });
    expect(found.status).toBe('stalled');
    expect(found.residual).toBeLessThan(1e-14);
  });

  it('goes on from a start exactly where the earlier run would have', async () => {
    const run = (solver) => fit({ model: local, solver: { name: 'qis', ...solver } });
    const second = await run({ maxIterations: 10, start: (await run({ maxIterations: 10 })).mu });
    expect(distance(second.mu, (await run({ maxIterations: 20 })).mu)).toBeLessThan(1e-14);
  });

  it.each([
    ['am-qis', { history: 1 }],
    ['am-qis', { rcond: 0.5 }],
    ['am-qis', { stepSize: 3 }],
    ['lbfgs-gd', { history: 1 }],
    ['lbfgs-gd', { stepSize: 3 }],
    ['gd', { stepSize: 3 }],
  ])('%s heeds %o', async (name, option) => {
    const run = (own) => fit({ model: local, solver: { name, maxIterations: 6, ...own } });
    expect(distance((await run(option)).mu, (await run({})).mu)).toBeGreaterThan(1e-6);
  });
});

describe('general operators', () => {
  const diagonal = (entries) => ({
    re: entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0))),
  });
  const normalised = (weights) => weights.map((own) => own / weights.reduce((a, b) => a + b));
  const operators = (matrices, prior) => ({
    kind: 'operators',
    operators: matrices.map((own, j) => ({ name: `F${j}`, ...own })),
    prior,
  });

  it('QIS on diagonal operators is classical iterative scaling, step for step', async () => {
    const random = new RandomState(8);
    const draw = (size) => Array.from({ length: 7 }, () => size * random.uniform());
    const features = [draw(0.3), draw(0.3), draw(0.3)];
    const [prior, truth] = [normalised(draw(1)), normalised(draw(1))];
    const mean = (feature, p) => feature.reduce((sum, value, x) => sum + value * p[x], 0);
    const model = operators(features.map(diagonal), diagonal(prior));
    let p = prior;
    for (let step = 1; step <= 12; step++) {
      const ratios = features.map((feature) => mean(feature, truth) / mean(feature, p));
      p = normalised(
        p.map((own, x) =>
          features.reduce((product, feature, j) => product * ratios[j] ** feature[x], own),
        ),
      );
      const found = await fit({
        model,
        data: { kind: 'state', ...diagonal(truth) },
        solver: { name: 'qis', maxIterations: step },
      });
      const { matrix } = (await job('state', { setup: found.setup, mu: found.mu })).output;
      expect(
        distance(
          matrix.re.map((row, x) => row[x]),
          p,
        ),
      ).toBeLessThan(1e-14);
    }
  });

  it.each(['auto', 'qis', 'gd', 'am-qis', 'lbfgs-gd'])(
    '%s takes spin-1 operators, shifted and scaled with a notice',
    async (name) => {
      const r = Math.SQRT1_2;
      const matrices = [
        diagonal([1, 0, -1]),
        {
          re: [
            [0, r, 0],
            [r, 0, r],
            [0, r, 0],
          ],
        },
      ];
      const model = operators(matrices.map((own, j) => ({ ...own, mu: [0.4, -0.3][j] })));
      const found = await fit({ model, solver: { name } });
      expect(distance(found.mu, [0.4, -0.3])).toBeLessThan(1e-7);
      // A field of size 0.5 on a spin 1.
      expect(found.logZ).toBeCloseTo(Math.log(1 + 2 * Math.cosh(0.5)), 7);
      expect(found.warnings).toEqual([
        expect.stringMatching(/shift 2 operators to be positive, and scale all/),
      ]);
    },
  );

  it.each(['auto', 'qis', 'am-qis'])('%s fits a POVM, which is complete already', async (name) => {
    const model = operators(
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map(diagonal),
    );
    const found = await fit({
      model,
      data: valuesData(['F0', 'F1', 'F2'], [0.2, 0.3, 0.5]),
      solver: { name, complete: true },
    });
    expect(found.status).toBe('converged');
    expect(found.entropy).toBeCloseTo(
      -[0.2, 0.3, 0.5].reduce((sum, p) => sum + p * Math.log(p), 0),
      8,
    );
    expect(found.inseparable).toEqual([['F0', 'F1', 'F2']]);
  });

  it('tells operators apart under a large multiple of the identity', async () => {
    const model = operators([diagonal([1e6 + 1, 1e6, 1e6]), diagonal([1e6, 1e6 + 1, 1e6])]);
    const found = await fit({
      model,
      data: valuesData(['F0', 'F1'], [1e6 + 0.2, 1e6 + 0.3]),
      solver: { tolerance: 1e-14 },
    });
    expect([found.status, found.inseparable]).toEqual(['converged', []]);
    expect(distance(found.mu, [Math.log(0.5 / 0.2), Math.log(0.5 / 0.3)])).toBeLessThan(1e-6);
  });

  it.each([
    [
      operators([
        {
          re: [
            [0, 1],
            [0, 0],
          ],
        },
      ]),
      'is not Hermitian',
    ],
    [operators([diagonal([1, 0]), diagonal([1, 0, 0])]), 'must be a 2 × 2 matrix'],
    [operators([diagonal([0, 0])]), 'is zero'],
    [operators([diagonal([1, 0])], diagonal([1, 0])), 'must have full rank'],
    [operators([diagonal([1, 0])], diagonal([1, 1])), 'has trace 2'],
  ])('refuses bad operators %#', async (model, cause) => {
    await expect(fit({ model, data: { kind: 'state', ...diagonal([0.5, 0.5]) } })).rejects.toThrow(
      cause,
    );
  });
});

describe('convergence theory', () => {
  const analyze = async (model, solver) =>
    (await job('analyze', { setup: setupFor({ model, solver }), mu: trueMu(model) })).output;
  const least = (rows) =>
    new EigenvalueDecomposition(rows, { assumeSymmetric: true }).realEigenvalues[0];

  it('has 0 ⪯ L ⪯ P', async () => {
    const property = fc.asyncProperty(modelArbitrary(4), fc.boolean(), async (model, complete) => {
      const { hessian, probabilities, margin } = await analyze(model, { complete });
      expect(least(hessian)).toBeGreaterThan(-1e-9);
      expect(margin).toBeCloseTo(
        least(hessian.map((row, i) => row.map((own, j) => (i === j ? probabilities[i] : 0) - own))),
        12,
      );
      expect(margin).toBeGreaterThan(-1e-9);
    });
    await fc.assert(property, { seed: 22, numRuns: 60 });
  });

  it.each(['qis', 'gd'])(
    "%s's Jacobian equals finite differences of the real update",
    async (name) => {
      const property = fc.asyncProperty(modelArbitrary(3, 0.2), fc.nat(), async (model, pick) => {
        const { hessian, probabilities, stepSize } = await analyze(model);
        const m = model.terms.length;
        const k = pick % m;
        const step = async (shift) =>
          (
            await fit({
              model,
              solver: {
                name,
                maxIterations: 1,
                tolerance: 1e-30,
                start: trueMu(model).with(k, model.terms[k].mu + shift),
              },
            })
          ).mu;
        const [ahead, behind] = [await step(1e-4), await step(-1e-4)];
        // λ_j is μ_j times N_j, up to a common factor.
        const norms = model.terms.map(({ term }) => normBound(parseTerm(term)));
        const found = ahead.map((own, j) => ((own - behind[j]) / 2e-4) * (norms[j] / norms[k]));
        const wanted = hessian.map(
          (row, j) =>
            (j === k ? 1 : 0) - row[k] * (name === 'qis' ? 1 / probabilities[j] : stepSize),
        );
        expect(distance(found, wanted)).toBeLessThan(1e-6);
      });
      await fc.assert(property, { seed: 23, numRuns: 30 });
    },
  );

  it('finds the step size with the least radius', async () => {
    const { bestStepSize, bestGdRadius } = await analyze(local);
    const radius = async (factor) =>
      (await analyze(local, { name: 'gd', stepSize: factor * bestStepSize })).gdRadius;
    expect(await radius(1)).toBeCloseTo(bestGdRadius, 10);
    expect(Math.min(await radius(0.95), await radius(1.05))).toBeGreaterThan(bestGdRadius);
  });
});
