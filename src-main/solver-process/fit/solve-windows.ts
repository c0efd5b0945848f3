import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import type { Backend } from '../../engines/backend.ts';
import { isAffordable, windowWidths } from '../../engines/clusters/widths.ts';
import { accuracyGoals, shortfall } from './accuracy-goal.ts';
import type { Fitting, Solution } from './fitting.ts';
import { WindowErrors } from './window-errors.ts';
import { localWitness } from './witness.ts';

/** Windows too narrow for the temperature may have no solution; wider ones get their turn. */
const PATIENCE = 60;
/** Rough seconds: past this for one evaluation, a width is tried only if it can reach the goal. */
const COSTLY = 8;

/** Fits on ever wider windows, where the change between two widths has not yet met the goal. */
export async function solveWindows(
  fitting: Fitting,
  system: PauliSystem,
  start: Vector,
  ridge: Vector | null,
): Promise<Solution> {
  const { subject, driver, settings } = fitting;
  const { reporter, warnings } = subject.workbench;
  const goals = accuracyGoals(fitting, 'windows');
  const patience = isPaperSolver(settings.name) ? undefined : PATIENCE;
  // Two widths can be compared only if each is solved well past the goal.
  const tolerance = goals.reduce(
    (least, goal) => Math.min(least, Math.max(goal / 300, 1e-12)),
    1e-6,
  );
  const errors = new WindowErrors(system, goals, 10 * tolerance);
  let widths = new Array<number>(system.qubits).fill(0);
  let best: Solution | undefined;
  let failed: Solution | undefined;
  for (const [level, width] of windowWidths(system).entries()) {
    widths = widths.map((own, first) => (errors.isOpen(first, width) ? width : own));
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
    if (errors.met) break;
  }
  if (!best) {
    warnings.add(
      'No window width fits these data. They may be too cold for windows, or no state may give them.',
    );
    return { ...(failed as Solution), reason: 'stalled' };
  }
  const { backend, point, engineErrors } = best;
  if (!errors.met) {
    warnings.add(
      shortfall(
        subject.engine(backend).detail,
        maxAbs(engineErrors ?? [Infinity]) / subject.setup.beta,
      ),
    );
  }
  if (point.stationarity <= settings.tolerance) return best;
  if (driver.exhausted) return { ...best, reason: 'iteration-limit' };
  return { ...(await fitting.solve({ backend, from: point.theta, ridge })), engineErrors };
}
