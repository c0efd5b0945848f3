import { randomUUID } from 'node:crypto';
import { strToU8, zipSync } from 'fflate';
import { jobArray } from '../../../src-shared/studies/slurm.ts';
import { runsChanged } from '../context.ts';
import type { Area, Handlers } from '../context.ts';
import { exportedFile } from '../export/export-runs.ts';
import { resolveData } from '../inputs.ts';
import { portableStudy, startStudy } from '../start-study.ts';

export const studyHandlers: Handlers<Area<'studies'>> = {
  'studies.create': ({ study, data, paused }, context) =>
    startStudy(context, { uid: randomUUID(), study, data: resolveData(context, data), paused }),
  'studies.list': (_, { store }) => store.studies.list(),
  'studies.get': ({ id, coefficient }, { store }) => store.studies.get(id, coefficient),

  'studies.pause'({ id }, context) {
    context.store.studies.pause(id);
    return runsChanged(context, null);
  },

  'studies.resume'({ id }, context) {
    const { uid, study } = context.store.studies.document(id);
    startStudy(context, { uid, study, data: context.store.data.ofStudy(id), paused: false });
    return null;
  },

  'studies.slurm'({ id, shards }, context) {
    const { files } = jobArray(portableStudy(context, id), { shards, command: ['gibbs-lab'] });
    const zip = zipSync(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])),
    );
    return exportedFile(`study-${id}-slurm.zip`, 'application/zip', zip);
  },
};
