// Builds this system's installers. Further arguments go to electron-builder.
import { spawnSync } from 'node:child_process';
import manifest from '../package.json' with { type: 'json' };

// electron-builder has one product name for all systems, and on Linux that name must have no space.
const name = process.platform === 'linux' ? [] : [`--config.productName=${manifest.productName}`];
const { status } = spawnSync(
  process.execPath,
  ['node_modules/electron-builder/cli.js', '--publish', 'never', ...name, ...process.argv.slice(2)],
  { stdio: 'inherit' },
);
process.exitCode = status ?? 1;
