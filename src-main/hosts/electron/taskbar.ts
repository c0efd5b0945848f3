import type { Lab } from '../../lab/lab.ts';
import { mainWindow } from './to-page.ts';

const HIDDEN = -1;
const INDETERMINATE = 2;

/** The share of runs done since the queue was last empty. One run has no known end. */
export function showProgressInTaskbar(lab: Lab): void {
  let most = 0;
  lab.listen(({ type }) => {
    if (type !== 'runs') return;
    const active = lab.activeRuns;
    most = active === 0 ? 0 : Math.max(most, active);
    mainWindow()?.setProgressBar(
      active === 0 ? HIDDEN : active === most ? INDETERMINATE : 1 - active / most,
    );
  });
}
