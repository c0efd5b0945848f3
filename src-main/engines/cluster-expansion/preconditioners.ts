import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../numerics/evaluator.ts';
import type { Pool } from '../../numerics/pool.ts';
import { ClusterSum } from './cluster-sum.ts';
import { ordersOf } from './lattice-clusters.ts';
import { connectedRegions, windowRegions } from './regions.ts';
import type { Region } from './regions.ts';
import { isLattice } from './spec.ts';
import { strongBonds, widthAround } from './strong-bonds.ts';

const MAX_CONNECTED_SETS = 4000;
const MAX_SITES = 10;
/** Connected sets are held as bits. */
const MAX_SET_SITES = 30;
/** The least that a region costs, however small. */
const REGION_SECONDS = 4e-5;

export type Preconditioners = (couplings: Vector) => readonly Evaluator[];

/** An engine's `preconditioners`. They are made again only when other bonds have become the strong ones. */
export function clusterPreconditioners(
  system: PauliSystem,
  pool: Pool,
  evaluationCost: number,
): Preconditioners {
  let made: { bonds: string; sums: Evaluator[] } | undefined;
  return (couplings) => {
    const linear =
      system.layout.reach <= 3 || (system.qubits > MAX_SET_SITES && !isLattice(system.layout));
    const strong = linear ? strongBonds(system, system.weights(couplings)) : null;
    const bonds = [...(strong ?? [])].join();
    if (made?.bonds !== bonds)
      made = { bonds, sums: growingSums(system, pool, evaluationCost, strong) };
    return made.sums;
  };
}

/** Each at most half the cost of one evaluation: windows round the `strong` bonds, or else convex or connected sets. */
function growingSums(
  system: PauliSystem,
  pool: Pool,
  evaluationCost: number,
  strong: Set<number> | null,
): Evaluator[] {
  const { qubits, strings, layout } = system;
  const { strands, strandOf, position } = layout;
  const support = strings.reduce((longest, factors) => Math.max(longest, factors.length), 0);
  const regionsOf = (size: number): Region[] | null =>
    strong
      ? windowRegions(strands, (site) =>
          widthAround(strong, strands[strandOf[site]], position[site], size),
        )
      : qubits > MAX_SET_SITES
        ? ordersOf(system).regions(size - 1)
        : connectedRegions(layout.graph, size, MAX_CONNECTED_SETS);

  const sums: Evaluator[] = [];
  let perRegion = REGION_SECONDS;
  // The kernel pads to four qubits, so narrower windows would cost no less.
  const smallest = strong ? Math.max(4, layout.reach) : Math.max(3, support);
  for (let size = smallest; size <= MAX_SITES && size < qubits; size++) {
    const regions = regionsOf(size);
    // Only the first need be worth much more than it costs; the others must be cheap too.
    const allowed = evaluationCost / (sums.length > 0 ? 12 : 2);
    if (!regions || regions.length * perRegion > allowed) break;
    const rougher = [...sums];
    const next = Object.assign(new ClusterSum(system, pool, regions), {
      preconditioners: () => rougher,
    });
    if (next.cost.evaluation > allowed) break;
    if (next.cost.evaluation === sums.at(-1)?.cost.evaluation) continue;
    sums.push(next);
    perRegion = Math.max(
      REGION_SECONDS,
      4 * (next.cost.evaluation / regions.length - REGION_SECONDS),
    );
  }
  return sums;
}
