// Installs the dependencies when they are missing or stale. Plain JavaScript: it runs before them.
import { execSync } from 'node:child_process';
import { isInstalled, markInstalled } from './lock-stamp.js';

if (!isInstalled()) {
  const env = { ...process.env, GIBBS_LAB_SETUP: '1' };
  execSync('npm ci --include=dev --ignore-scripts=false', { env, stdio: 'inherit' });
  markInstalled();
}
