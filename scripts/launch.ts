import { spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ELECTRON_FOLDER, electronBinary, hasDisplay } from './electron-binary.ts';

const DOWNLOAD_MS = 300_000;
/** An Electron that fails within this time never started. */
const START_MS = 8000;

/** Electron's executable, downloaded if need be; or why there will be no window. */
export function findElectron(): { binary: string } | { obstacle: string } {
  if (!hasDisplay()) return { obstacle: 'there is no display' };
  if (!electronBinary()) {
    console.error('Downloading Electron…');
    spawnSync(process.execPath, [join(ELECTRON_FOLDER, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_MS,
    });
  }
  const binary = electronBinary();
  return binary ? { binary } : { obstacle: 'Electron could not be downloaded' };
}

/** The app in a window if that can be had, and else in a browser. */
export class App {
  private child: ChildProcess | undefined;
  private electron: ReturnType<typeof findElectron>;
  private readonly serveArguments: string[];
  private stopping = false;

  constructor(electron: ReturnType<typeof findElectron>, serveArguments: string[] = []) {
    this.electron = electron;
    this.serveArguments = serveArguments;
  }

  /** Resolves with the exit code when the app has ended. */
  async run(): Promise<number> {
    this.stopping = false;
    if ('binary' in this.electron) {
      const failure = await this.openWindow(this.electron.binary);
      if (failure === null) return this.child?.exitCode ?? 0;
      this.electron = { obstacle: `Electron cannot start (${failure})` };
    }
    console.error(
      `No window, because ${this.electron.obstacle}; serving the same app to a browser.`,
    );
    this.child = spawn(process.execPath, ['bin/gibbs-lab.js', 'serve', ...this.serveArguments], {
      stdio: 'inherit',
    });
    return (await once(this.child, 'exit'))[0] ?? 0;
  }

  stop(): void {
    this.stopping = true;
    this.child?.kill();
  }

  /** Null if it started; else its first complaint. */
  private async openWindow(binary: string): Promise<string | null> {
    const began = performance.now();
    // Editors built on Electron set this for their terminals, and it would turn ours into plain Node.
    const { db } = parseArgs({
      args: this.serveArguments,
      options: { db: { type: 'string' } },
      strict: false,
    }).values;
    const env = {
      ...process.env,
      ELECTRON_RUN_AS_NODE: undefined,
      ...(db && { GIBBS_LAB_DB: String(db) }),
    };
    const child = (this.child = spawn(binary, ['.'], {
      env,
      stdio: ['ignore', 'inherit', 'pipe'],
    }));
    let complaints = '';
    child.stderr.on('data', (text) =>
      performance.now() - began < START_MS ? (complaints += text) : process.stderr.write(text),
    );
    try {
      const [code, signal] = await once(child, 'close');
      if (code === 0 || this.stopping || performance.now() - began > START_MS) return null;
      return (
        complaints
          .trim()
          .split('\n')[0]
          .replace(/^\[.*?\] */, '') || `it ended with ${signal ?? code}`
      );
    } catch (error) {
      return (error as Error).message;
    }
  }
}
