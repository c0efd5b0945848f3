// Where H conserves total Sz and the moment is −g Sz, a field only shifts each level by g μ_B B Sz.
// One spectrum then serves every field.

import { mean } from 'simple-statistics';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Dual, Expression } from '../../../src-shared/model/expression.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { SiteAlgebra } from '../../../src-shared/model/site-algebra.ts';
import type { Block } from './block-operators.ts';
import { blankLevels, type Levels } from './levels-task.ts';
import { findSymmetry } from './symmetry.ts';

export interface CommonG {
  /** The moment along z is this formula times this number, times the total Sz. */
  coefficient: Expression;
  factor: number;
}

/** Null unless the model is of that kind. */
export function commonGOf({ moments: [, , alongZ], spins, terms }: SpinModel): CommonG | null {
  if (alongZ.length !== 1 || alongZ[0].operator.length !== spins.length) return null;
  const [{ coefficient, operator }] = alongZ;
  const factors = operator.map(({ weight, factors: [{ site, component }] }) =>
    component === 0 ? weight / SiteAlgebra.of(spins[site]).product(['Sz'])[0].re : NaN,
  );
  const isCommon = factors.every((factor) => Math.abs(factor / factors[0] - 1) < 1e-13);
  return isCommon &&
    findSymmetry(
      terms.map((term) => term.operator),
      spins,
    ).szModulus === 0
    ? { coefficient, factor: factors[0] }
    : null;
}

/** A block's copies, as values of Sz with the number of states that each stands for. */
function projectionsOf({ copies }: Block, isLinear: boolean): { sz: number; length: number }[] {
  const all = [...Map.groupBy(copies, ({ sz }) => sz)].map(([sz, { length }]) => ({ sz, length }));
  if (!isLinear || all.length <= 2) return all;
  // A multiplet's linear response depends only on its mean square of Sz, so two values can stand for all.
  const rms = Math.sqrt(mean(copies.map(({ sz }) => sz * sz)));
  return [rms, -rms].map((sz) => ({ sz, length: copies.length / 2 }));
}

/**
 * The levels of every copy of every block, when each unit of Sz has this moment and adds this energy.
 * With `isLinear`, only the linear response to a weak field must be right, so two values of Sz replace each multiplet.
 */
export function shiftedLevels(
  blocks: readonly Block[],
  solved: readonly Levels[],
  momentPerSz: Dual,
  energyPerSz: Dual,
  isLinear: boolean,
): Levels {
  const parts = blocks.flatMap((block, b) =>
    projectionsOf(block, isLinear).map((projection) => ({ ...projection, levels: solved[b] })),
  );
  const whole = blankLevels(
    sum(parts.map(({ levels }) => levels.energies.length)),
    solved[0].changes.length,
  );
  let first = 0;
  for (const { sz, length, levels } of parts) {
    const count = levels.energies.length;
    const moment = sz * momentPerSz.value;
    whole.moments.fill(moment, first, first + count);
    for (let n = 0; n < count; n++) {
      whole.energies[first + n] = levels.energies[n] + sz * energyPerSz.value;
      whole.weights[first + n] = length * levels.weights[n];
    }
    whole.changes.forEach(({ energies, far, close }, j) => {
      const [shifts, byField] = [levels.changes[j].energies, sz * (energyPerSz.slopes?.[j] ?? 0)];
      far.fill(sz * (momentPerSz.slopes?.[j] ?? 0), first, first + count);
      for (let n = 0; n < count; n++)
        close[first + n] = moment * (energies[first + n] = shifts[n] + byField);
    });
    first += count;
  }
  return whole;
}
