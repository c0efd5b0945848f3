import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT, until } from './command-line.ts';

/** Starts the built desktop app on the fake Electron, in the scratch folder. */
export function startDesktop(scratch, { main = join(ROOT, 'dist/electron/main.js'), env } = {}) {
  const command = [process.execPath, join(ROOT, 'test/support/fake-electron/main-process.ts')];
  const { child, ended } = scratch.start([main], {
    command,
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    serialization: 'advanced',
  });

  /** Runs `work(electron, argument)` in the main process. Undefined if that ends it. */
  async function inMain(work, argument) {
    child.send({ source: String(work), argument }, () => {});
    const [{ value, error }] = await Promise.race([
      once(child, 'message'),
      ended.then(({ code, stderr }) => [{ error: code !== 0 && stderr }]),
    ]);
    if (error) throw new Error(error);
    return value;
  }

  const loaded = () => until(() => inMain(({ fake }) => !!fake.window?.exposed), 'the page');

  async function call(method, args = {}) {
    await loaded();
    const reply = await inMain(({ fake }, own) => fake.host.call(own.method, own.args), {
      method,
      args,
    });
    if (!reply.ok) throw new Error(reply.error);
    return reply.value;
  }

  /** The run, once it passes the test. */
  const runWhen = (id, holds) =>
    until(() => call('runs.get', { id }).then((run) => holds(run) && run), `run ${id}`);
  return { child, ended, inMain, loaded, call, runWhen };
}
