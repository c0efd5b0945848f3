import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { RandomState } from '../../src-shared/physics/random.ts';
import { until } from './command-line.ts';

/** About a second of work, so that kills land before, during and after the fit. */
const FIT = [
  'learn',
  '--model',
  'local1d',
  '--qubits',
  4,
  '--solver',
  'gd',
  '--max-iterations',
  6000,
  '--step-size',
  1,
];
const LONGEST_WAIT_MS = 1500;

/** Live solver processes that work for this scratch folder. Linux only. */
function solversIn(folder) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return (
        readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('solver/main.js') &&
        readFileSync(`/proc/${pid}/environ`, 'utf8').includes(folder)
      );
    } catch {
      return false;
    }
  });
}

function query(path, use) {
  const database = new Database(path, { readonly: true });
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** Kills the solver, or the program above it, at seeded random moments, and checks what is left each time. */
export async function killAtRandom(lab, rounds, seed) {
  const random = new RandomState(seed);
  const outcomes = {};
  let earlier = [];
  for (let round = 0; round < rounds; round++) {
    const { child, ended } = lab.start(FIT);
    // On a busy machine a wait from the start could always end before the run is recorded.
    const recorded = () =>
      query(lab.database, (own) => own.prepare('SELECT count(*) FROM runs').pluck().get()) >
      earlier.length;
    if (round % 2 === 1) await until(recorded, 'the run to be recorded');
    await setTimeout(LONGEST_WAIT_MS * random.uniform() * (round % 2 === 1 ? 0.3 : 1));
    const solvers = solversIn(lab.folder);
    const seen =
      solvers.length > 0 && existsSync(lab.database)
        ? query(lab.database, (own) =>
            own.prepare('SELECT iterations FROM runs ORDER BY id DESC').pluck().get(),
          )
        : null;
    try {
      process.kill(
        random.uniform() < 0.4 && solvers.length > 0 ? Number(solvers[0]) : child.pid,
        'SIGKILL',
      );
    } catch {
      // It had just finished.
    }
    await ended;
    await until(() => solversIn(lab.folder).length === 0, 'the solver to follow its parent');

    const runs = await lab.json('runs');
    expect(
      query(lab.database, (own) => [
        own.pragma('integrity_check', { simple: true }),
        own.pragma('foreign_key_check'),
      ]),
    ).toEqual(['ok', []]);
    expect(runs.slice(runs.length - earlier.length)).toEqual(earlier);
    const status = runs.length > earlier.length ? runs[0].status : 'not recorded';
    outcomes[status] = (outcomes[status] ?? 0) + 1;
    expect(['not recorded', 'failed', 'interrupted', 'iteration-limit']).toContain(status);
    if (status !== 'not recorded') await checkRun(lab, runs[0], seen);
    earlier = await lab.json('runs');
  }
  expect((outcomes.failed ?? 0) + (outcomes.interrupted ?? 0)).toBeGreaterThan(0);
  return outcomes;
}

async function checkRun(lab, { id, iterations, status }, seen) {
  const { history, terms } = await lab.json('show', id);
  expect(history.map(({ iteration }) => iteration)).toEqual([
    ...Array((iterations ?? -1) + 1).keys(),
  ]);
  expect(iterations ?? -1).toBeGreaterThanOrEqual(seen ?? -1);
  expect(terms).toHaveLength(iterations === null ? 0 : 48);
  if (iterations === null || status === 'iteration-limit') return;
  const next = await lab.json('continue', id, '--max-iterations', 1);
  expect(next.history[0].objective).toBe(history.at(-1).objective);
}
