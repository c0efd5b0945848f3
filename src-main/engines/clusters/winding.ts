import { padded } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { lineOf } from '../../../src-shared/physics/engine-choice.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Pool } from '../kernel/pool.ts';
import { ClusterEngine } from './cluster-engine.ts';
import { windowRegions } from './regions.ts';

export const WINDING =
  'Correlations reach all the way round this ring, and no window holds them. Up to 22 qubits, the sampled engine does.';

const NEGLIGIBLE = 1e-12;
/** For what a product of pair correlations leaves out. */
const SAFETY = 4;

/**
 * The error from correlations that go all the way round a ring. No window holds them, so every
 * width agrees and all are wrong alike. Their weight is about e^(−n/ξ): the product, round the ring,
 * of how much of a pair correlation survives each further site. Infinite where nothing is known.
 */
export async function windingError(
  system: PauliSystem,
  pool: Pool,
  theta: Vector,
): Promise<number> {
  const { qubits } = system;
  const line = lineOf([...system.terms, system.fixed], qubits);
  if (!line.ring) return 0;
  const links = linkBounds(system, system.weights(theta), line.reach);
  // A weak link's own coefficient feels the product over all the others.
  const weakest = links.reduce((least, own) => Math.min(least, own), 1);
  const bound = links
    .toSorted()
    .slice(1)
    .reduce((product, own) => product * own, 1);
  if (bound < NEGLIGIBLE) return bound;

  const step = line.reach - 1;
  const near = Math.max(2, step);
  const width = near + step + 1;
  if (width > 8 || 2 * width > qubits) return amplified(bound);
  const correlation = await pairCorrelations(system, pool, theta, width);
  let logWeight = 0;
  for (let site = 0; site < qubits; site++) {
    // Where strings skip sites, some distances carry nothing, so each takes the best of a stretch.
    const within = (distance: number): number =>
      Math.max(
        ...Array.from({ length: step }, (_, k) => correlation(site, distance - k)),
        NEGLIGIBLE,
      );
    logWeight +=
      within(near) > NEGLIGIBLE
        ? Math.log(within(near + step) / within(near)) / step
        : Math.log(NEGLIGIBLE);
  }
  return amplified(Math.min(bound, Math.exp(logWeight) / Math.max(weakest, NEGLIGIBLE)));
}

function amplified(weight: number): number {
  return weight < 1 ? (SAFETY * weight) / (1 - weight) : Infinity;
}

/** For the cut after each site, tanh of the weight that crosses it: the most that it can pass on. */
function linkBounds({ strings, qubits }: PauliSystem, weights: Vector, reach: number): Vector {
  const crossing = new Float64Array(qubits);
  strings.forEach((factors, s) =>
    factors.forEach(({ qubit }, k) => {
      const gap = (factors[(k + 1) % factors.length].qubit - qubit + qubits) % qubits;
      for (let cut = 0; cut < gap && gap < reach; cut++)
        crossing[(qubit + cut) % qubits] += Math.abs(weights[s]);
    }),
  );
  return crossing.map(Math.tanh);
}

/** The size of the connected correlations between a site and the one at some distance after it. */
async function pairCorrelations(
  model: PauliSystem,
  pool: Pool,
  theta: Vector,
  width: number,
): Promise<(site: number, distance: number) => number> {
  const { qubits } = model;
  const observed: Term[] = [];
  for (let site = 0; site < qubits; site++) {
    for (const letter of LETTERS)
      observed.push([{ weight: 1, factors: [{ letter, qubit: site }] }]);
    for (let pair = 9; pair < 9 * width; pair++) {
      const factors = [
        { letter: LETTERS[pair % 3], qubit: site },
        {
          letter: LETTERS[Math.floor(pair / 3) % 3],
          qubit: (site + Math.floor(pair / 9)) % qubits,
        },
      ];
      observed.push([{ weight: 1, factors: factors.sort((a, b) => a.qubit - b.qubit) }]);
    }
  }
  const system = model.extended(observed);
  const engine = new ClusterEngine(
    system,
    pool,
    windowRegions({ ring: true, reach: width }, qubits, [width + 1]),
  );
  const values = (await engine.evaluate(padded(theta, system.terms.length), 1e-14)).values.subarray(
    theta.length,
  );
  const at = (site: number, k: number): number => values[(site % qubits) * (9 * width - 6) + k];
  return (site, distance) =>
    Math.hypot(
      ...Array.from(
        { length: 9 },
        (_, k) =>
          at(site, 9 * distance - 6 + k) - at(site, k % 3) * at(site + distance, Math.floor(k / 3)),
      ),
    );
}
