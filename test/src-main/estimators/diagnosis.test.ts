import { describe, expect, it } from 'vitest';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import {
  fit,
  fitValues,
  job,
  pauliModel,
  setupFor,
  simulate,
  valuesData,
} from '../../support/jobs.ts';
import { distance } from '../../support/reference.ts';

const unbounded = ({ terms }) => terms.filter((own) => own.unbounded).map(({ term }) => term);

async function expectValidWitness({ witness, setup }) {
  const model = pauliModel(
    setup.model.qubits,
    witness.terms.map(({ term }) => term),
  );
  const { energies } = (
    await job('state', {
      setup: setupFor({ model }),
      mu: witness.terms.map(({ weight }) => weight),
    })
  ).output;
  expect(witness.upperBound).toBeGreaterThan(energies.at(-1) - 1e-9);
  expect(witness.measuredMean).toBeGreaterThan(witness.upperBound);
}

describe('data that no state gives', () => {
  it.each([
    [1, { Z0: 1.01 }],
    [1, { X0: 0.8, Z0: -0.8 }],
    [2, { 'X0 X1': 0.9, 'Y0 Y1': 0.9, 'Z0 Z1': 0.9 }],
    [3, { X0: 0.6, Y0: 0.80001, Z1: 0.1, 'Z1 X2': 0.2 }],
    [3, { 'Z0 Z1': -0.5, 'Z1 Z2': -0.5, 'Z0 Z2': -0.5 }],
    [2, { X0: 0.2, X1: 0.2, 'X0 + X1': 0.5 }],
  ])('end infeasible with a true witness: %i qubits, %o', async (qubits, table) => {
    const found = await fitValues(qubits, table);
    expect(found.status).toBe('infeasible');
    expect(found.iterations).toBeLessThan(80);
    await expectValidWitness(found);
  });

  it('are fitted to the nearest state when they carry errors', async () => {
    const found = await fitValues(1, { X0: 0.66, Y0: 0, Z0: 0.88 }, 0.02);
    // The nearest Bloch vector is 0.1 = 5σ away.
    expect(found.status).toBe('regularized');
    expect(found.regularization.chiSquared).toBeGreaterThan(25.9);
    expect(found.regularization.chiSquared).toBeLessThan(26.02);
    expect(found.terms[0].fitted / found.terms[2].fitted).toBeCloseTo(0.75, 6);
    expect(found.warnings.join()).toContain('systematic error');
  });

  it('stay infeasible when a penalty is forbidden', async () => {
    expect((await fitValues(1, { Z0: 1.01 }, 0.02, { solver: { penalty: 0 } })).status).toBe(
      'infeasible',
    );
  });

  it("take the user's penalty", async () => {
    const { status, terms } = await fitValues(1, { Z0: 0.5 }, 0.1, { solver: { penalty: 30 } });
    const theta = -terms[0].mu;
    expect(status).toBe('regularized');
    expect(Math.tanh(theta) - 0.5 + 30 * 0.01 * theta).toBeCloseTo(0, 8);
  });

  it.each(['qis', 'gd', 'am-qis', 'lbfgs-gd', 'newton'])(
    'are recognised at once under %s too',
    async (name) => {
      const solver = { name };
      const found = [
        await fitValues(1, { X0: 0.8, Z0: 0.8 }, undefined, { solver }),
        await fitValues(1, { Z0: 1 }, undefined, { solver }),
      ];
      expect(found.map(({ status }) => status)).toEqual(['infeasible', 'boundary']);
      expect(found[0].iterations + found[1].iterations).toBeLessThan(60);
    },
  );
});

