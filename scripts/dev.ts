// Builds again on every change. The page reloads itself; any other change restarts the host.
import { randomBytes } from 'node:crypto';
import { watch } from 'node:fs';
import { App, findElectron } from './launch.ts';
import { buildParts, PART_NAMES } from './parts.ts';

const SETTLE_MS = 150;
const PORT = '5183';

// One token for every restart, so that an open page finds its way back.
process.env.GIBBS_LAB_TOKEN ||= randomBytes(18).toString('base64url');
process.env.GIBBS_LAB_DEV = '1';

const app = new App(findElectron(), ['--port', PORT, ...process.argv.slice(2)]);
const changed = new Set<string>();
let restarting: boolean;
let building = Promise.resolve();
let timer: NodeJS.Timeout | undefined;

async function rebuild(): Promise<void> {
  const pageOnly = [...changed].every((folder) => folder === 'src-renderer');
  changed.clear();
  try {
    await buildParts(pageOnly ? ['renderer'] : PART_NAMES);
  } catch (error) {
    return console.error((error as Error).message);
  }
  console.error(pageOnly ? 'Built the page.' : 'Built everything; restarting.');
  if (pageOnly) return;
  restarting = true;
  app.stop();
}

for (const folder of ['src-renderer', 'src-shared', 'src-main', 'db']) {
  watch(folder, { recursive: true }, () => {
    changed.add(folder);
    clearTimeout(timer);
    timer = setTimeout(() => (building = building.then(rebuild)), SETTLE_MS);
  });
}
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.stop());

do {
  restarting = false;
  await app.run();
} while (restarting);
process.exit();
