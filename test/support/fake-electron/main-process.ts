// Runs a built main file against the fake, and evaluates the functions that a test sends.
import childProcess from 'node:child_process';
import { createRequire, registerHooks, syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';
import * as electron from './electron.ts';

const [main] = process.argv.slice(2);
const fakeUrl = new URL('electron.ts', import.meta.url).href;
registerHooks({
  resolve: (name, context, next) =>
    name === 'electron' ? { url: fakeUrl, shortCircuit: true } : next(name, context),
});

childProcess.fork = () => {
  throw new Error('With the runAsNode fuse off, child_process.fork fails.');
};
syncBuiltinESMExports();

if (process.env.FAKE_PLATFORM) {
  // SQLite's binary must still be this machine's, so it is loaded first.
  new (createRequire(main)('better-sqlite3'))(':memory:').close();
  Object.defineProperty(process, 'platform', { value: process.env.FAKE_PLATFORM });
}

// Where user namespaces are off, Chromium starts its setuid sandbox, and splits that path at a space.
const [installation, packaged] = main.split('/resources/app.asar/');
if (process.platform === 'linux' && packaged && installation.includes(' '))
  throw new Error(`The sandbox cannot start from ${installation}, which has a space in it.`);

// The app becomes ready only once its main file has run, so awaiting that at the top level hangs here too.
await import(pathToFileURL(main).href);
electron.fake.becomeReady();

process.on('message', async ({ source, argument }) => {
  try {
    process.send({ value: await (0, eval)(`(${source})`)(electron, argument) });
  } catch (error) {
    process.send({ error: error.stack });
  }
});
process.on('disconnect', () => process.exit(1));
