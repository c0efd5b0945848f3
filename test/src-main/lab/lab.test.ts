import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { nodeProcesses } from '../../../src-main/hosts/node-process.ts';
import { Lab } from '../../../src-main/lab/lab.ts';
import { Reporter } from '../../../src-main/solver-process/reporter.ts';
import { Scratch, until } from '../../support/command-line.ts';
import { SOLVER_FOLDER } from '../../support/jobs.ts';
import { hasEnded, hasHistory, QUICK, UNENDING } from '../../support/runs.ts';

let scratch, lab;
beforeEach(() => {
  scratch = new Scratch();
  lab = new Lab(scratch.database, nodeProcesses(fileURLToPath(new URL('main.js', SOLVER_FOLDER))));
});
afterEach(async () => {
  await lab.close();
  await scratch.remove();
});

const runWhen = (id, holds) =>
  until(() => lab.call('runs.get', { id }).then((run) => holds(run) && run));
const listed = async (query) => (await lab.call('runs.list', query)).runs.map(({ id }) => id);

it('runs only as many at once as it is told, in order', async () => {
  await lab.call('queue.setConcurrency', { concurrency: 1 });
  for (const args of [UNENDING, UNENDING, QUICK]) await lab.call('runs.start', args);
  expect(await lab.call('queue.get', {})).toMatchObject({ running: [{ id: 1 }], queued: 2 });
  await lab.call('runs.cancel', { ids: [2, 1] });
  expect((await runWhen(3, hasEnded)).status).toBe('converged');
  expect(await listed({ statuses: ['cancelled'] })).toEqual([2, 1]);
  expect(await lab.call('runs.get', { id: 2 })).toMatchObject({ startedAt: null, terms: [] });
});

it('queues all of a batch or none', async () => {
  const bad = { model: { kind: 'pauli', qubits: 1, terms: [{ term: 'X4', mu: 1 }] } };
  await expect(
    lab.call('runs.start', { ...QUICK, setups: [...QUICK.setups, bad] }),
  ).rejects.toThrow('needs 5 qubits');
  expect(await listed({})).toEqual([]);
});

it('continues from the last saved coefficients, as a new run', async () => {
  await runWhen((await lab.call('runs.start', UNENDING))[0], hasHistory);
  await lab.call('runs.cancel', { ids: [1] });
  const { iterations } = await runWhen(1, hasEnded);
  const [last] = (await lab.call('runs.history', { id: 1, from: iterations })).objective;
  const next = await runWhen(await lab.call('runs.continue', { id: 1 }), hasHistory);
  expect(next.continuedFrom).toBe(1);
  expect((await lab.call('runs.history', { id: 2, limit: 1 })).objective).toEqual([last]);
});

it("searches, sorts, tags, deletes and restores, taking users' text as text", async () => {
  const names = ['Zürich 100%', "b'); DROP TABLE runs;--", 'a_b'];
  await lab.call('runs.start', {
    ...QUICK,
    setups: names.map((name) => ({ ...QUICK.setups[0], name })),
  });
  await lab.call('runs.annotate', { id: 3, notes: 'Fridge warm', tags: ['x'] });
  await lab.call('runs.tag', { ids: [1, 3], tag: 'paper' });
  expect(await listed({ search: 'ZÜRICH' })).toEqual([1]);
  expect(await listed({ search: '%' })).toEqual([1]);
  expect(await listed({ search: "'); drop" })).toEqual([2]);
  expect(await listed({ search: 'warm _' })).toEqual([3]);
  expect(await listed({ tag: 'paper' })).toEqual([3, 1]);
  expect(await listed({ sort: 'name', descending: false, offset: 1, limit: 5 })).toEqual([2, 1]);
  expect(await lab.call('runs.tags', {})).toEqual(['paper', 'x']);

  const whole = await runWhen(3, hasEnded);
  await lab.call('runs.delete', { ids: [3] });
  expect(await listed({})).toEqual([2, 1]);
  await lab.call('runs.restore', { ids: [3] });
  expect(await lab.call('runs.get', { id: 3 })).toEqual(whole);

  const base64 = Buffer.from(
    (await lab.call('runs.export', { ids: [3], kind: 'runs' })).content,
  ).toString('base64');
  await lab.call('runs.delete', { ids: [3] });
  expect(await lab.call('runs.import', { name: 'runs.json', base64 })).toMatchObject({ added: 1 });
  expect(await lab.call('runs.get', { id: 3 })).toEqual(whole);
  await expect(
    lab.call('runs.import', { name: 'mine.db', base64: btoa('SQLite format 3\0 and no more') }),
  ).rejects.toThrow(/^the database mine\.db is damaged/);
});

it('reads a large file in a process, with progress, and a run outlives its data set', async () => {
  const events = [];
  lab.listen((event) => events.push(event.type));
  const base64 = btoa(`2\n${'X 1 Z -1\nZ 1 Z 1\nX -1 Z 1\nX 1 Z 1\nZ -1 Z -1\n'.repeat(5000)}`);
  const set = await lab.call('dataSets.import', { name: 'shadow.txt', base64, saveAs: 'Shadow' });
  expect([set.summary.shots, events]).toEqual([25_000, expect.arrayContaining(['file-progress'])]);
  await expect(
    lab.call('dataSets.import', { name: 'v.csv', base64: btoa('X0,0.1'), saveAs: 'Shadow' }),
  ).rejects.toThrow('already named');

  const data = { kind: 'data-set', id: set.id };
  const { model } = await lab.call('data.chooseTerms', { data, terms: '1-local' });
  const first = await runWhen(
    (await lab.call('runs.start', { setups: [{ model }], data }))[0],
    hasEnded,
  );
  await lab.call('dataSets.delete', { id: set.id });
  expect((await runWhen(await lab.call('runs.repeat', { id: 1 }), hasEnded)).terms).toEqual(
    first.terms,
  );
});

it('says when the disk fills, keeps what was stored, and goes on once there is room', async () => {
  const faults = [];
  lab.listen(({ type, message }) => type === 'fault' && faults.push(message));
  const limitPages = (count) =>
    lab.use(({ store }) => store.connection.database.pragma(`max_page_count = ${count}`));
  const { iterations } = await runWhen((await lab.call('runs.start', UNENDING))[0], hasHistory);
  await limitPages(1);
  await until(() => faults.length > 0);
  expect(faults[0]).toContain('the disk is full');
  await expect(lab.call('preferences.set', { key: 'big', value: 'x'.repeat(1e6) })).rejects.toThrow(
    'the disk is full',
  );
  await limitPages(1e6);
  const failed = await runWhen(1, hasEnded);
  expect([failed.status, failed.iterations >= iterations, failed.terms.length]).toEqual([
    'failed',
    true,
    60,
  ]);
  expect((await runWhen((await lab.call('runs.start', QUICK))[0], hasEnded)).status).toBe(
    'converged',
  );
});

it('a solver sends each iteration within a tenth of a second, even if no other follows', () => {
  vi.useFakeTimers();
  const sent = [];
  const reporter = new Reporter(({ iterations }) => sent.push(...iterations));
  reporter.iterate({ iteration: 0 }, () => null);
  vi.advanceTimersByTime(100);
  vi.useRealTimers();
  expect(sent).toEqual([{ iteration: 0 }]);
});
