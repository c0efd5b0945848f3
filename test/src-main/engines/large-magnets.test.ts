import { expect, it } from 'vitest';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { share } from '../../support/coverage.ts';
import { RING } from '../../support/magnets.ts';
import { curvesOf, geometric, missOf, simulated } from '../../support/model-files.ts';

/** Whether each point's stated error covers its distance from the truth, rounding aside. */
function covered(found, truth) {
  return ['M', 'chi', 'C'].flatMap((name) =>
    found[name].map(
      (value, k) =>
        Math.abs(value - truth[name][k]) <= found.engineError[name][k] + 1e-9 * maxAbs(truth[name]),
    ),
  );
}

it('the Lanczos method agrees with diagonalising, within the error that it states', async () => {
  const flags = [];
  for (const J of [12, -7, 30]) {
    const settings = { T: geometric(1, 300, 12), B: [0, 7], values: { J } };
    const sampled = await simulated(RING, { ...settings, name: 'lanczos', accuracy: 0.02 });
    expect(sampled.engine.name).toBe('lanczos');
    (await curvesOf(RING, settings)).forEach((exact, f) => {
      expect(missOf(sampled.curves[f], exact)).toBeLessThan(0.03);
      flags.push(...covered(sampled.curves[f], exact));
    });
  }
  expect(share(flags)).toBeGreaterThan(0.88);
});

const CLUSTER = `unit = "cm-1"\nspins = [2.5, 2.5, 2.5, 0.5]\ng = 2.2
hamiltonian = "-40*(Sz0^2 + Sx1^2 + Sz2^2) + 3*Sx0^2 + 1.5*sum(i, S[i].S[i+1])"`;

it('a cluster that is cut to its low states lies within its stated error of the whole one', async () => {
  const cut = await simulated(CLUSTER, { T: [4], B: [2], accuracy: 1e-2 });
  // One high temperature makes every state count, so nothing is cut.
  const whole = await simulated(CLUSTER, { T: [4, 1000], B: [2], accuracy: 1e-2 });
  expect(cut.engine.detail).toContain('low states');
  expect(whole.engine.detail).not.toContain('low states');
  const [[found], [truth]] = [cut.curves, whole.curves];
  for (const name of ['M', 'C'])
    expect(Math.abs(found[name][0] - truth[name][0])).toBeLessThan(
      found.engineError[name][0] + truth.engineError[name][0],
    );
  expect(found.engineError.M[0]).toBeLessThan(0.01 * truth.M[0]);
});

it("a powder's stated error covers the truth on clusters with random anisotropy", async () => {
  const random = new RandomState(2024);
  const flags = [];
  for (let k = 0; k < 12; k++) {
    const [D, E, J] = [15, 3, 2].map((size) => (size * random.normal()).toFixed(2));
    const angles = [360, 180, 360].map((most) => (most * random.uniform()).toFixed(0));
    const model = `unit = "cm-1"\nspins = [${1 + (k % 3) / 2}, 1]\nframes = [[0, 0, 0], [${angles}]]
      hamiltonian = "sum(i, ${D}/3*O(2,0)[i] + ${E}*O(2,2)[i]) + ${J}*S0.S1"`;
    const settings = { T: [2, 5, 15], B: [1, 7] };
    const fine = await curvesOf(model, { ...settings, accuracy: 1e-7 });
    (await curvesOf(model, { ...settings, accuracy: 1e-2 })).forEach((rough, f) =>
      flags.push(...covered(rough, fine[f])),
    );
  }
  expect(share(flags)).toBeGreaterThan(0.95);
});

it.each([
  ['blocks', RING, { T: [2, 20], B: [0, 3] }],
  ['the Lanczos method', RING, { T: [2, 20], B: [3], name: 'lanczos', accuracy: 0.05 }],
  ['a powder', CLUSTER, { T: [4], B: [2], accuracy: 1e-2 }],
])('%s: the curves have the same bits on any number of threads', async (_, model, settings) => {
  expect(await curvesOf(model, { ...settings, threads: 3 })).toEqual(
    await curvesOf(model, { ...settings, threads: 1 }),
  );
});
