import { storable } from '../../db/data.ts';
import type { StoredData } from '../../db/data.ts';
import type { NamedData } from '../../db/studies.ts';
import type { SimulatedData } from '../../src-shared/contract/data.ts';
import type { Study, StudyDocument } from '../../src-shared/contract/study.ts';
import { describePoint } from '../../src-shared/studies/axes.ts';
import { checkSetup } from './check-setup.ts';
import { withPlace } from '../../src-shared/input-error.ts';
import { runAt, studyPoints } from '../../src-shared/studies/expand.ts';
import { runsChanged } from './context.ts';
import type { Context } from './context.ts';
import { storedDataSet } from './inputs.ts';
import { PRODUCT_VERSION } from './version.ts';

export interface StudyRequest {
  uid: string;
  study: Study;
  data: StoredData;
  /** Those that it sweeps, where they are not stored by that name. */
  dataSets?: ReadonlyMap<string, NamedData>;
  paused: boolean;
  /** Only every `of`-th point, from `index`. */
  shard?: { index: number; of: number };
}

/** Records the runs that the study lacks here, all or none, and unless paused takes up the unfinished. */
export function startStudy(
  context: Context,
  { uid, study, data, dataSets, paused, shard }: StudyRequest,
): number {
  const { store } = context;
  const simulated =
    data.summary.kind === 'simulated' ? (JSON.parse(data.json) as SimulatedData) : null;
  const points = studyPoints(study);
  const owner = paused ? null : store.ownership.claim();
  const id = store.connection.write(() => {
    const studyId = store.studies.ensure(uid, study, data);
    const known = new Map([...store.studies.dataSets(studyId), ...(dataSets ?? [])]);
    const named = (name: string): NamedData =>
      known.get(name) ?? (known.set(name, storedDataSet(context, name)).get(name) as NamedData);
    const present = store.studies.indices(studyId);
    points.forEach((point, index) => {
      if (present.has(index) || (shard && index % shard.of !== shard.index)) return;
      withPlace(describePoint(point) || study.name, () => {
        const run = runAt(study, point, simulated);
        const swept = point.data === undefined ? undefined : named(point.data);
        const own = run.data ? storable(run.data) : (swept?.data ?? data);
        if (swept)
          run.setup.source = swept.source ?? { name: `${point.data}`, format: '', notices: [] };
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

/** The study with all that another machine needs to run it. */
export function portableStudy({ store }: Context, id: number): StudyDocument {
  const sets = [...store.studies.dataSets(id)].map(([name, { data }]) => [
    name,
    JSON.parse(data.json),
  ]);
  return {
    ...store.studies.document(id),
    ...(sets.length > 0 && { dataSets: Object.fromEntries(sets) }),
  };
}
