// Installs the dependencies when they are missing or stale. Plain JavaScript: it runs before them.
import { execSync } from 'node:child_process';
import { isInstalled, markInstalled } from './lock-stamp.js';

if (!isInstalled()) {
  // `npm ci` first deletes node_modules, and Windows cannot delete a node.exe that is running from there.
  const command = process.execPath.includes('node_modules') ? 'install --no-save' : 'ci';
  // Warnings about the system's Node do not apply, since the scripts run on the Node that this installs.
  const flags = '--include=dev --ignore-scripts=false --loglevel=error --no-audit --no-fund';
  console.error('Installing the dependencies. This takes a minute or two, the first time.');
  execSync(`npm ${command} ${flags}`, {
    env: { ...process.env, GIBBS_LAB_SETUP: '1' },
    stdio: 'inherit',
  });
  markInstalled();
}