describe('data on the boundary', () => {
  it.each([
    [1, { Z0: 1 }, ['Z0']],
    [2, { Z0: -1, X1: 0.3 }, ['Z0']],
    [1, { X0: 0.6, Y0: 0, Z0: 0.8 }, ['X0', 'Z0']],
    [2, { 'X0 X1': 1, 'Y0 Y1': -1, 'Z0 Z1': 1 }, ['X0 X1', 'Y0 Y1', 'Z0 Z1']],
    [
      7,
      {
        Z0: 1,
        X1: 0.3,
        'Z1 Y2': 0.2,
        'X2 X3': -0.1,
        'Y3 Z4': 0.3,
        'X4 X5': 0.1,
        Y6: 0.2,
        'Z5 Z6': 0.1,
      },
      ['Z0'],
    ],
  ])('mark the coefficients that run away: %i qubits, %o', async (qubits, table, wanted) => {
    const found = await fitValues(qubits, table, 0.01);
    expect([found.status, unbounded(found)]).toEqual(['boundary', wanted]);
    expect(found.terms.map(({ error }) => error === null)).toEqual(
      found.terms.map((own) => own.unbounded),
    );
    expect(found.iterations).toBeLessThan(80);
  });

  it('leave the other coefficients and their errors right', async () => {
    const { terms } = await fitValues(2, { Z0: -1, X1: 0.3 }, 0.01);
    expect(terms[1].mu).toBeCloseTo(-Math.atanh(0.3), 8);
    expect(terms[1].error).toBeCloseTo(0.01 / (1 - 0.09), 7);
  });

  it.each([1e-3, 1e-6, 1e-13])(
    'are not called converged at a tolerance of %d',
    async (tolerance) => {
      expect(
        (await fitValues(2, { Z0: 1, X1: 0.3 }, undefined, { solver: { tolerance } })).status,
      ).toBe('boundary');
    },
  );

  it('are told from data that are only very cold', async () => {
    const found = await fitValues(1, { Z0: Math.tanh(7) }, undefined, {
      solver: { tolerance: 1e-5 },
    });
    expect(found.status).toBe('converged');
    expect(found.mu[0]).toBeCloseTo(-7, 3);
  });

  it('ACE 1: ten spins, two of which always agree, are recognised quickly', async () => {
    const random = new RandomState(1);
    const outcomes = Array.from({ length: 3000 }, () => {
      const bits = Array.from({ length: 9 }, () => (random.uniform() < 0.4 ? '1' : '0')).join('');
      return bits[0] + bits;
    });
    const data = {
      kind: 'counts',
      qubits: 10,
      settings: [{ basis: 'Z'.repeat(10), outcomes, counts: outcomes.map(() => 1) }],
    };
    const found = await fit({
      model: pauliModel(
        10,
        termSet('2-local', 10).filter((term) => !/[XY]/.test(term)),
      ),
      data,
    });
    expect([found.status, found.engine.name]).toEqual(['boundary', 'classical']);
    expect(unbounded(found)).toContain('Z0 Z1');
    expect(unbounded(found)).not.toContain('Z4 Z5');
    expect(found.iterations).toBeLessThan(40);
  });
});

it('names terms that the data cannot tell apart, and keeps the errors of the others', async () => {
  const model = pauliModel(3, ['X0', 'X1', 'X0 + X1', 'Z2']);
  const found = await fit({ model, data: valuesData(['X0', 'X1', 'Z2'], [0.2, 0.4, 0.5], 0.01) });
  expect([found.status, found.inseparable]).toEqual(['converged', [['X0', 'X1', 'X0 + X1']]]);
  expect(found.mu[0] + found.mu[2]).toBeCloseTo(-Math.atanh(0.2), 8);
  expect(found.terms.map(({ error }) => error)).toEqual([
    null,
    null,
    null,
    expect.closeTo(0.01 / 0.75, 7),
  ]);
});

it('SciPy 11839: stays finite at any β', async () => {
  const model = pauliModel(2, ['X0', 'Z0 Y1'], [0.6, -0.8]);
  for (const beta of [1e3, 1e6, 1e12, 1e300]) {
    const { terms, logZ, entropy } = await simulate({ model, beta });
    expect(
      distance(
        terms.map(({ value }) => value),
        [-0.6, 0.8],
      ),
    ).toBeLessThan(1e-8);
    expect(logZ / (beta + Math.LN2)).toBeCloseTo(1, 9);
    expect(Number.isFinite(entropy)).toBe(true);
  }
});

it('scikit-learn 18074: converged means that the residual met the tolerance', async () => {
  const model = familyModel('local1d', 4, 3);
  for (const name of ['auto', 'newton', 'am-qis', 'lbfgs-gd']) {
    for (const maxIterations of [3, 30, 300]) {
      const { status, terms } = await fit({ model, beta: 4, solver: { name, maxIterations } });
      const residual = distance(
        terms.map(({ fitted }) => fitted),
        terms.map(({ target }) => target),
      );
      expect(status === 'converged').toBe(residual <= 1e-9);
    }
  }
});

