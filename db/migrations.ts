import firstFormat from './migrations/001-first-format.sql?raw';
import secondFormat from './migrations/002-second-format.sql?raw';
import thirdFormat from './migrations/003-third-format.sql?raw';

/** Migration k takes a database from format k to k + 1. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [firstFormat, secondFormat, thirdFormat];
