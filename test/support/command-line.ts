import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/gibbs-lab.js');

/** A command whose fit ends at once. */
export const SMALL = ['learn', '--model', 'ising', '--qubits', 3];

/** Arguments for a fit that goes on until it is stopped. */
export const ENDLESS = [
  '--model',
  'local1d',
  '--qubits',
  '5',
  '--solver',
  'gd',
  '--step-size',
  '0.001',
  '--max-iterations',
  '100000000',
];

/** A scratch folder with a database of its own, and the built command line working in it. */
export class Scratch {
  folder = mkdtempSync(join(tmpdir(), 'gibbs-test-'));
  database = join(this.folder, 'lab.db');
  children = [];

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    writeFileSync(this.path(name), content);
    return name;
  }

  /** Starts a command. `ended` gives its exit code and output. */
  start(args, { env, command = [process.execPath, BIN], ...options } = {}) {
    const child = spawn(command[0], [...command.slice(1), ...args.map(String)], {
      cwd: this.folder,
      env: { ...process.env, GIBBS_LAB_DB: this.database, ...env },
      ...options,
    });
    this.children.push(child);
    const output = { stdout: [], stderr: [] };
    for (const name of ['stdout', 'stderr'])
      child[name].on('data', (chunk) => output[name].push(chunk));
    const ended = once(child, 'close').then(([code]) => ({
      code,
      stdout: Buffer.concat(output.stdout).toString(),
      stderr: Buffer.concat(output.stderr).toString(),
    }));
    return { child, ended };
  }

  run(...args) {
    return this.start(args).ended;
  }

  async json(...args) {
    const { stdout, stderr } = await this.run(...args, '--json');
    if (stdout === '') throw new Error(stderr);
    return JSON.parse(stdout);
  }

  async serve({ port = 0, token, command, database = this.database } = {}) {
    const { child, ended } = this.start(['serve', '--json', '--port', port], {
      command,
      env: { GIBBS_LAB_TOKEN: token ?? '', GIBBS_LAB_DB: database },
    });
    const [line] = await Promise.race([
      once(createInterface(child.stdout), 'line'),
      ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
    ]);
    const { address } = JSON.parse(line);
    return {
      address,
      child,
      async stop(signal = 'SIGTERM') {
        child.kill(signal);
        return ended;
      },
      async call(method, args = {}) {
        const reply = await (
          await fetch(`${address}call`, { method: 'POST', body: JSON.stringify({ method, args }) })
        ).json();
        if (!reply.ok) throw new Error(reply.error);
        return reply.value;
      },
    };
  }

  async remove() {
    const live = this.children.filter(
      (child) => child.exitCode === null && child.signalCode === null,
    );
    await Promise.all(live.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Asks until the answer is truthy, and returns it. */
export async function until(ask, what = 'a condition') {
  for (let attempt = 0; attempt < 1200; attempt++) {
    const answer = await ask();
    if (answer) return answer;
    await setTimeout(50);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
