import { InputError } from '../src-shared/input-error.ts';

const CAUSES: [code: RegExp, cause: string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'cannot be written, because the disk is full'],
  [
    /^(SQLITE_READONLY|SQLITE_PERM|EROFS|EACCES|EPERM)/,
    'cannot be written: it, or its folder, is read-only',
  ],
  [
    /^(SQLITE_CANTOPEN|ENOTDIR|EEXIST|EISDIR|ENOENT)/,
    'cannot be opened: its folder is missing or read-only, or it is not a file',
  ],
  [/^SQLITE_NOTADB/, 'is damaged, or is not a database'],
  [/^SQLITE_CORRUPT/, 'is damaged; restore a backup of it'],
  [/^SQLITE_(BUSY|LOCKED)/, 'is locked by another program; try again when that has finished'],
  [/^SQLITE_IOERR/, 'could not be read or written: the disk may be full or failing'],
];

/** The code that SQLite or the system gave an error, such as SQLITE_BUSY or ENOSPC. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Puts a fault of the database file into plain words. Any other error is returned as it is. */
export function explainStorage(error: unknown, path: string): unknown {
  const code = codeOf(error);
  const needed = code === 'ERR_DLOPEN_FAILED' && /GLIBC(XX)?_[\d.]+/.exec(String(error))?.[0];
  if (needed)
    return new InputError(
      `SQLite's binary needs glibc 2.34 or later, and this system lacks ${needed}. With a C++20 compiler and Python, ` +
        "`npm run build-release` in Gibbs Lab's node_modules/better-sqlite3 builds one for it. Or use a container of a newer Linux.",
    );
  const cause = CAUSES.find(([pattern]) => pattern.test(code))?.[1];
  return cause
    ? new InputError(`the database ${path} ${cause}. What it held is unchanged.`)
    : error;
}