describe('approximate engines', () => {
  async function exactData(family, qubits, beta) {
    const model = familyModel(family, qubits, 3);
    const { terms } = await simulate({ model, beta, engine: { name: 'exact' } });
    return {
      model,
      beta,
      data: valuesData(
        terms.map(({ term }) => term),
        terms.map(({ value }) => value),
      ),
    };
  }

  it.each([
    ['2-local', 1, 1e-4],
    ['local1d', 1, 1e-4],
    ['2-local', 5, 1],
    ['local1d', 4, 0.3],
  ])(
    "windows' error estimate holds on %s at β = %i, warm or too cold",
    async (family, beta, accuracy) => {
      const experiment = await exactData(family, 10, beta);
      const found = await fit({ ...experiment, engine: { name: 'windows', accuracy } });
      expect([found.status, found.engine.detail]).toEqual([
        'converged',
        expect.stringContaining('clusters of up to'),
      ]);
      for (const [j, { mu, engineError }] of found.terms.entries()) {
        expect(Math.abs(mu - experiment.model.terms[j].mu)).toBeLessThan(engineError);
        expect(engineError).toBeLessThanOrEqual(accuracy);
      }
    },
  );

  it('say so when they cannot meet the accuracy', async () => {
    const found = await fit({
      ...(await exactData('local1d', 6, 6)),
      engine: { name: 'sampled', accuracy: 1e-4 },
    });
    expect(found.warnings.join()).toContain('cannot meet the accuracy');
  });

  it.each(['windows', 'sampled'])(
    '%s never calls good data infeasible, however cold',
    async (name) => {
      const found = await fit({ ...(await exactData('local1d', 6, 10)), engine: { name } });
      expect(['converged', 'stalled']).toContain(found.status);
    },
  );

  it('windows prove bad data infeasible from a few sites, and fit them given errors', async () => {
    const terms = Array.from({ length: 40 }, (_, i) => [
      `X${i}`,
      `Z${i}`,
      `Z${i} Z${(i + 1) % 40}`,
    ]).flat();
    const values = terms.map((term) => (term === 'X17' || term === 'Z17' ? 0.72 : 0.1));
    const run = (errors) =>
      fit({ model: pauliModel(40, terms), data: valuesData(terms, values, errors) });
    const found = await run();
    expect(found.status).toBe('infeasible');
    expect(
      found.witness.terms
        .slice(0, 2)
        .map(({ term }) => term)
        .sort(),
    ).toEqual(['X17', 'Z17']);
    expect((await run(0.02)).status).toBe('regularized');
  });

  it("windows give the exact engine's error bars", async () => {
    const experiment = await exactData('tfim', 10, 5);
    const data = {
      ...experiment.data,
      values: experiment.data.values.map((own) => ({ ...own, error: 0.01 })),
    };
    const errors = async (name) =>
      (await fit({ ...experiment, data, engine: { name } })).terms.map(({ error }) => error);
    const [banded, exact] = [await errors('windows'), await errors('exact')];
    expect(
      distance(
        banded.map((own, j) => own / exact[j]),
        exact.map(() => 1),
      ),
    ).toBeLessThan(0.01);
  });
});

describe('rings, whose correlations can wind all the way round', () => {
  const bonds = (n) => Array.from({ length: n }, (_, i) => `Z${i} Z${(i + 1) % n}`);
  /** The classical Ising ring, by its transfer matrix. */
  const bondValue = (n, J) => (Math.tanh(J) + Math.tanh(J) ** (n - 1)) / (1 + Math.tanh(J) ** n);
  const ring = (n, values, engine) =>
    fit({ model: pauliModel(n, bonds(n)), data: valuesData(bonds(n), values), engine });

  it.each([0.3, 1, 1.3])("have that in the windows' error at J = %f", async (J) => {
    const { status, terms, warnings } = await ring(30, Array(30).fill(bondValue(30, J)));
    expect([status, warnings.length > 0]).toEqual(['converged', J > 0.3]);
    expect(Math.abs(terms[0].mu + J)).toBeLessThan(terms[0].engineError);
    expect(terms[0].engineError).toBeLessThan(20 * Math.abs(terms[0].mu + J) + 1e-6);
  });

  it('are not called converged where it is large, for possible data or impossible', async () => {
    for (const values of [
      Array(30).fill(bondValue(30, 2.5)),
      Array(30).fill(0.99).with(0, -0.99),
    ]) {
      expect(await ring(30, values)).toMatchObject({
        status: 'stalled',
        message: expect.stringContaining('cannot be trusted'),
      });
    }
    const { warnings } = await simulate({ model: pauliModel(30, bonds(30), Array(30).fill(-2.5)) });
    expect(warnings).toEqual([
      expect.stringContaining('round this ring'),
      expect.stringContaining('may be off by'),
    ]);
  });

  it('are done whole when they are small', async () => {
    expect((await ring(8, Array(8).fill(bondValue(8, 1)), { name: 'windows' })).mu[0]).toBeCloseTo(
      -1,
      7,
    );
  });
});

