import { execFileSync, spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export function installSlurm(): void {
  if (!spawnSync('sbatch', ['--version']).error) return;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  execFileSync('apt-get', ['update', '-qq'], { env, stdio: 'inherit' });
  execFileSync(
    'apt-get',
    ['install', '-qq', '-y', '--no-install-recommends', 'slurm-wlm', 'munge'],
    { env, stdio: 'inherit' },
  );
}

function configuration(folder: string): string {
  const host = hostname().split('.')[0];
  return `ClusterName=check
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=local NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=${availableParallelism()}
PartitionName=all Nodes=local Default=YES State=UP
`;
}

/** Starts a one-node cluster on loopback, with all its files in `folder`. Returns what stops it. */
export async function startCluster(folder: string): Promise<() => Promise<void>> {
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  process.env.SLURM_CONF = join(folder, 'slurm.conf');
  writeFileSync(process.env.SLURM_CONF, configuration(folder));
  // Slurm looks for cgroups even with no plugin that uses them; this keeps it from systemd.
  writeFileSync(join(folder, 'cgroup.conf'), 'CgroupPlugin=cgroup/v1\n');

  const daemons: ChildProcess[] = [];
  let log = '';
  const start = (command: string, args: string[]): void => {
    const daemon = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [daemon.stdout, daemon.stderr]) stream.on('data', (text) => (log += text));
    daemons.unshift(daemon);
  };
  const stop = async (): Promise<void> => {
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit');
  };
  const files = ['socket', 'key-file', 'pid-file', 'seed-file'].map(
    (name) => `--${name}=${folder}/munge.${name.replace('-file', '')}`,
  );
  start('munged', ['--foreground', '--force', '--origin=127.0.0.1', ...files]);
  await setTimeout(1000);
  start('slurmctld', ['-D', '-i']);
  start('slurmd', ['-D', '-N', 'local']);
  for (let attempt = 0; attempt < 30; attempt++) {
    await setTimeout(1000);
    if (
      spawnSync('sinfo', ['--noheader', '--format=%t'], { encoding: 'utf8' }).stdout.trim() ===
      'idle'
    )
      return stop;
  }
  await stop();
  throw new Error(`Slurm did not start:\n${log}`);
}
