import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

export interface BenchLab {
  address: string;
  command(...args: string[]): Promise<string>;
  call<T>(method: string, args: object): Promise<T>;
  /** Returns the file's path. */
  write(name: string, content: string): string;
  close(): Promise<void>;
}

/** The web host and the command line on one scratch database. */
export async function openLab(): Promise<BenchLab> {
  const folder = mkdtempSync(join(tmpdir(), 'gibbs-bench-'));
  const prefix = ['bin/gibbs-lab.js', '--db', join(folder, 'lab.db')];
  const server = spawn(process.execPath, [...prefix, 'serve', '--json'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const { address } = JSON.parse((await once(createInterface(server.stdout), 'line'))[0]);
  return {
    address,
    command: async (...args) =>
      (await promisify(execFile)(process.execPath, [...prefix, ...args])).stdout,
    call: async (method, args) =>
      (
        await (
          await fetch(`${address}call`, { method: 'POST', body: JSON.stringify({ method, args }) })
        ).json()
      ).value,
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    async close() {
      server.kill();
      await once(server, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
