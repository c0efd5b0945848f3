import { TimeLeft } from '../../../src-shared/runs/time-left.ts';
import { isActive, isSuccess } from '../../../src-shared/runs/status.ts';
import { magnitude } from '../../../src-shared/display.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { Context } from '../../lab/context.ts';
import type { Lab } from '../../lab/lab.ts';
import { showStoredRun, tellCoefficients } from './run-report.ts';
import { loadStudy, showStudy } from './study-report.ts';
import type { ViewFlags } from './study-report.ts';
import { onInterrupt, showProgress, tell } from './terminal.ts';

/** Where the rest of the answer is this long in coming, the coefficients are shown first. */
const EARLY_TABLE_MS = 1500;
const CHECK_MS = 500;

/** Resolves when `done` holds, asking after every change. A fault of the database rejects. */
function waitUntil(
  lab: Lab,
  done: (context: Context) => boolean,
  interrupt: () => void,
): Promise<void> {
  const { promise, resolve, reject } = Promise.withResolvers<undefined>();
  const check = (): void =>
    void lab.use((context) => done(context) && resolve(undefined)).catch(reject);
  const stopListening = lab.listen((event) =>
    event.type === 'fault' ? reject(new InputError(event.message)) : check(),
  );
  onInterrupt(interrupt);
  check();
  // A long stage may bring no news for a while.
  const timer = setInterval(check, CHECK_MS);
  return promise.finally(() => {
    stopListening();
    clearInterval(timer);
  });
}

/** Shows a run's progress, then its result, and sets the exit code. Ctrl-C cancels it. */
export async function followRun(
  lab: Lab,
  id: number,
  json: boolean | undefined,
  place?: string,
): Promise<void> {
  let settledAt: number | undefined;
  let timeLeft: TimeLeft | undefined;
  const ended = ({ store }: Context): boolean => {
    const run = store.runs.summary(id);
    if (!run || !isActive(run.status)) return true;
    const { message, fraction, settled } = store.runs.stage(id);
    if (
      settled &&
      !json &&
      performance.now() > (settledAt ??= performance.now()) + EARLY_TABLE_MS
    ) {
      settledAt = Infinity;
      tellCoefficients(store.runs.get(id, true));
    }
    const share = fraction === null ? '' : ` ${Math.round(100 * fraction)}%`;
    const figures =
      run.residual === null || settled
        ? ''
        : `iteration ${run.iterations}, residual ${magnitude(run.residual)} · `;
    const seconds = run.totalSeconds ?? 0;
    timeLeft ??= process.stderr.isTTY
      ? new TimeLeft(store.runs.get(id, true).setup.solver.tolerance)
      : undefined;
    const left = timeLeft?.after({
      seconds,
      stage: message,
      fraction,
      residual: settled ? null : run.residual,
    });
    showProgress(
      `Run ${id}, ${Math.floor(seconds)} s: ${figures}${message}${share}${left ? `, ${left}` : ''}`,
    );
    return false;
  };
  await waitUntil(lab, ended, () => void lab.call('runs.cancel', { ids: [id] }).catch(() => {}));
  await lab.use(async (context) => {
    const run = context.store.runs.get(id, true);
    if (context.scheduler.refused.has(id)) {
      context.store.writer.erase(id);
      throw new InputError(place ? `${place}: ${run.message}` : run.message);
    }
    await showStoredRun(context, run, json);
    process.exitCode = isSuccess(run.status) ? 0 : 2;
  });
}

/** Shows a study's progress, then its table. Ctrl-C leaves the rest to be resumed. */
export async function followStudy(lab: Lab, id: number, flags: ViewFlags): Promise<void> {
  const ended = ({ store }: Context): boolean => {
    if (process.stderr.isTTY) {
      const { finished, runs } = store.studies.summary(id);
      showProgress(`Study ${id}: ${finished} of ${runs} runs done`);
    }
    return lab.activeRuns === 0;
  };
  const stop = async (): Promise<void> => {
    await lab.call('studies.pause', { id });
    await lab.call('runs.cancel', { ids: await lab.use(({ scheduler }) => scheduler.runningIds) });
  };
  await waitUntil(lab, ended, () => void stop().catch(() => {}));
  const detail = await loadStudy(lab, id, flags);
  showStudy(detail, flags);
  if (detail.state === 'paused') tell(`To go on: gibbs-lab study resume ${id}`);
  process.exitCode = detail.rows.every(({ status }) => isSuccess(status)) ? 0 : 2;
}
