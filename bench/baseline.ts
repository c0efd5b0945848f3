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
}

const SCRIPT = fileURLToPath(new URL('baseline.py', import.meta.url));

/** Runs the Python baseline, and stops it after `mostSeconds`. Null without NumPy. */
export async function baseline(
  request: object,
  mostSeconds = Infinity,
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
    if (timer || !Number.isFinite(mostSeconds) || process.argv.includes('--full')) continue;
    timer = setTimeout(() => python.kill(), 1000 * (mostSeconds - last.seconds));
  }
  clearTimeout(timer);
  if (!last || last.finished) return last;
  return python.killed ? { ...last, seconds: Math.max(last.seconds, mostSeconds) } : null;
}

/** NumPy and SciPy each bring an OpenBLAS, whose idle threads spin against each other's work. */
const BLAS_SETTINGS = [{}, { OPENBLAS_THREAD_TIMEOUT: '16' }, { OPENBLAS_NUM_THREADS: '1' }];

/** At its best: small problems try each setting of the threads, and large ones are fastest as they come. */
export async function bestBaseline(
  request: { qubits: number; [field: string]: unknown },
  mostSeconds?: number,
): Promise<BaselineReport | null> {
  let best: BaselineReport | null = null;
  for (const blas of BLAS_SETTINGS.slice(
    0,
    request.qubits <= 8 ? 3 : request.qubits <= 10 ? 2 : 1,
  )) {
    const found = await baseline(request, mostSeconds, blas);
    if (found && (!best || found.seconds < best.seconds)) best = found;
  }
  return best;
}
