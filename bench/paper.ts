import { join } from 'node:path';
import type { StudyDetail } from '../src-shared/contract/study.ts';
import { baseline, SHARED_FOLDER } from './baseline.ts';
import { openLab } from './open-lab.ts';
import { reportRatio } from './report.ts';

const TARGET = 2;

/** The whole study by the command line, processes and database included, against the NumPy oracle. */
export async function benchPaper(): Promise<void> {
  const lab = await openLab();
  const began = performance.now();
  const printed = await lab.command('study', 'paper', '--json');
  const seconds = (performance.now() - began) / 1000;
  await lab.close();
  const rows = (JSON.parse(printed) as StudyDetail).rows.map(({ point }) => point);
  const oracle = join(SHARED_FOLDER, 'reference');
  const theirs = await baseline({ task: 'oracle', folder: oracle, rows }, 1.25 * TARGET * seconds);
  reportRatio(
    "The paper's study",
    seconds,
    theirs,
    TARGET,
    theirs ? `the oracle had done ${theirs.rows} of ${rows.length} runs` : '',
  );
}
