// A fitted magnet's lowest levels in zero field, with their spin, their composition and the g values of doublets.

import { addScaled, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Conditions } from '../../src-shared/contract/data.ts';
import type { EnergyLevel, Quantity } from '../../src-shared/contract/physics.ts';
import type { SpinModel } from '../../src-shared/model/model-file.ts';
import { Scope, stateCount } from '../../src-shared/model/scope.ts';
import { levelFinderOf, type LevelFinder } from '../engines/index.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';

/** These hold the whole multiplet of any lanthanide. */
const LISTED = { levels: 17, states: 48 };
/** States this close, as a share of the Hamiltonian's size, belong to one level. */
const DEGENERATE = 1e-11;
/** Two singlets act as a doublet if they are split by less than this share of their distance from any other level. */
const CLOSE_PAIR = 0.05;
const LEAST_WEIGHT = 0.005;
/** Errors come from differences over this share of each shift of the parameters. */
const STEP = 1e-4;

/** `modes` are independent shifts of the parameters by one error each. Without them the levels have no errors. */
export async function lowestLevels(
  algebra: Algebra,
  model: SpinModel,
  { set }: Conditions,
  values: Vector,
  modes: readonly Vector[] | null,
): Promise<EnergyLevel[]> {
  const { spins } = model;
  const finder = await levelFinderOf(model, algebra);
  const solve = (at: Vector): ReturnType<LevelFinder['lowest']> =>
    finder.lowest(new Scope(model, at, { set }).evaluate, LISTED.states);
  const centre = solve(values);
  const levels = levelsAmong(centre.energies, DEGENERATE * centre.size, stateCount(spins));
  const described = levels.map(centre.describe);
  const shifted = (modes ?? []).map((mode) =>
    levels.map(solve(addScaled(values, STEP, mode)).describe),
  );

  return levels.map(({ states }, n) => {
    const withErrors = (name: keyof (typeof described)[number]): Quantity[] =>
      described[n][name].map((value, k) => {
        const changes = shifted.map((other) => (other[n][name][k] ?? value) - value);
        // What symmetry fixes changes only by rounding, and has no error.
        const change = Math.hypot(...changes);
        return {
          value,
          error: modes && (change > 1e-12 * Math.max(Math.abs(value), 1) ? change / STEP : 0),
        };
      });
    const composition = withErrors('weights')
      .map((weight, k) => ({ m: k + (sum(spins) % 1), ...weight }))
      .filter(({ value }) => !finder.isIsotropic && value >= LEAST_WEIGHT)
      .sort((a, b) => b.value - a.value);
    return {
      energy: withErrors('energy')[0],
      states: states.length,
      spin: spins.length > 1 ? withErrors('spin')[0] : null,
      composition,
      g: described[n].g.length > 0 ? withErrors('g') : null,
    };
  });
}

function levelsAmong(
  energies: readonly number[],
  tolerance: number,
  dimension: number,
): { states: number[]; doublet?: number[] }[] {
  const groups: number[][] = [];
  energies.forEach((energy, n) =>
    n > 0 && energy - energies[n - 1] <= tolerance
      ? groups[groups.length - 1].push(n)
      : groups.push([n]),
  );
  // The last level may have more states than were found.
  const whole = groups
    .slice(0, energies.length < dimension ? -1 : undefined)
    .slice(0, LISTED.levels);
  const gapAbove = (n: number): number =>
    (energies[n + 1] ?? Infinity) - (energies[n] ?? -Infinity);
  return whole.map((group, k) => {
    const [n] = group;
    const isPair =
      group.length === 1 &&
      whole[k + 1]?.length === 1 &&
      dimension > 2 &&
      gapAbove(n) < CLOSE_PAIR * Math.min(gapAbove(n - 1), gapAbove(n + 1));
    return { states: group, doublet: group.length === 2 || isPair ? [n, n + 1] : undefined };
  });
}
