import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../../src-shared/solvers/engine.ts';
import type { Pool } from '../kernel/pool.ts';
import { ClusterSum } from './cluster-sum.ts';
import { connectedRegions, coversWhole, windowRegions } from './regions.ts';
import type { Region } from './regions.ts';

const MAX_CONNECTED_SETS = 4000;
const MAX_SITES = 10;
/** The least that a region costs, however small. */
const REGION_SECONDS = 4e-5;

/** Cluster sums of growing size, each at most half the cost of one `evaluationCost`. */
export function makePreconditioners(
  system: PauliSystem,
  pool: Pool,
  evaluationCost: number,
): Evaluator[] {
  const { qubits, strings, layout } = system;
  const linear = layout.reach <= 3 || qubits > 30;
  const support = strings.reduce((longest, factors) => Math.max(longest, factors.length), 0);
  const regionsOf = (size: number): Region[] | null => {
    if (size >= qubits) return null;
    return linear
      ? windowRegions(layout.strands, () => size)
      : connectedRegions(layout.graph, size, MAX_CONNECTED_SETS);
  };

  const sums: Evaluator[] = [];
  let perRegion = REGION_SECONDS;
  // The kernel pads to four qubits, so narrower windows would cost no less.
  for (
    let size = linear ? Math.max(4, layout.reach) : Math.max(3, support);
    size <= MAX_SITES;
    size++
  ) {
    const regions = regionsOf(size);
    // Only the first need be worth much more than it costs; the others must be cheap too.
    const allowed = evaluationCost / (sums.length > 0 ? 12 : 2);
    if (!regions || regions.length * perRegion > allowed) break;
    const next = new ClusterSum(system, pool, regions, [...sums]);
    if (next.cost.evaluation > allowed) break;
    sums.push(next);
    if (layout.strands.every((strand) => coversWhole(strand, size))) break;
    perRegion = Math.max(
      REGION_SECONDS,
      4 * (next.cost.evaluation / regions.length - REGION_SECONDS),
    );
  }
  return sums;
}
