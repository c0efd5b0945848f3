// Builds the named parts, or all of them: `npm run build -- solver cli`.
import { buildParts, PART_NAMES } from './parts.ts';

const named = process.argv.slice(2);
await buildParts(named.length > 0 ? named : PART_NAMES);
