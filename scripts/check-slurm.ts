// Runs a small study through a real Slurm, and compares the merged results with a local run's.
// It installs Debian's slurm-wlm if that is missing, so run it as root on a machine made for it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { installSlurm, startCluster } from './slurm-cluster.ts';

const STUDY = [
  'study',
  'run',
  '--model',
  'local1d',
  '--sweep',
  'qubits=3..5',
  '--sweep',
  'solver=auto,am-qis',
  '--sweep',
  'seed=1,2',
];
const SHARDS = 3;

const folder = mkdtempSync(join(tmpdir(), 'gibbs-slurm-'));
const array = join(folder, 'job array');
const lab = (database: string, ...args: string[]): string =>
  execFileSync(
    process.execPath,
    [resolve('bin/gibbs-lab.js'), '--db', join(folder, database), ...args],
    { encoding: 'utf8' },
  );

/** Every coefficient of every run, with no times in it. */
function results(database: string): string {
  const { rows } = JSON.parse(lab(database, 'study', 'show', '1', '--json')) as {
    rows: { id: number }[];
  };
  return lab(database, 'export', ...rows.map(({ id }) => String(id)));
}

installSlurm();
const stop = await startCluster(folder);
try {
  lab('local.db', ...STUDY);
  lab('merged.db', ...STUDY, '--slurm', array, '--shards', String(SHARDS));
  // The command has two words, and its path is relative to where sbatch is called.
  execFileSync(
    'sbatch',
    ['--wait', '--output', join(folder, 'task-%a.out'), join(array, 'study.sbatch')],
    {
      env: { ...process.env, GIBBS_LAB: 'node bin/gibbs-lab.js' },
      stdio: 'inherit',
      timeout: 300_000,
    },
  );
  const shards = readdirSync(array)
    .filter((name) => name.endsWith('.db'))
    .map((name) => join(array, name));
  assert.equal(shards.length, SHARDS);
  // This byte of SQLite's header is 1 for a rollback journal, and 2 for a write-ahead log.
  for (const shard of shards) assert.equal(readFileSync(shard)[18], 1);
  assert.deepEqual(JSON.parse(lab('merged.db', 'import', '--json', ...shards)), {
    added: 12,
    known: 0,
    unfinished: 0,
  });
  assert.deepEqual(JSON.parse(lab('merged.db', 'import', '--json', ...shards)), {
    added: 0,
    known: 12,
    unfinished: 0,
  });
  assert.equal(results('merged.db'), results('local.db'));

  const large = ['study', 'run', '--model', 'ising', '--qubits', '2', '--sweep', 'seed=1..1500'];
  lab('large.db', ...large, '--slurm', join(folder, 'large'), '--shards', '1500');
  const trySubmitting = (...flags: string[]): unknown =>
    execFileSync('sbatch', ['--test-only', ...flags, join(folder, 'large/study.sbatch')], {
      stdio: 'pipe',
    });
  trySubmitting();
  assert.throws(() => trySubmitting('--array=0-1001'), /Invalid job array specification/);
  console.log(
    `${execFileSync('sbatch', ['--version']).toString().trim()}: 12 runs in ${SHARDS} shards equal the local ones, digit for digit. A study that asks for 1,500 shards is accepted.`,
  );
} finally {
  await stop();
  rmSync(folder, { recursive: true, force: true });
}