describe('density matrices of low rank', () => {
  function randomState(rank, seed, round = (x) => x) {
    const random = new RandomState(seed);
    const draw = () =>
      Array.from({ length: 8 }, () => Array.from({ length: rank }, () => random.normal()));
    const [a, b] = [draw(), draw()];
    const trace = [...a, ...b].flat().reduce((sum, x) => sum + x * x, 0);
    const part = (entry) =>
      a.map((_, i) =>
        a.map((_, j) => round(a[i].reduce((sum, _, k) => sum + entry(i, j, k), 0) / trace)),
      );
    return {
      kind: 'state',
      re: part((i, j, k) => a[i][k] * a[j][k] + b[i][k] * b[j][k]),
      im: part((i, j, k) => b[i][k] * a[j][k] - a[i][k] * b[j][k]),
    };
  }

  it.each([1, 2, 3])('of rank %i never stall on 2-local terms', async (rank) => {
    for (let seed = 0; seed < 4; seed++) {
      const { status } = await fit({
        model: pauliModel(3, termSet('2-local', 3)),
        data: randomState(rank, seed),
      });
      expect(['boundary', 'converged']).toContain(status);
    }
  });

  it('are on the boundary in single precision too', async () => {
    const found = await fit({
      model: pauliModel(3, termSet('all', 3)),
      data: randomState(1, 1, Math.fround),
    });
    expect([found.status, found.warnings.join()]).toEqual([
      'boundary',
      expect.stringContaining('taken as rounding'),
    ]);
  });
});

it('finds the boundary even when the guides have done all the walking', async () => {
  const model = familyModel('tfim', 9, 1);
  const { terms } = await simulate({ model });
  const table = { ...Object.fromEntries(terms.map(({ term, value }) => [term, value])), X9: 1 };
  for (const name of ['exact', 'windows']) {
    const found = await fitValues(10, table, undefined, { engine: { name } });
    expect([found.status, unbounded(found)]).toEqual(['boundary', ['X9']]);
  }
});

it('does not take nearly parallel terms for a boundary', async () => {
  expect((await fitValues(2, { 'Z0 + 1e-4 Z1': 0.50002, Z0: 0.5 })).status).toBe('converged');
});

it('keeps the error bar of a poorly measured term as wide as its data, under a penalty', async () => {
  const { terms, warnings } = await fitValues(2, { Z0: 1.01, Z1: 0.3 }, [0.02, 0.5]);
  expect(terms[1].error).toBeGreaterThan(0.49);
  expect(warnings.join()).toMatch(/Z1 come more from the penalty than from the data/);
});

it("gives a fitted term's prediction its data's own error, on the boundary too", async () => {
  const data = valuesData(['Z0', 'Z1', 'Z0 Z1'], [0.4, 0.4, 1], [0.2, 0.1, 0.01]);
  const { status, setup, mu } = await fit({ model: pauliModel(2, ['Z0', 'Z1', 'Z0 Z1']), data });
  const { output } = await job('predict', {
    setup,
    mu,
    data: JSON.stringify(data),
    penalty: 0,
    observables: ['Z0', '2 Z0 Z1'],
  });
  expect([status, ...output.map(({ error }) => error)]).toEqual([
    'boundary',
    expect.closeTo(0.2, 9),
    expect.closeTo(0.02, 9),
  ]);
});

it('records the solver that really ran', async () => {
  expect((await fitValues(1, { Z0: 1 }, undefined, { solver: { name: 'qis' } })).solver).toBe(
    'auto',
  );
  expect((await fitValues(1, { Z0: 0.5 }, undefined, { solver: { name: 'qis' } })).solver).toBe(
    'qis',
  );
});
