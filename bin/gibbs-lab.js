#!/usr/bin/env node
// Starts the command line. SQLite's binding needs Node 22, so an older Node hands over to our own.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const main = new URL('../dist/cli/main.js', import.meta.url);

/** @returns {string | undefined} */
function bundledNode() {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).findLast(existsSync);
  } catch {
    return undefined;
  }
}

/** @param {string} message */
function refuse(message) {
  console.error(`gibbs-lab: ${message}`);
  process.exitCode = 1;
}

/** @param {string} node */
function handOver(node) {
  // The channel closes when this process dies, however it dies, and the child then leaves too.
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, GIBBS_LAB_LAUNCHED: '1' },
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    // On Windows the console signals the child itself, and `kill` would end it outright.
    process.on(signal, () => process.platform !== 'win32' && child.kill(signal));
  }
  child.on('error', (error) => refuse(`${node} did not start: ${error.message}`));
  child.on('exit', (code) => (process.exitCode = code ?? 1));
}

// Where the launcher or the library started this process, it leaves as soon as they have.
if ((process.env.GIBBS_LAB_LAUNCHED || process.env.GIBBS_LAB_CALLED) && process.channel) {
  process.on('disconnect', () => process.exit(1));
  process.channel.unref();
}

if (!existsSync(main)) {
  refuse('this checkout is not built yet. Run "npm run build".');
} else if (Number.parseInt(process.versions.node) >= 22) {
  // Later commands then start without compiling the program again.
  module.enableCompileCache?.();
  await import(main.href);
} else {
  const node = process.env.GIBBS_LAB_LAUNCHED ? undefined : bundledNode();
  if (node) handOver(node);
  else
    refuse(
      `Node 22 or later is needed. This is ${process.version}, and the optional "node" package is missing.`,
    );
}
