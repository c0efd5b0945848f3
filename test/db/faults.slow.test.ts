import { it } from 'vitest';
import { Scratch } from '../support/command-line.ts';
import { killAtRandom } from '../support/faults.ts';

it.skipIf(process.platform !== 'linux')('survives kills at 100 random moments', async () => {
  const lab = new Scratch();
  console.info(await killAtRandom(lab, 100, 2).finally(() => lab.remove()));
});
