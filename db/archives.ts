import { ARCHIVE_FORMAT, ARCHIVE_VERSION } from '../src-shared/contract/archive.ts';
import type { Archive, ArchivedRun } from '../src-shared/contract/archive.ts';
import { experimentOf, setupOf } from '../src-shared/runs/experiment.ts';
import type { EngineName } from '../src-shared/contract/experiment.ts';
import type { ImportCounts } from '../src-shared/contract/methods.ts';
import { isActive } from '../src-shared/runs/status.ts';
import type { Status } from '../src-shared/contract/result.ts';
import { storable } from './data.ts';
import type { Store } from './store.ts';
import { UNFINISHED } from './studies.ts';

interface Identity {
  uid: string;
  studyUid: string | null;
  studyIndex: number;
  point: string;
}

/** The runs, whole, with the studies that they belong to. */
export function archiveOf(store: Store, ids: readonly number[]): Archive {
  const studyIds = new Set<number>();
  const runs = ids.map((id): ArchivedRun => {
    const run = store.runs.get(id);
    const {
      status,
      message,
      createdAt,
      startedAt,
      endedAt,
      productVersion,
      tags,
      notes,
      result,
      terms,
      engine,
      totalSeconds,
      settled,
    } = run;
    const { uid, studyUid, studyIndex, point } = store.connection.get<Identity>(
      `SELECT runs.uid, studies.uid AS studyUid, study_index AS studyIndex, study_point AS point
       FROM runs LEFT JOIN studies ON studies.id = study_id WHERE runs.id = ?`,
      id,
    ) as Identity;
    if (run.studyId !== null) studyIds.add(run.studyId);
    return {
      ...{ uid, status, message, createdAt, startedAt, endedAt, productVersion, tags, notes },
      ...{ engine, totalSeconds, settled },
      experiment: experimentOf(run.setup, JSON.parse(store.data.ofRun(id).json)),
      result,
      terms,
      history: store.runs.history(id),
      study:
        studyUid === null ? null : { uid: studyUid, index: studyIndex, point: JSON.parse(point) },
    };
  });
  const studies = [...studyIds].map((id) => store.studies.document(id));
  return { format: ARCHIVE_FORMAT, version: ARCHIVE_VERSION, studies, runs };
}

/** Adds the runs that are new or deleted here, all or none. An ended run also fills its own open place. */
export function mergeArchive(store: Store, archive: Archive, counts: ImportCounts): void {
  const { connection, writer } = store;
  connection.write(() => {
    const studyIds = new Map(
      archive.studies.map(({ uid, study, data }) => [
        uid,
        store.studies.ensure(uid, study, storable(data)),
      ]),
    );
    for (const run of archive.runs) {
      const here = connection.get<{ id: number; status: Status; open: number; deleted: number }>(
        `SELECT id, status, owner IS NULL AND status IN ${UNFINISHED} AS open, deleted_at IS NOT NULL AS deleted
         FROM runs WHERE uid = ?`,
        run.uid,
      );
      if (here?.deleted) writer.setDeleted([here.id], false);
      if (here && !(here.open && (run.result || here.status === 'queued')))
        counts[here.deleted ? 'added' : 'known']++;
      else if (isActive(run.status)) counts.unfinished++;
      else {
        if (here) writer.reset(here.id);
        fill(store, here?.id ?? create(store, run, studyIds), run);
        counts.added++;
      }
    }
  });
}

function create({ writer }: Store, run: ArchivedRun, studyIds: Map<string, number>): number {
  const { uid, experiment, productVersion, study, tags, notes } = run;
  const studyId = study && studyIds.get(study.uid);
  const id = writer.create({
    ...{
      uid,
      productVersion,
      owner: null,
      engine: engineOf(run),
      setup: setupOf(experiment),
      data: storable(experiment.data),
    },
    study: study && studyId ? { id: studyId, index: study.index, point: study.point } : undefined,
  });
  writer.annotate({ id, tags, notes });
  return id;
}

function fill({ connection, writer }: Store, id: number, run: ArchivedRun): void {
  writer.appendHistory(id, run.history);
  writer.end(id, run);
  connection.run(
    `UPDATE runs SET created_at = ?, started_at = ?, ended_at = ?, product_version = ?, engine = ?,
     total_seconds = ?, settled = ? WHERE id = ?`,
    ...[run.createdAt, run.startedAt, run.endedAt, run.productVersion, engineOf(run)],
    ...[totalSecondsOf(run), +(run.settled ?? run.result !== null), id],
  );
}

/** The one that ran, never the one that this version would choose. */
function engineOf({ engine, result, experiment }: ArchivedRun): EngineName | null {
  const asked = experiment.engine.name;
  return engine ?? result?.engine.name ?? (asked === 'auto' ? null : asked);
}

/** An interrupted run's end is only when another program found it. */
function totalSecondsOf({ totalSeconds, startedAt, endedAt, status }: ArchivedRun): number | null {
  if (totalSeconds !== undefined) return totalSeconds;
  return startedAt && endedAt && status !== 'interrupted'
    ? (Date.parse(endedAt) - Date.parse(startedAt)) / 1000
    : null;
}
