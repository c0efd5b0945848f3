import { maxAbs, subtract } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { isPaperSolver } from '../../../src-shared/solvers/driver.ts';
import { supportOf } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { isAffordable, windowWidths } from '../../engines/clusters/widths.ts';
import { accuracyGoals, shortfall } from './accuracy-goal.ts';
import type { Fitting, Solution } from './fitting.ts';
import { localWitness } from './witness.ts';

/** Windows too narrow for the temperature may have no solution; wider ones get their turn. */
const PATIENCE = 60;
/** Rough seconds: past this for one evaluation, a width is tried only if it can reach the goal. */
const COSTLY = 8;
const SLOWEST_RATIO = 0.9;

/** Fits on ever wider windows, until the change between two widths meets the goal. */
export async function solveWindows(
  fitting: Fitting,
  system: PauliSystem,
  start: Vector,
  ridge: Vector | null,
): Promise<Solution> {
  const { subject, driver, settings } = fitting;
  const goals = accuracyGoals(fitting, 'windows');
  const patience = isPaperSolver(settings.name) ? undefined : PATIENCE;
  const widths = windowWidths(system);
  let best: Solution | undefined;
  let failed: Solution | undefined;
  let lastChange = Infinity;
  let outlook = 0;
  for (const [level, width] of widths.entries()) {
    const backend = { name: 'windows', width } as const;
    const { cost, fidelity } = subject.engine(backend);
    const hopeless = (outlook > 1 || (failed && !best)) && cost.evaluation > COSTLY;
    if (
      level > 0 &&
      (driver.exhausted || hopeless || !isAffordable(cost.evaluation, system.qubits))
    )
      break;
    subject.workbench.reporter.begin(`Fitting on windows of ${width} sites`);
    const from = best?.point.theta ?? start;
    if (fidelity === 'exact') return fitting.solve({ backend, from, ridge });
    const solution = await fitting.solve({ backend, from, ridge, patience });
    if (solution.reason === 'iteration-limit') return solution;
    if (solution.reason !== 'converged') {
      const witness = ridge || failed ? null : await localWitness(fitting, solution.point.theta);
      if (witness) return { ...solution, reason: 'infeasible', witness };
      failed = solution;
      continue;
    }
    if (best) {
      const changes = subtract(solution.point.theta, best.point.theta).map(Math.abs);
      // Changes shrink about geometrically; this one and all that follow bound the error.
      const ratio = Math.min(maxAbs(changes) / lastChange, SLOWEST_RATIO) || 0;
      const first = lastChange === Infinity;
      solution.engineErrors = nearbyLargest(changes, system).map(
        (own) => own / (first ? 0.5 : 1 - ratio),
      );
      const excess = maxAbs(solution.engineErrors.map((error, j) => error / goals[j]));
      if (excess <= 1) return solution;
      outlook = first ? 0 : excess * ratio ** Math.min(2, widths.length - 1 - level);
      lastChange = maxAbs(changes);
    }
    best = solution;
  }
  const result = (best ?? failed) as Solution;
  if (!best) {
    subject.workbench.warnings.add(
      'No window width fits these data. They may be too cold for windows, or no state may give them.',
    );
    return { ...result, reason: 'stalled' };
  }
  const worst = best.engineErrors ? maxAbs(best.engineErrors) / subject.setup.beta : Infinity;
  subject.workbench.warnings.add(shortfall(subject.engine(best.backend).detail, worst));
  return best;
}

/** One term's change can vanish by chance, so each takes the largest within two sites of its own. */
function nearbyLargest(changes: Vector, { terms, qubits, combinations }: PauliSystem): Vector {
  const sizes = combinations.map(({ weights }) => maxAbs(weights));
  const supports = terms.map(supportOf);
  const bySite = new Float64Array(qubits);
  supports.forEach((sites, j) => {
    for (const site of sites) bySite[site] = Math.max(bySite[site], changes[j] * sizes[j]);
  });
  const nearby = bySite.map((_, site) =>
    maxAbs([-2, -1, 0, 1, 2].map((k) => bySite[(site + k + qubits) % qubits])),
  );
  return changes.map((_, j) => maxAbs(supports[j].map((site) => nearby[site])) / sizes[j]);
}
