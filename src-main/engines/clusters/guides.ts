import { lineOf } from '../../../src-shared/physics/engine-choice.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine } from '../../../src-shared/solvers/engine.ts';
import type { Pool } from '../kernel/pool.ts';
import { ClusterEngine } from './cluster-engine.ts';
import { connectedRegions, coversWhole, windowRegions } from './regions.ts';
import type { Region } from './regions.ts';

const MOST_CONNECTED_SETS = 4000;
const WIDEST = 10;
/** The least that a region costs, however small. */
const REGION_COST = 4e-5;

/** Cluster sums of growing size, each at most half the cost of one `evaluationCost`. */
export function makeGuides(system: PauliSystem, pool: Pool, evaluationCost: number): Engine[] {
  const { qubits, strings } = system;
  const line = lineOf([...system.terms, system.fixed], qubits);
  const linear = line.reach <= 3 || qubits > 30;
  const support = strings.reduce((most, factors) => Math.max(most, factors.length), 0);
  const regionsOf = (size: number): Region[] | null => {
    if (!linear)
      return size < qubits ? connectedRegions(strings, qubits, size, MOST_CONNECTED_SETS) : null;
    return coversWhole(line, qubits, size) ? null : windowRegions(line, qubits, [size]);
  };

  const guides: Engine[] = [];
  let perRegion = REGION_COST;
  // The kernel pads to four qubits, so narrower windows would cost no less.
  for (let size = linear ? Math.max(4, line.reach) : Math.max(3, support); size <= WIDEST; size++) {
    const regions = regionsOf(size);
    // Only the first need be worth much more than it costs; the others must be cheap too.
    const allowed = evaluationCost / (guides.length > 0 ? 12 : 2);
    if (!regions || regions.length * perRegion > allowed) break;
    const guide = new ClusterEngine(system, pool, regions);
    if (guide.cost.evaluation > allowed) break;
    guides.push(guide);
    perRegion = Math.max(REGION_COST, 4 * (guide.cost.evaluation / regions.length - REGION_COST));
  }
  return guides;
}
