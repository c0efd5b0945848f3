import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Strand } from '../../../src-shared/physics/layout.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Pool } from '../../numerics/pool.ts';
import { ClusterSum } from './cluster-sum.ts';
import { windowRegions } from './regions.ts';
import { linkWeights } from './strong-bonds.ts';

const NEGLIGIBLE = 1e-12;
/** For what a product of pair correlations leaves out; measured on Ising and local1d rings. */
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
  ring: Strand,
): Promise<number> {
  const { length } = ring.sites;
  const crossing = linkWeights(system, system.weights(theta));
  // A link passes on at most tanh of the weight that crosses it.
  const links = Float64Array.from(ring.sites, (site) => Math.tanh(crossing[site]));
  // A weak link's own coefficient feels the product over all the others.
  const [weakest, ...others] = links.sort();
  const bound = others.reduce((product, link) => product * link, 1);
  if (bound < NEGLIGIBLE) return bound;

  const step = ring.reach - 1;
  const near = Math.max(2, step);
  const width = near + step + 1;
  if (width > 8 || 2 * width > length) return amplified(bound);
  const correlation = await pairCorrelations(system, pool, theta, ring, width);
  let logWeight = 0;
  for (let place = 0; place < length; place++) {
    // Where strings skip sites, some distances carry nothing, so each takes the best of a stretch.
    const within = (distance: number): number =>
      Math.max(
        ...Array.from({ length: step }, (_, k) => correlation(place, distance - k)),
        NEGLIGIBLE,
      );
    logWeight +=
      within(near) > NEGLIGIBLE
        ? Math.log(within(near + step) / within(near)) / step
        : Math.log(NEGLIGIBLE);
  }
  return amplified(Math.min(bound, Math.exp(logWeight) / Math.max(weakest, NEGLIGIBLE)));
}

/** The same for any other loop of at least `length` bonds, each of which passes on at most tanh of its weight. */
export function unseenLoopError(system: PauliSystem, theta: Vector, length: number): number {
  const bonds = new Map<string, number>();
  system.weights(theta).forEach((weight, s) => {
    const sites = system.strings[s].map(({ qubit }) => qubit).join();
    if (system.strings[s].length > 1) bonds.set(sites, (bonds.get(sites) ?? 0) + Math.abs(weight));
  });
  const strongest = [...bonds.values()].reduce((a, b) => Math.max(a, b), 0);

  return amplified(Math.tanh(strongest) ** (length - 1));
}

function amplified(weight: number): number {
  return weight < 1 ? (SAFETY * weight) / (1 - weight) : Infinity;
}

/** The size of the connected correlations between a site and the one at some distance after it. */
async function pairCorrelations(
  system: PauliSystem,
  pool: Pool,
  theta: Vector,
  ring: Strand,
  width: number,
): Promise<(place: number, distance: number) => number> {
  const { sites } = ring;
  const observables = sites.flatMap((qubit, place): Term[] => [
    ...LETTERS.map((letter) => [{ weight: 1, factors: [{ letter, qubit }] }]),
    ...Array.from({ length: 9 * (width - 1) }, (_, pair) => {
      const other = sites[(place + 1 + Math.floor(pair / 9)) % sites.length];
      const factors = [
        { letter: LETTERS[pair % 3], qubit },
        { letter: LETTERS[Math.floor(pair / 3) % 3], qubit: other },
      ];
      return [{ weight: 1, factors: factors.sort((a, b) => a.qubit - b.qubit) }];
    }),
  ]);
  const watched = system.observing(observables);
  const windows = new ClusterSum(
    watched,
    pool,
    windowRegions([{ ...ring, reach: width }], () => width + 1),
  );
  const values = watched.observedValues((await windows.moments(theta, 1e-14)).subarray(1));
  const at = (place: number, k: number): number =>
    values[(place % sites.length) * (9 * width - 6) + k];
  return (place, distance) =>
    Math.hypot(
      ...Array.from(
        { length: 9 },
        (_, k) =>
          at(place, 9 * distance - 6 + k) -
          at(place, k % 3) * at(place + distance, Math.floor(k / 3)),
      ),
    );
}
