import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT, Scratch } from '../../support/command-line.ts';
import { distance } from '../../support/reference.ts';

const example = (name) => join(ROOT, 'examples', name);
const opened = (name, text = readFileSync(example(name))) => ({
  name,
  base64: Buffer.from(text).toString('base64'),
});
const COBALT = {
  files: ['cobalt.toml', 'cobalt-susceptibility.csv', 'cobalt-magnetisation.csv'].map((name) =>
    opened(name),
  ),
};

let lab, server, run;
beforeAll(async () => {
  lab = new Scratch();
  run = await lab.json('learn', example('cobalt.toml'), '--starts', 1);
  server = await lab.serve();
});
afterAll(() => lab.remove());

it("a trial at a fit's values gives that fit's curves and its χ²", async () => {
  const values = Object.fromEntries(run.parameters.map(({ name, value }) => [name, value]));
  const { blocks, misfit } = await server.call('models.try', { source: COBALT, values });
  blocks.forEach(({ curve }, b) =>
    expect(distance(curve.fitted, run.blocks[b].curve.fitted)).toBeLessThan(2e-3),
  );
  expect(misfit.chi2 / run.goodness.chi2).toBeCloseTo(1, 1);
});

it('the newest trial wins over one that would take long, and the next is served after a mistake', async () => {
  const slow =
    'unit = "K"\nspins = 1\nsites = 7\nhamiltonian = "sum(i, Sx[i]*Sy[i+1] + (i + 1)*Sz[i]^2)"';
  const first = server.call('models.try', { source: { files: [opened('slow.toml', slow)] } });
  await new Promise((resolve) => setTimeout(resolve, 500));
  const second = await server.call('models.try', { source: COBALT, isRough: true });
  expect([await first, second.blocks.length]).toEqual([null, 2]);
  await expect(
    server.call('models.try', { source: { files: COBALT.files.slice(0, 1) } }),
  ).rejects.toThrow('did not come with the model');
  expect((await server.call('models.try', { source: COBALT })).hasData).toBe(true);
});

it.each(['D', 'E'])(
  'the profile of %s rises through its threshold at the ends of the interval',
  async (name) => {
    const { values, rises, threshold } = await server.call('runs.profile', {
      id: 1,
      parameter: name,
    });
    const crossings = values.slice(1).flatMap((to, k) => {
      const [inner, outer] = [rises[k], rises[k + 1]].map(
        (rise) => Math.sqrt(rise / threshold) - 1,
      );
      return inner * outer < 0 ? values[k] + ((to - values[k]) * inner) / (inner - outer) : [];
    });
    const { low, high, error } = run.parameters.find((parameter) => parameter.name === name);
    expect(distance(crossings, [low, high])).toBeLessThan(0.1 * error);
  },
);

it("a run's Zeeman diagram starts from its fitted levels, and splits by their g values", async () => {
  const { curves } = await server.call('runs.levels', {
    id: 1,
    fields: [0, 1e-3],
    direction: 'z',
    levels: 4,
  });
  expect(curves[0].levels[2]).toBeCloseTo(run.levels[1].energy.value, 6);
  expect(curves[1].levels[1] / (1e-3 * 0.46686448)).toBeCloseTo(run.levels[0].g[0].value, 3);
});
