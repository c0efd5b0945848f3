import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export interface BaselineReport {
  seconds: number;
  /** False if it was cut short. */
  finished: boolean;
  evaluations?: number;
  residual?: number;
  rows?: number;
  values?: number[];
  text?: string;
  mu?: number[];
  errors?: number[];
  /** LAPACK's eigensolver. */
  driver?: string;
}

/** Holds `reference/`, the NumPy oracle and its baseline with error bars, and the public `data/`. */
export const SHARED_FOLDER =
  process.env.SHARED_FOLDER ?? fileURLToPath(new URL('../../shared', import.meta.url));

const SCRIPT = fileURLToPath(new URL('baseline.py', import.meta.url));

/** Runs the Python baseline, and stops it after `maxSeconds`. Null without NumPy. */
export async function baseline(
  request: object,
  maxSeconds = Infinity,
  blas: object = {},
): Promise<BaselineReport | null> {
  // These would hold OpenBLAS to an older, slower kernel.
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    ...blas,
  };
  const python = spawn(process.env.PYTHON ?? 'python3', ['-B', SCRIPT], {
    env,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  python.on('error', () => {});
  python.stdin.on('error', () => {}).end(JSON.stringify(request));
  let last: BaselineReport | null = null;
  let timer: NodeJS.Timeout | undefined;
  for await (const line of createInterface(python.stdout)) {
    last = JSON.parse(line) as BaselineReport;
    if (timer || !Number.isFinite(maxSeconds) || process.argv.includes('--full')) continue;
    timer = setTimeout(() => python.kill(), 1000 * (maxSeconds - last.seconds));
  }
  clearTimeout(timer);
  if (!last || last.finished) return last;
  return python.killed ? { ...last, seconds: Math.max(last.seconds, maxSeconds) } : null;
}

/** NumPy and SciPy each bring an OpenBLAS, whose idle threads spin against each other's work. */
const BLAS_SETTINGS = [{}, { OPENBLAS_THREAD_TIMEOUT: '16' }, { OPENBLAS_NUM_THREADS: '1' }];

const drivers = new Map<string, string | undefined>();

/**
 * At its best: on LAPACK's fastest driver at that size. Small problems try each setting of the threads,
 * and large ones are fastest as they come.
 */
export async function bestBaseline(
  request: { qubits: number; terms: string[]; [field: string]: unknown },
  maxSeconds?: number,
): Promise<BaselineReport | null> {
  let best: BaselineReport | null = null;
  for (const blas of BLAS_SETTINGS.slice(
    0,
    request.qubits <= 8 ? 3 : request.qubits <= 10 ? 2 : 1,
  )) {
    const key = JSON.stringify([request.qubits, request.terms, blas]);
    if (!drivers.has(key))
      drivers.set(key, (await baseline({ ...request, task: 'driver' }, Infinity, blas))?.driver);
    const driver = drivers.get(key);
    const found = await baseline({ ...request, driver }, maxSeconds, blas);
    if (found && (!best || found.seconds < best.seconds)) best = { ...found, driver };
  }
  return best;
}
