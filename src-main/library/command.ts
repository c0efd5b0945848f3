// The library runs the command line in a process of its own. So its results are the command's by
// construction, a fit never blocks the caller, and it works on every Node that the command does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Options, OptionValue } from './types.ts';

/** The built library lies in `dist/library/`. */
const LAUNCHER = fileURLToPath(new URL('../../bin/gibbs-lab.js', import.meta.url));

/** A command that failed. `isBadInput` says that the fault lies in the files or the options. */
export class GibbsLabError extends Error {
  override readonly name = 'GibbsLabError';
  readonly isBadInput: boolean;

  constructor(message: string, isBadInput: boolean) {
    super(message);
    this.isBadInput = isBadInput;
  }
}

export async function runCommand<Result>(
  command: readonly string[],
  files: string | readonly string[],
  options: Options,
): Promise<Result> {
  const { signal, onProgress, ...flags } = options;
  signal?.throwIfAborted();
  const words = Object.entries(flags).flatMap(([name, value]) =>
    flagsOf(name, value as OptionValue | undefined),
  );
  // No shell is involved, and after `--` no file's name can be taken for a flag.
  const child = spawn(
    process.execPath,
    [LAUNCHER, ...command, '--json', '--progress', ...words, '--', ...[files].flat()],
    {
      // The command leaves when this channel closes, so it never outlives its caller.
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      env: { ...process.env, GIBBS_LAB_CALLED: '1', ELECTRON_RUN_AS_NODE: '1' },
    },
  );
  let failure: { reason: unknown } | undefined;
  const stop = (reason: unknown): void => {
    failure ??= { reason };
    child.kill('SIGKILL');
  };
  const abort = (): void => stop(signal?.reason);
  signal?.addEventListener('abort', abort);

  const [output, remarks]: [Buffer[], string[]] = [[], []];
  child.stdout?.on('data', (chunk: Buffer) => output.push(chunk));
  createInterface(child.stderr as NodeJS.ReadableStream).on('line', (line) => {
    if (!line.startsWith('{"stage":')) return void remarks.push(line);
    try {
      if (!failure) onProgress?.(JSON.parse(line));
    } catch (error) {
      stop(error);
    }
  });
  const [code] = await once(child, 'close').finally(() =>
    signal?.removeEventListener('abort', abort),
  );
  if (failure) throw failure.reason;
  if (output.length > 0) return JSON.parse(Buffer.concat(output).toString());
  const message = /^gibbs-lab: ([^]*)/m.exec(remarks.join('\n'))?.[1];
  throw new GibbsLabError(
    message ?? `The command ended unexpectedly. ${remarks.join('\n')}`,
    code === 1 && !!message,
  );
}

/** The only flags that can be turned off. For any other, false is the same as leaving it out. */
const NEGATABLE = ['bb', 'transpose'];

function flagsOf(name: string, value: OptionValue | undefined): string[] {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined || value === false)
    return value === false && NEGATABLE.includes(name) ? [`--no-${flag}`] : [];
  if (value === true) return [`--${flag}`];
  if (typeof value !== 'object' || Array.isArray(value)) return [`--${flag}=${value}`];
  return Object.entries(value).map(([key, item]) => `--${flag}=${key}=${item}`);
}
