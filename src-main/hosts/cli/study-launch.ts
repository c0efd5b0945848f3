import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../../src-shared/input-error.ts';
import { jobArray } from '../../../src-shared/studies/slurm.ts';
import type { Lab } from '../../lab/lab.ts';
import { portableStudy, startStudy } from '../../lab/start-study.ts';
import type { StudyRequest } from '../../lab/start-study.ts';
import { onFile, writeUserFile } from '../files.ts';
import { builtPath } from '../paths.ts';
import { followStudy } from './follow.ts';
import type { ViewFlags } from './study-report.ts';
import { answer, print, tell } from './terminal.ts';

export interface LaunchFlags extends ViewFlags {
  slurm?: string;
  shards?: number;
  maxArraySize?: number;
  threads?: number;
}

export const DEFAULT_SHARDS = 8;

/** Runs a study here, or records it and writes it out for a cluster. */
export async function launch(
  lab: Lab,
  request: Pick<StudyRequest, 'study' | 'data'> & Partial<StudyRequest>,
  flags: LaunchFlags,
): Promise<void> {
  const { slurm, shards = DEFAULT_SHARDS, maxArraySize, threads } = flags;
  if (slurm && existsSync(join(slurm, 'study.json')))
    throw new InputError(`${slurm} already holds a study; choose another folder`);
  const id = await lab.use((context) => {
    const { scheduler } = context;
    // A study's runs are many and often small, so it is faster to give each run one core than to share them.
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
  const array = jobArray(await lab.use((context) => portableStudy(context, id)), {
    shards,
    maxArraySize,
    command,
    folder,
  });
  await onFile('write', folder, () => mkdir(folder, { recursive: true }));
  for (const [name, content] of Object.entries(array.files))
    await writeUserFile(join(folder, name), { content, encoding: 'utf8' });
  if (array.limited)
    tell(
      `The runs are shared among ${array.shards} tasks and not ${shards}, to stay within Slurm's limit on an array. ` +
        "If your cluster's MaxArraySize is larger, give it with --max-array-size.",
    );
  const script = join(folder, 'study.sbatch');
  answer(flags.json, { id, folder, script, shards: array.shards }, () => {
    print(`Study ${id} waits for its shards.`);
    print(`Submit:  sbatch ${join(slurm, 'study.sbatch')}`);
    print(`Merge:   gibbs-lab import ${join(slurm, 'shard-*.db')}`);
  });
}
