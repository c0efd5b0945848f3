import { describe, expect, it, onTestFinished } from 'vitest';
import { magnetOf } from '../../../src-main/engines/index.ts';
import { BulkProperties } from '../../../src-main/model/bulk-properties.ts';
import { Reporter } from '../../../src-main/solver-process/reporter.ts';
import { openWorkbench } from '../../../src-main/solver-process/workbench.ts';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { THERMAL_CURVES } from '../../../src-shared/contract/result.ts';
import { parseModelFile } from '../../../src-shared/model/model-file.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { SOLVER_FOLDER } from '../../support/jobs.ts';
import { curvesOf, expectBulkCase, isLarge, missOf } from '../../support/model-files.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const COBALT =
  'unit = "cm-1"\nspins = [1.5]\ng = {x = 2.1, y = 2.25, z = 2.6}\nhamiltonian = "-20*Sz0^2 + 3*(Sx0^2 - Sy0^2)"';
const T = [2, 5, 20, 100];
const relativeMiss = (found, expected) => distance(found, expected) / maxAbs(expected);

it.each(referenceCases('models').bulk.filter((own) => !isLarge(own)))(
  'agrees with the oracle on $name',
  expectBulkCase,
);

it('gives the Bleaney–Bowers formula for a dimer', async () => {
  const [{ chi }] = await curvesOf('unit = "K"\nsites = 2\nhamiltonian = "30*S0.S1"', { T });
  expect(
    relativeMiss(
      chi,
      T.map((t) => (0.37514809 * 8) / t / (3 + Math.exp(30 / t))),
    ),
  ).toBeLessThan(1e-7);
});

it("states a powder's error, which covers the distance from a far finer grid", async () => {
  const [[rough], [fine]] = [
    await curvesOf(COBALT, { T, B: [7], accuracy: 1e-2 }),
    await curvesOf(COBALT, { T, B: [7], accuracy: 1e-9 }),
  ];
  for (const name of THERMAL_CURVES) {
    expect(distance(rough[name], fine[name]), name).toBeLessThan(maxAbs(rough.engineError[name]));
    expect(distance(rough[name], fine[name]), name).toBeGreaterThan(0);
  }
});

it('gives dM/dB and the entropy as derivatives of M and integrals of C', async () => {
  const model = `${COBALT}\n[corrections]\nM = "0.9*M + 0.01*B + chi"`;
  const direction = [1, 2, 2];
  const [below, at, above] = await curvesOf(model, { T, B: [2 - 1e-4, 2, 2 + 1e-4], direction });
  expect(
    relativeMiss(
      at.dMdB,
      above.M.map((M, k) => (M - below.M[k]) / 2e-4),
    ),
  ).toBeLessThan(1e-6);
  const [{ entropy, C }] = await curvesOf(model, {
    T: [9.999, 10, 10.001, 1e7],
    B: [2],
    direction,
  });
  expect((10 * (entropy[2] - entropy[0])) / 0.002).toBeCloseTo(C[1], 5);
  expect(entropy[3]).toBeCloseTo(8.314462618 * Math.log(4), 8);
});

it('gives the levels against field, and refuses them for an anisotropic powder', async () => {
  const model = 'unit = "K"\nspins = [1]\nhamiltonian = "5*Sz0^2"';
  const [{ levels, groundEnergy }] = await curvesOf(model, { B: [10], direction: 'z', levels: 3 });
  const zeeman = 20 * 0.67171381563;
  expect(distance([groundEnergy, ...levels], [5 - zeeman, 0, zeeman - 5, 2 * zeeman])).toBeLessThan(
    1e-10,
  );
  await expect(curvesOf(model, { B: [10], levels: 3 })).rejects.toThrow('set direction');
});

