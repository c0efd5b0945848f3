// Installs the dependencies when they are missing or stale. Plain JavaScript: it runs before them.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.installed-lock', root);
const wanted = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  execSync('npm ci --include=dev --ignore-scripts=false', {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, GIBBS_LAB_SETUP: '1' },
  });
  writeFileSync(stamp, wanted);
}
