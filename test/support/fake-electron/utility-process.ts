import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { sep } from 'node:path';

// Taken before the main process loses it.
const realFork = fork;
const CHILD_SIDE = new URL('parent-port.ts', import.meta.url).href;
/** Long enough for a test to cancel before `spawn`. */
const SPAWN_DELAY_MS = 30;

/** A real child process, with the manners of Electron's. */
export class UtilityProcess extends EventEmitter {
  pid;
  exited = false;
  #child;
  #waiting = [];

  constructor(entry, args, { env, cwd } = {}) {
    super();
    if ([entry, cwd].some((path) => path?.includes(`app.asar${sep}`)))
      throw new Error(`${entry} must be unpacked from the archive`);
    setTimeout(() => {
      const execArgv = ['--import', CHILD_SIDE, '--unhandled-rejections=warn'];
      const child = (this.#child = realFork(entry, args, {
        env,
        cwd,
        execArgv,
        serialization: 'advanced',
      }));
      this.pid = child.pid;
      child.on('error', () => {});
      child.on('message', (value) => this.emit('message', value));
      child.on('exit', (code) => {
        [this.pid, this.exited] = [undefined, true];
        // A killed child reports 0.
        this.emit('exit', code ?? 0);
      });
      this.emit('spawn');
      for (const message of this.#waiting) child.send(message);
    }, SPAWN_DELAY_MS);
  }

  postMessage(value) {
    if (this.exited) throw new Error('A message was posted to a process that has exited.');
    if (this.#child) this.#child.send(value);
    else this.#waiting.push(structuredClone(value));
  }

  /** Before `spawn` it does nothing. */
  kill() {
    return this.pid !== undefined && this.#child.kill('SIGTERM');
  }
}
