// The lowest levels of a magnet in zero field, and the numbers that describe each.

import { mean } from 'simple-statistics';
import { denseOf } from '../../../src-shared/algebra/matrix.ts';
import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import type { Evaluate } from '../../../src-shared/model/scope.ts';
import { SiteAlgebra } from '../../../src-shared/model/site-algebra.ts';
import { spreadOf } from '../../../src-shared/model/spin-operator.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import type { BlockOperators } from './block-operators.ts';
import { whyTooLarge } from './block-sizes.ts';
import { localOperators, stridesOf } from './local-operator.ts';
import { type Amplitudes, applied, innerProduct, lowestStates } from './lowest-states.ts';
import { fieldSymmetryOf } from './powder.ts';
import { isIsotropic } from './symmetry.ts';
import { smallestBlocks } from './total-spin.ts';
import { type CommonG, commonGOf } from './zero-field.ts';

/** A level's states, by their places in the order of energy. `doublet` holds the two that its g values belong to. */
export interface LevelStates {
  states: number[];
  doublet?: number[];
}

/** `weights[k]` is that of |m| = k, or of k + 1/2. */
export type LevelDescription = Record<'energy' | 'spin' | 'weights' | 'g', number[]>;

export interface LowSpectrum {
  /** Ascending. */
  energies: number[];
  /** The size of the Hamiltonian, which sets that of the rounding. */
  size: number;
  describe(level: LevelStates): LevelDescription;
}

export class LevelFinder {
  readonly isIsotropic: boolean;
  private readonly model: SpinModel;
  private readonly algebra: Algebra;
  private readonly operators: BlockOperators;
  private readonly commonG: CommonG | null;

  constructor(model: SpinModel, algebra: Algebra) {
    const operators = model.terms.map(({ operator }) => operator);
    this.model = model;
    this.algebra = algebra;
    this.isIsotropic = isIsotropic(operators, model.spins);
    this.commonG = fieldSymmetryOf(model).isIsotropic ? commonGOf(model) : null;
    // A block of total spin has no eigenvectors in product states, and with one g for all none is needed.
    const allowsTotalSpin = !!this.commonG || !!whyTooLarge(operators, model.spins, false);
    this.operators = smallestBlocks(operators, model.spins, allowsTotalSpin);
  }

  lowest(evaluate: Evaluate, count: number): LowSpectrum {
    const { model, algebra, commonG } = this;
    const weights = Float64Array.from(
      model.terms,
      ({ coefficient }) => evaluate(coefficient).value,
    );
    const all = lowestStates(algebra, this.operators, weights, count);
    const describe = ({ states, doublet }: LevelStates): LevelDescription => {
      const members = states.map((n) => all[n]);
      const energy = [
        states[0] === 0 ? 0 : mean(members.map((state) => state.energy)) - all[0].energy,
      ];
      const amplitudesOf = (places: readonly number[]): Amplitudes[] =>
        places.flatMap((n) => all[n].amplitudes?.() ?? []);
      if (members[0].spin === undefined)
        return {
          energy,
          ...compositionOf(model, amplitudesOf(states)),
          g: doublet ? gValuesOf(algebra, model, evaluate, amplitudesOf(doublet)) : [],
        };
      const g =
        commonG &&
        members[0].spin === 0.5 &&
        Math.abs(commonG.factor * evaluate(commonG.coefficient).value);
      const square = mean(members.map(({ spin = 0 }) => spin * (spin + 1)));
      return {
        energy,
        spin: [spinWithSquare(square)],
        weights: [],
        g: doublet && g ? [g, g, g] : [],
      };
    };
    const size = dot(
      weights.map(Math.abs),
      model.terms.map(({ operator }) => spreadOf(operator)),
    );
    return { energies: all.map(({ energy }) => energy), size, describe };
  }
}

function spinWithSquare(square: number): number {
  return Math.sqrt(square + 0.25) - 0.5;
}

function compositionOf(
  { spins }: SpinModel,
  states: readonly Amplitudes[],
): Pick<LevelDescription, 'spin' | 'weights'> {
  const sizes = spins.map((spin) => 2 * spin + 1);
  const strides = stridesOf(sizes);
  const raising = spins.map((spin, site) => ({
    sites: [site],
    entries: SiteAlgebra.of(spin).named('Sp'),
  }));
  const weights = Array<number>(Math.floor(sum(spins)) + 1).fill(0);
  // The square of the total spin is S₋S₊ + Sz² + Sz.
  let square = 0;
  for (const state of states) {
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
  return { spin: [spinWithSquare(square)], weights };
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
