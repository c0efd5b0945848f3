import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Every host is built into a folder of `dist/`, beside the others. */
export function builtPath(relative: string): string {
  return fileURLToPath(new URL(relative, new URL('..', import.meta.url)));
}

/** The one database that the app and the command line share, unless told otherwise. */
export function defaultDatabasePath(): string {
  const { GIBBS_LAB_DB, APPDATA, XDG_DATA_HOME } = process.env;
  if (GIBBS_LAB_DB) return resolve(GIBBS_LAB_DB);
  const folder =
    process.platform === 'win32'
      ? join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Gibbs Lab')
      : process.platform === 'darwin'
        ? join(homedir(), 'Library', 'Application Support', 'Gibbs Lab')
        : join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'gibbs-lab');
  return join(folder, 'lab.db');
}
