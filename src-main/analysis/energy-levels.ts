// A fitted magnet's lowest levels in zero field, with their spin, their composition and the g values of doublets.

import { mean } from 'simple-statistics';
import { denseOf } from '../../src-shared/algebra/matrix.ts';
import { addScaled, dot, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Conditions } from '../../src-shared/contract/data.ts';
import type { EnergyLevel, Quantity } from '../../src-shared/contract/physics.ts';
import type { SpinModel } from '../../src-shared/model/model-file.ts';
import { type Evaluate, Scope } from '../../src-shared/model/scope.ts';
import { SiteAlgebra } from '../../src-shared/model/site-algebra.ts';
import { spreadOf } from '../../src-shared/model/spin-operator.ts';
import { BlockOperators } from '../engines/spectral/block-operators.ts';
import { localOperators, stridesOf } from '../engines/spectral/local-operator.ts';
import {
  type Amplitudes,
  applied,
  type Eigenstate,
  innerProduct,
  lowestStates,
} from '../engines/spectral/lowest-states.ts';
import { isIsotropic } from '../engines/spectral/symmetry.ts';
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

/** A level's states, by their places in the order of energy. `doublet` holds the two that its g values belong to. */
interface Level {
  states: number[];
  doublet?: number[];
}

/** The numbers that describe a level. `weights[k]` is that of |m| = k, or of k + 1/2. */
type Description = Record<'energy' | 'spin' | 'weights' | 'g', number[]>;

/** `modes` are independent shifts of the parameters by one error each. Without them the levels have no errors. */
export function lowestLevels(
  algebra: Algebra,
  model: SpinModel,
  { set }: Conditions,
  values: Vector,
  modes: readonly Vector[] | null,
): EnergyLevel[] {
  const { spins, terms } = model;
  const operators = terms.map(({ operator }) => operator);
  const blocks = BlockOperators.ofSpins(operators, spins);
  const solve = (at: Vector): { evaluate: Evaluate; size: number; states: Eigenstate[] } => {
    const { evaluate } = new Scope(model, at, { set });
    const weights = Float64Array.from(terms, ({ coefficient }) => evaluate(coefficient).value);
    const size = dot(weights.map(Math.abs), operators.map(spreadOf));
    return { evaluate, size, states: lowestStates(algebra, blocks, weights, LISTED.states) };
  };
  const centre = solve(values);
  const levels = levelsAmong(centre.states, DEGENERATE * centre.size, blocks.dimension);
  const [described, ...shifted] = [
    centre,
    ...(modes ?? []).map((mode) => solve(addScaled(values, STEP, mode))),
  ].map(({ evaluate, states }) =>
    levels.map((level) => describe(algebra, model, evaluate, states, level)),
  );

  const hasComposition = !isIsotropic(operators, spins);
  return levels.map(({ states, doublet }, n) => {
    const withErrors = (name: keyof Description): Quantity[] =>
      described[n][name].map((value, k) => {
        const changes = shifted.map((other) => other[n][name][k] - value);
        // What symmetry fixes changes only by rounding, and has no error.
        const change = Math.hypot(...changes);
        return {
          value,
          error: modes && (change > 1e-12 * Math.max(Math.abs(value), 1) ? change / STEP : 0),
        };
      });
    const composition = withErrors('weights')
      .map((weight, k) => ({ m: k + (sum(spins) % 1), ...weight }))
      .filter(({ value }) => hasComposition && value >= LEAST_WEIGHT)
      .sort((a, b) => b.value - a.value);
    return {
      energy: withErrors('energy')[0],
      states: states.length,
      spin: spins.length > 1 ? withErrors('spin')[0] : null,
      composition,
      g: doublet ? withErrors('g') : null,
    };
  });
}

function levelsAmong(states: readonly Eigenstate[], tolerance: number, dimension: number): Level[] {
  const groups: number[][] = [];
  states.forEach(({ energy }, n) =>
    n > 0 && energy - states[n - 1].energy <= tolerance
      ? groups[groups.length - 1].push(n)
      : groups.push([n]),
  );
  // The last level may have more states than were found.
  const whole = groups.slice(0, states.length < dimension ? -1 : undefined).slice(0, LISTED.levels);
  const gapAbove = (n: number): number =>
    (states[n + 1]?.energy ?? Infinity) - (states[n]?.energy ?? -Infinity);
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

function describe(
  algebra: Algebra,
  model: SpinModel,
  evaluate: Evaluate,
  all: readonly Eigenstate[],
  { states, doublet }: Level,
): Description {
  const { spins } = model;
  const sizes = spins.map((spin) => 2 * spin + 1);
  const strides = stridesOf(sizes);
  const raising = spins.map((spin, site) => ({
    sites: [site],
    entries: SiteAlgebra.of(spin).named('Sp'),
  }));
  const weights = Array<number>(Math.floor(sum(spins)) + 1).fill(0);
  // The square of the total spin is S₋S₊ + Sz² + Sz.
  let square = 0;
  for (const n of states) {
    const state = all[n].amplitudes();
    const raised = applied(raising, sizes, state);
    square += innerProduct(raised, raised)[0] / states.length;
    state.re.forEach((re, place) => {
      const weight = (re * re + state.im[place] ** 2) / states.length;
      if (weight === 0) return;
      const m = sum(
        spins.map((spin, site) => spin - (Math.floor(place / strides[site]) % sizes[site])),
      );
      weights[Math.floor(Math.abs(m))] += weight;
      square += weight * m * (m + 1);
    });
  }
  return {
    energy: [states[0] === 0 ? 0 : mean(states.map((n) => all[n].energy)) - all[0].energy],
    spin: [Math.sqrt(square + 0.25) - 0.5],
    weights,
    g: doublet
      ? gValuesOf(
          algebra,
          model,
          evaluate,
          doublet.map((n) => all[n].amplitudes()),
        )
      : [],
  };
}

/** Within a doublet the moment is −g·σ/2, so the squares of its g values are the eigenvalues of 2 tr(μₐ μ_b). */
function gValuesOf(
  algebra: Algebra,
  { moments, spins }: SpinModel,
  evaluate: Evaluate,
  doublet: readonly Amplitudes[],
): number[] {
  const sizes = spins.map((spin) => 2 * spin + 1);
  const matrices = moments.map((terms) => {
    const moment = terms.flatMap(({ coefficient, operator }) =>
      localOperators(
        operator.map((string) => ({
          ...string,
          weight: string.weight * evaluate(coefficient).value,
        })),
        spins,
      ),
    );
    return doublet.flatMap((state) => {
      const image = applied(moment, sizes, state);
      return doublet.flatMap((other) => innerProduct(other, image));
    });
  });
  const squares = algebra.eigenvalues(
    denseOf({ re: matrices.map((a) => matrices.map((b) => 2 * dot(a, b))) }),
  );
  return Array.from(squares.reverse(), (square) =>
    square > 1e-13 * squares[2] ? Math.sqrt(square) : 0,
  );
}
