import { expect, it } from 'vitest';
import { Scratch } from '../support/command-line.ts';
import { killFits, killImports, killMigrations } from '../support/faults.ts';

const KILLS = Number(process.env.KILLS ?? 100);

it.skipIf(process.platform !== 'linux').each([
  ['fits', killFits, 0.6],
  ['imports', killImports, 0.2],
  ['migrations', killMigrations, 0.2],
])(
  'survives kills at random moments of %s',
  async (name, kill, share) => {
    const lab = new Scratch();
    const outcomes = await kill(lab, share * KILLS, 2).finally(() => lab.remove());
    console.info(name, outcomes);
    expect(Object.keys(outcomes).length).toBeGreaterThan(1);
  },
  3000 * KILLS,
);