describe('the mistakes that other tools made', () => {
  it('EasySpin 117: a powder is the same in whatever frame its tensors are written', async () => {
    const axial =
      'unit = "K"\nspins = [1]\ng = {x = 2, y = 2, z = 2.5}\nhamiltonian = "4*O(2,0)[0]"';
    const onOtherAxis =
      'unit = "K"\nspins = [1]\ng = {x = 2.5, y = 2, z = 2}\nhamiltonian = "12*Sx0^2"';
    const expected = await curvesOf(axial, { T, B: [0, 3], accuracy: 1e-7 });
    for (const model of [onOtherAxis, `frames = [[20, 50, 70]]\n${axial}`]) {
      const found = await curvesOf(model, { T, B: [0, 3], accuracy: 1e-7 });
      expect(Math.max(...found.map((curve, f) => missOf(curve, expected[f])))).toBeLessThan(1e-6);
    }
  });

  it('EasySpin 117: an isotropic H with an anisotropic g is averaged over directions', async () => {
    const [{ chi }] = await curvesOf('unit = "K"\ng = {x = 1, y = 2, z = 6}', {
      T: [300],
      B: [0.1],
    });
    expect(300 * chi[0]).toBeCloseTo((0.37514809 * (1 + 4 + 36)) / 12, 5);
  });

  it.each(['powder', 'x', 'z'])(
    'EasySpin 149: χ in zero field is the limit of a small field, along %s',
    async (direction) => {
      const [zero, small] = await curvesOf(COBALT, { T, B: [0, 1e-4], direction });
      expect(relativeMiss(small.chi, zero.chi)).toBeLessThan(1e-7);
    },
  );

  it('Mantid 37823 and 40325: χ and C are computed at the measured field', async () => {
    const [{ chi, C }] = await curvesOf('unit = "K"', { T, B: [5] });
    const x = T.map((t) => (0.67171381563 * 5) / t);
    expect(
      relativeMiss(
        chi,
        x.map((y) => (0.558493941 * Math.tanh(y)) / 5),
      ),
    ).toBeLessThan(1e-9);
    expect(
      relativeMiss(
        C,
        x.map((y) => 8.314462618 * (y / Math.cosh(y)) ** 2),
      ),
    ).toBeLessThan(1e-9);
  });
});

it('has derivatives that agree with differences, for every kind of parameter', async () => {
  const model = parseModelFile(`unit = "cm-1"
    spins = [1, 0.5]
    g = [{x = "gx", y = 2, z = 2.3}, 2]
    frames = [[0, "tilt", 0], [0, 0, 0]]
    hamiltonian = "J*S0.S1 + exp(d)*O(2,0)[0] + 0.3*(Sx0*Sy1 - Sy0*Sx1)"
    [parameters]
    J = 3
    d = 0.2
    gx = 2.1
    tilt = 30
    T0 = 4
    B0 = 1.5
    theta = 90
    [corrections]
    C = "C + debye(T, theta)"`);
  const workbench = openWorkbench(SOLVER_FOLDER, new Reporter(() => undefined));
  onTestFinished(() => workbench.close());
  const quantities = ['M', 'chi', 'chiT', 'mu_eff', 'C'];
  const bulk = new BulkProperties(model, await magnetOf(model, workbench.pool(1)), [
    { conditions: { temperature: 'T0', field: 'B0' }, quantities, count: 1 },
    { conditions: { direction: 'x' }, quantities: ['chiT', 'C'], T: [3, 30], count: 2 },
    { conditions: { direction: 'y', field: 'B0' }, quantities: ['E'], levels: [1, 4], count: 2 },
  ]);
  const values = startOf(model);
  const found = (await bulk.at(values, true)).flat(2);
  for (const j of values.keys()) {
    const at = async (step) => (await bulk.at(values.with(j, values[j] + step), false)).flat(2);
    const [below, above] = [await at(-1e-5), await at(1e-5)];
    const expected = above.map(({ value }, k) => (value - below[k].value) / 2e-5);
    expect(
      relativeMiss(
        found.map(({ slopes }) => slopes?.[j] ?? 0),
        expected,
      ),
      model.parameters[j].name,
    ).toBeLessThan(1e-5);
  }
});
