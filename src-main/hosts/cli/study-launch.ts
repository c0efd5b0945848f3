import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../../src-shared/input-error.ts';
import { slurmFiles } from '../../../src-shared/studies/slurm.ts';
import type { Lab } from '../../lab/lab.ts';
import { portableStudy, startStudy } from '../../lab/start-study.ts';
import type { StudyRequest } from '../../lab/start-study.ts';
import { onFile, writeUserFile } from '../files.ts';
import { builtPath } from '../paths.ts';
import { followStudy } from './follow.ts';
import type { ViewFlags } from './study-report.ts';
import { answer, print } from './terminal.ts';

export interface LaunchFlags extends ViewFlags {
  slurm?: string;
  shards?: number;
  threads?: number;
}

export const DEFAULT_SHARDS = 8;

/** Runs a study here, or records it and writes it out for a cluster. */
export async function launch(
  lab: Lab,
  request: Pick<StudyRequest, 'study' | 'data'> & Partial<StudyRequest>,
  flags: LaunchFlags,
): Promise<void> {
  const { slurm, shards = DEFAULT_SHARDS, threads } = flags;
  if (slurm && existsSync(join(slurm, 'study.json')))
    throw new InputError(`${slurm} already holds a study; choose another folder`);
  const id = await lab.use((context) => {
    const { scheduler } = context;
    // A study's runs are many and often small, so a core each serves better than threads.
    scheduler.concurrency = scheduler.threads = threads ?? scheduler.threads;
    const study = {
      ...request.study,
      setup: {
        ...request.study.setup,
        engine: { ...request.study.setup.engine, threads: undefined },
      },
    };
    return startStudy(context, {
      uid: randomUUID(),
      ...request,
      study,
      paused: slurm !== undefined,
    });
  });
  if (slurm === undefined) return followStudy(lab, id, flags);
  const folder = resolve(slurm);
  const command = [process.execPath, builtPath('../bin/gibbs-lab.js')];
  const files = slurmFiles(await lab.use((context) => portableStudy(context, id)), {
    shards,
    command,
    folder,
  });
  await onFile('write', folder, () => mkdir(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files))
    await writeUserFile(join(folder, name), { content, encoding: 'utf8' });
  answer(flags.json, { id, folder, script: join(folder, 'study.sbatch') }, () => {
    print(`Study ${id} waits for its shards.`);
    print(`Submit:  sbatch ${join(slurm, 'study.sbatch')}`);
    print(`Merge:   gibbs-lab import ${join(slurm, 'shard-*.db')}`);
  });
}
