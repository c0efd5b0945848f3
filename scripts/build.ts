// Builds the named parts, or all of them: `npm run build -- solver`.
import { buildSolver } from './build-solver.ts';

const PARTS: Record<string, () => Promise<void>> = { solver: buildSolver };

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
  if (!(name in PARTS)) throw new Error(`No part "${name}": ${Object.keys(PARTS).join(', ')}.`);
  await PARTS[name]();
}
