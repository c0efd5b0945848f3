// npm runs this to build the package: on `npm install` in a checkout, on `npm pack`, and on an
// install from a git URL. `npm run setup` builds for itself, so its own install skips this.
import { execSync } from 'node:child_process';
import { markInstalled } from './lock-stamp.js';

if (!process.env.GIBBS_LAB_SETUP) {
  // Standard output belongs to npm, which prints the tarball's name there.
  execSync('npm run build', { stdio: ['ignore', 2, 2] });
  if (['ci', 'install'].includes(process.env.npm_command ?? '')) markInstalled();
}
