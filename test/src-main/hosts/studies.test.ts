import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Scratch, until } from '../../support/command-line.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';

let lab;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const STUDY = [
  'study',
  'run',
  '--model',
  'ising',
  '--sweep',
  'qubits=2,3',
  '--sweep',
  'solver=auto,am-qis',
  '--name',
  '$(touch oops)',
];
const coefficients = async (database) =>
  (await lab.run('export', 1, 2, 3, 4, '--db', database)).stdout;

it.skipIf(process.platform === 'win32')(
  'a job array gives the local results, and a requeued task skips what is done',
  async () => {
    const local = await lab.json(...STUDY, '--db', 'local.db');
    expect(local).toMatchObject({
      state: 'finished',
      runs: 4,
      finished: 4,
      pivot: { columns: [2, 3] },
    });

    await lab.run(...STUDY, '--slurm', "it's here", '--shards', 2);
    const script = lab.path("it's here/study.sbatch");
    expect(readFileSync(script, 'utf8')).toContain('#SBATCH --array=0-1');
    expect(readFileSync(script, 'utf8')).not.toContain('oops');
    const task = (index) =>
      lab.start([script], { command: ['bash'], env: { SLURM_ARRAY_TASK_ID: index } }).ended;
    const shards = [0, 1].map((index) => `it's here/shard-${index}.db`);
    expect([(await task('0')).code, (await task('1')).code]).toEqual([0, 0]);
    const before = await lab.json('runs', '--db', shards[0]);
    await task('0');
    expect(await lab.json('runs', '--db', shards[0])).toEqual(before);
    expect(before).toHaveLength(2);

    expect(await lab.json('import', ...shards)).toEqual({ added: 4, known: 0, unfinished: 0 });
    expect(await lab.json('import', ...shards)).toEqual({ added: 0, known: 4, unfinished: 0 });
    expect(await coefficients('lab.db')).toBe(await coefficients('local.db'));
    expect(await lab.json('study', 'list')).toEqual([
      expect.objectContaining({ state: 'finished', runs: 4 }),
    ]);

    // A database that never knew the study gets it from the shards.
    await lab.run('import', ...shards, '--db', 'new.db');
    expect(await lab.json('study', 'list', '--db', 'new.db')).toEqual([
      expect.objectContaining({ name: '$(touch oops)', finished: 4 }),
    ]);
  },
);

it('pauses, survives its program being killed, and resumes elsewhere', async () => {
  const server = await lab.serve();
  await server.call('queue.setConcurrency', { concurrency: 1 });
  const study = {
    name: 'Seeds',
    setup: { model: familyModel('ising', 4, 0), solver: { name: 'qis' } },
    sweeps: [{ seed: [1, 2, 3, 4, 5, 6, 7, 8] }],
  };
  const id = await server.call('studies.create', {
    study,
    data: { kind: 'simulated' },
    paused: true,
  });
  expect(await server.call('studies.get', { id })).toMatchObject({ state: 'paused', finished: 0 });

  await server.call('studies.resume', { id });
  await server.call('studies.pause', { id });
  await until(async () => (await server.call('queue.get')).running.length === 0);
  const paused = await server.call('studies.get', { id });
  expect([paused.state, paused.finished > 0]).toEqual(['paused', true]);

  await server.call('studies.resume', { id });
  await server.stop('SIGKILL');
  expect((await lab.json('study', 'show', id)).state).toBe('paused');
  const resumed = await lab.json('study', 'resume', id);
  expect(resumed.rows.map(({ status }) => status)).toEqual(Array(8).fill('converged'));
  expect(resumed.rows[0]).toEqual(paused.rows[0]);
});

it.each([
  [['--sweep', 'colour=red'], 'no axis "colour"'],
  [['--sweep', 'beta=1,0'], 'beta "0"'],
  [['--sweep', 'qubits=3,15', '--engine', 'exact'], '15 qubits: too many qubits'],
  [
    ['--sweep', 'seed=1..200', '--sweep', 'history=1..200', '--solver', 'am-qis'],
    'at most 20000 runs',
  ],
])('refuses %j, and records nothing', async (args, cause) => {
  expect(await lab.run('study', 'run', '--model', 'ising', '--qubits', 3, ...args)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(cause),
  });
  expect(await lab.json('runs')).toEqual([]);
});
