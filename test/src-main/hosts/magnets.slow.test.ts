import { afterAll, describe, expect, it } from 'vitest';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { Scratch } from '../../support/command-line.ts';
import { hasShared, sharedPath } from '../../support/reference.ts';

// Public measurements of real magnets. The expected figures are those of an independent fit with SciPy.
describe.skipIf(!hasShared)('real magnets', () => {
  const lab = new Scratch();
  afterAll(() => lab.remove());
  async function learn(name) {
    const run = await lab.json('learn', sharedPath(`data/${name}/model.toml`));
    return { ...run, by: Object.fromEntries(run.parameters.map((own) => [own.name, own])) };
  }

  it.each([
    ['nit2-diradical', { J: [-229.87, 0.89], g: [1.9844, 0.0058] }, 0.00188],
    [
      'mn2-radical4',
      {
        J1: [-111.5, 3.2],
        J2: [-89.6, 2.5],
        J3: [16.38, 0.4],
        g: [2.0086, 0.002],
        theta: [-5.999, 0.038],
      },
      0.01461,
    ],
  ])('%s', async (name, expected, rms) => {
    const { by, blocks } = await learn(name);
    for (const [parameter, [value, error]] of Object.entries(expected)) {
      expect(Math.abs(by[parameter].value - value) / error, parameter).toBeLessThan(0.05);
      expect(Math.abs(by[parameter].error / error - 1), parameter).toBeLessThan(0.03);
    }
    expect(blocks[0].rms).toBeCloseTo(rms, 5);
  });

  it('ni2-radical4 bounds Ja from below alone, and lists the deeper minimum that waves could explain', async () => {
    const { by, minima } = await learn('ni2-radical4');
    expect(by.Ja.low).toBeCloseTo(203, -1);
    expect(by.Ja.high).toBeNull();
    expect(minima.some(({ excess }) => excess < -5)).toBe(true);
  });

  it('cserse2 is fitted well, and does not fix its crystal field', async () => {
    const { blocks, otherMinima, warnings } = await learn('cserse2');
    expect(Math.sqrt(sum(blocks.map(({ rms, points }) => points * rms ** 2)) / 360)).toBeLessThan(
      0.056,
    );
    expect(otherMinima.length).toBeGreaterThan(2);
    expect(warnings.join()).toMatch('These curves do not fix the crystal field');
  });
});
