import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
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

it("keeps an array within Slurm's limit, and shares all the runs among its tasks", async () => {
  const large = ['study', 'run', '--model', 'ising', '--qubits', 2, '--sweep', 'seed=1..1200'];
  const sizesIn = (folder: string): string[] | undefined =>
    /--array=(\S+).* --of (\d+)/s
      .exec(readFileSync(lab.path(`${folder}/study.sbatch`), 'utf8'))
      ?.slice(1);
  const { stderr } = await lab.run(...large, '--slurm', 'default', '--shards', 1500);
  expect(stderr).toContain('1001 tasks and not 1500');
  expect(sizesIn('default')).toEqual(['0-1000', '1001']);
  const raised = ['--slurm', 'raised', '--shards', 1500, '--max-array-size', 5000];
  expect(await lab.json('study', 'resume', 1, ...raised)).toMatchObject({ shards: 1200 });
  expect(sizesIn('raised')).toEqual(['0-1199', '1200']);
});

it.skipIf(process.platform === 'win32')(
  'takes GIBBS_LAB as a path or as several words, and never as shell code',
  async () => {
    await lab.run(...STUDY, '--slurm', 'job');
    // This stands in for the command line, and prints the words that come before "study".
    const echo = '#!/bin/sh\nwhile [ "$1" != study ]; do printf "<%s>" "$1"; shift; done\n';
    mkdirSync(lab.path("Ann's lab"));
    for (const name of ["Ann's lab/run it", 'run.sh', 'job/beside.sh'])
      writeFileSync(lab.path(name), echo, { mode: 0o755 });
    const task = (GIBBS_LAB: string) =>
      lab.start(['job/study.sbatch'], {
        command: ['bash'],
        env: { GIBBS_LAB, HOME: lab.folder, SLURM_SUBMIT_DIR: lab.folder, SLURM_ARRAY_TASK_ID: 0 },
      }).ended;
    for (const [command, words] of [
      [lab.path("Ann's lab/run it"), ''],
      ["Ann's lab/run it", ''],
      ['./beside.sh', ''],
      ['sh run.sh exec job', '<exec><job>'],
      [`sh "Ann's lab/run it" -n 'two words' run.sh`, `<-n><two words><${lab.path('run.sh')}>`],
      ['~/run.sh * $(pwd) ; $HOME', '<*><$(pwd)><;><$HOME>'],
    ])
      expect(await task(command), command).toEqual({ code: 0, stdout: words, stderr: '' });
    expect(await task('sh "run.sh')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('check its quotes'),
    });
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
