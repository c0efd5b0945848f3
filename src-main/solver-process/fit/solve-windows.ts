import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import type { Backend } from '../../engines/backend.ts';
import { isAffordable, windowWidths } from '../../engines/clusters/widths.ts';
import { WINDING, windingError } from '../../engines/clusters/winding.ts';
import type { Pool } from '../../engines/kernel/pool.ts';
import { accuracyGoals, shortfall } from './accuracy-goal.ts';
import type { Fitting, Solution } from './fitting.ts';
import { WindowErrors } from './window-errors.ts';
import { localWitness } from './witness.ts';

/** Windows too narrow for the temperature may have no solution; wider ones get their turn. */
const PATIENCE = 60;
/** Rough seconds: past this for one evaluation, a width is tried only if it can reach the goal. */
const COSTLY = 2;
/** With more error than this from round a ring, windows cannot even tell that a state gives the data. */
const WOUND_UP = 0.3;

/** Fits on ever wider windows, where the change between two widths has not yet met the goal. */
export async function solveWindows(
  fitting: Fitting,
  { system, pool }: { system: PauliSystem; pool: Pool },
  start: Vector,
  ridge: Vector | null,
): Promise<Solution> {
  const { subject, driver, settings } = fitting;
  const { reporter, warnings } = subject.workbench;
  const goals = accuracyGoals(fitting, 'windows');
  const leastGoal = goals.reduce((least, goal) => Math.min(least, goal));
  const ladder = windowWidths(system);
  const patience = isPaperSolver(settings.name) ? undefined : PATIENCE;
  // Two widths can be compared only if each is solved well past the goal.
  const tolerance = Math.min(Math.max(leastGoal / 300, 1e-12), 1e-6);
  const errors = new WindowErrors(system, goals, 10 * tolerance);
  let widths = new Array<number>(system.qubits).fill(0);
  let best: Solution | undefined;
  let failed: Solution | undefined;
  for (const [level, width] of ladder.entries()) {
    widths = widths.map((own, first) =>
      width === system.qubits || errors.isOpen(first, width) ? width : own,
    );
    const backend: Backend = { name: 'windows', widths };
    const { cost, fidelity } = subject.engine(backend);
    const hopeless = (errors.outlook > 1 || (failed && !best)) && cost.evaluation > COSTLY;
    if (
      level > 0 &&
      (driver.exhausted || hopeless || !isAffordable(cost.evaluation, system.qubits))
    )
      break;
    reporter.begin(`Fitting on windows of ${width} sites`);
    const from = best?.point.theta ?? start;
    if (fidelity === 'exact') return fitting.solve({ backend, from, ridge });
    const solution = await fitting.solve({ backend, from, ridge, tolerance, patience });
    if (solution.reason === 'iteration-limit') return solution;
    if (solution.reason !== 'converged') {
      const witness = ridge || failed ? null : await localWitness(fitting, solution.point.theta);
      if (witness) return { ...solution, reason: 'infeasible', witness };
      failed = solution;
      continue;
    }
    const engineErrors = best ? errors.update(best.point.theta, solution.point.theta) : null;
    best = { ...solution, engineErrors };
    // On a small ring, the last width is the whole of it, which has no such error.
    if (
      errors.met &&
      !(
        ladder.includes(system.qubits) &&
        (await windingError(system, pool, solution.point.theta)) > leastGoal
      )
    )
      break;
  }
  if (!best) {
    warnings.add(
      'No window width fits these data. They may be too cold for windows, or no state may give them.',
    );
    return { ...(failed as Solution), reason: 'stalled', trusted: false };
  }
  const { backend, point } = best;
  const winding = await windingError(system, pool, point.theta);
  const engineErrors = best.engineErrors?.map((error) => error + winding) ?? null;
  best = { ...best, engineErrors };
  if (winding > leastGoal) warnings.add(WINDING);
  if (!errors.met || winding > leastGoal) {
    warnings.add(
      shortfall(
        subject.engine(backend).detail,
        maxAbs(engineErrors ?? [Infinity]) / subject.setup.beta,
      ),
    );
  }
  if (winding > WOUND_UP) return { ...best, reason: 'stalled', trusted: false };
  if (point.stationarity <= settings.tolerance) return best;
  if (driver.exhausted) return { ...best, reason: 'iteration-limit' };
  return { ...(await fitting.solve({ backend, from: point.theta, ridge })), engineErrors };
}
