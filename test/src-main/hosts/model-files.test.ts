import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { ROOT, Scratch, until } from '../../support/command-line.ts';
import { DIMER_TRUTH } from '../../support/magnets.ts';
import { holds } from '../../support/model-files.ts';
import { distance } from '../../support/reference.ts';

let lab;
beforeEach(() => {
  lab = new Scratch();
  cpSync(join(ROOT, 'examples'), lab.folder, { recursive: true });
});
afterEach(() => lab.remove());

const valuesOf = ({ parameters }) => parameters.map(({ value }) => value);
const dimer = (...flags) =>
  lab.run(
    'template',
    'dimer',
    'copper-dimer.dat',
    '--diamagnetism',
    -2.1e-4,
    '-o',
    'dimer.toml',
    ...flags,
  );

it('goes from a raw file to a table, and keeps its own copy of the model and the data', async () => {
  await dimer();
  expect((await dimer()).stderr).toMatch('already exists');
  const run = await lab.json('learn', 'dimer.toml');
  expect(run.parameters.map((own) => holds(own, DIMER_TRUTH[own.name]))).toEqual([true, true]);
  expect(run).toMatchObject({ verdict: 'consistent', estimator: 'least-squares', minima: [] });
  for (const name of ['dimer.toml', 'copper-dimer.dat']) rmSync(lab.path(name));

  const rows = parse((await lab.run('export', 1, '--format', 'curves')).stdout, {
    columns: true,
    cast: true,
  });
  expect(rows).toHaveLength(74);
  expect(rows[73]).toMatchObject({ quantity: 'M', fitted: run.blocks[1].curve.fitted[13] });
  expect((await lab.run('export', 1, '--format', 'latex')).stdout).toMatch(
    /\$J\$ & \$-1[12]\.\d+ \\pm 0\.0\d+\$ & cm\$\^\{-1\}\$/,
  );
  expect((await lab.run('export', 1, '--format', 'html')).stdout).toMatch('χT');
  expect((await lab.json('quantities', 1, '--temperature', 1e6)).entropy.value).toBeCloseTo(
    Math.log(4),
    6,
  );

  await lab.run('export', 1, '--format', 'experiment', '-o', 'experiment.json');
  expect(
    distance(valuesOf(await lab.json('learn', 'experiment.json')), valuesOf(run)),
  ).toBeLessThan(1e-9);
  await lab.run('export', 1, '-o', 'runs.json');
  await lab.run('import', 'runs.json', '--db', 'other.db');
  const { parameters, levels, blocks, history } = run;
  expect(await lab.json('show', 1, '--db', 'other.db')).toMatchObject({
    parameters,
    levels,
    blocks,
    history,
  });
});

it('continues a run that stopped, and tests whether a further parameter is justified', async () => {
  expect(await lab.json('learn', 'ising.toml', '--max-iterations', 1)).toMatchObject({
    status: 'iteration-limit',
  });
  const whole = await lab.json('continue', 1, '--max-iterations', 100);
  expect(whole.parameters.map((own) => holds(own, { J: 0.9, h: 0.7 }[own.name]))).toEqual([
    true,
    true,
  ]);
  await lab.run('learn', 'ising.toml', '--set', 'h=0', '--fix', 'h');
  expect((await lab.run('compare', 2, 3)).stdout).toMatch('The larger model is justified');
});

it('takes a family as a model, and a model beside its data', async () => {
  const family = await lab.json(
    'learn',
    'z-shots.json',
    '--model',
    'tfim',
    '--lattice',
    'chain',
    '--uniform',
  );
  lab.write('bare.toml', readFileSync(lab.path('ising.toml'), 'utf8').split('[[data]]')[0]);
  const file = await lab.json('learn', 'z-shots.json', '--model', 'bare.toml');
  expect([family.estimator, file.estimator]).toEqual(['likelihood', 'likelihood']);
  expect(distance(valuesOf(family).map(Math.abs).sort(), valuesOf(file).sort())).toBeLessThan(1e-4);
});

it('cancels a search for minima, and keeps the values that it had reached', async () => {
  const { ended } = lab.start(['learn', 'cobalt.toml', '--starts', 1000]);
  await until(async () => (await lab.run('show', 1)).stdout.includes('Looking for'));
  await lab.run('cancel', 1);
  await ended;
  const { status, parameters } = await lab.json('show', 1);
  expect(status).toBe('cancelled');
  expect(parameters[2].value).toBeCloseTo(2.35, 1);
});

it('sweeps a fixed parameter in a study', async () => {
  await lab.run('study', 'run', 'ising.toml', '--fix', 'h', '--sweep', 'h=0.3,0.7');
  const [weak, right] = [await lab.json('show', 1), await lab.json('show', 2)];
  expect([weak, right].map(({ parameters }) => parameters[1].value)).toEqual([0.3, 0.7]);
  expect([weak.verdict, right.verdict]).toEqual(['rejected', 'consistent']);
});

it('lets the web host read only the files that came with a model', async () => {
  const server = await lab.serve();
  const opened = (name, text = readFileSync(lab.path(name))) => ({
    name,
    base64: Buffer.from(text).toString('base64'),
  });
  const text = readFileSync(lab.path('ising.toml'), 'utf8');
  for (const path of ['z-shots.json', lab.path('z-shots.json')])
    await expect(
      server.call(
        'files.run',
        opened('ising.toml', text.replace('"z-shots.json"', JSON.stringify(path))),
      ),
    ).rejects.toThrow('did not come with the model');
  const { model } = await server.call('files.preview', {
    ...opened('ising.toml'),
    others: [opened('z-shots.json')],
  });
  const [id] = await server.call('runs.start', {
    setups: [{ model }],
    data: { kind: 'simulated' },
  });
  expect((await server.call('runs.get', { id })).data).toMatchObject({
    kind: 'simulated',
    shots: null,
  });
  const withData = await server.call('files.run', {
    ...opened('ising.toml'),
    others: [opened('z-shots.json')],
  });
  expect((await server.call('runs.get', { id: withData })).data.shots).toBe(20_000);
});
