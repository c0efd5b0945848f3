import { storable } from '../../db/data.ts';
import type { StoredData } from '../../db/data.ts';
import type { SimulatedData } from '../../src-shared/contract/data.ts';
import type { Study } from '../../src-shared/contract/study.ts';
import { checkSetup } from './check-setup.ts';
import { withPlace } from '../../src-shared/input-error.ts';
import { describePoint, runAt, studyPoints } from '../../src-shared/studies/expand.ts';
import { runsChanged } from './context.ts';
import type { Context } from './context.ts';
import { PRODUCT_VERSION } from './version.ts';

export interface StudyRequest {
  uid: string;
  study: Study;
  data: StoredData;
  paused: boolean;
  /** Only every `of`-th point, from `index`. */
  shard?: { index: number; of: number };
}

/** Records the runs that the study lacks here, all or none, and unless paused takes up the unfinished. */
export function startStudy(
  context: Context,
  { uid, study, data, paused, shard }: StudyRequest,
): number {
  const { store } = context;
  const simulated =
    data.summary.kind === 'simulated' ? (JSON.parse(data.json) as SimulatedData) : null;
  const points = studyPoints(study);
  const owner = paused ? null : store.ownership.claim();
  const id = store.connection.write(() => {
    const studyId = store.studies.ensure(uid, study, data);
    const present = store.studies.indices(studyId);
    points.forEach((point, index) => {
      if (present.has(index) || (shard && index % shard.of !== shard.index)) return;
      withPlace(describePoint(point) || study.name, () => {
        const run = runAt(study, point, simulated);
        const own = run.data ? storable(run.data) : data;
        store.writer.create({
          // The same point has the same name on every machine, so shards merge into one study.
          uid: `${uid}/${index}`,
          setup: run.setup,
          data: own,
          engine: checkSetup(run.setup, own.summary),
          owner: null,
          productVersion: PRODUCT_VERSION,
          study: { id: studyId, index, point },
        });
      });
    });
    if (owner) store.studies.resume(studyId, owner);
    return studyId;
  });
  runsChanged(context, null);
  return id;
}
