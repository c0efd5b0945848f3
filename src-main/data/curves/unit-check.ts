// Warns where a curve is off from its model by a factor that a mistake in the units would give.
import { greatest, least } from 'd3-array';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { MagneticQuantity } from '../../../src-shared/contract/curves.ts';
import type { DataBlock } from '../../../src-shared/contract/data.ts';
import { significant } from '../../../src-shared/display.ts';
import { converted, isMagnetic } from '../../../src-shared/model/magnetic-quantities.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { Scope, startOf } from '../../../src-shared/model/scope.ts';
import { stringKey } from '../../../src-shared/model/spin-operator.ts';
import { MU_EFF_SQUARED_PER_CHI_T } from '../../../src-shared/model/units.ts';

const MISTAKES = [
  {
    factor: 4 * Math.PI,
    name: '4π',
    within: 1.5,
    cause: 'SI and cgs susceptibilities are mixed up',
  },
  { factor: 1e3, name: '1,000', within: 2.2, cause: 'mg and g, or Oe and kOe, are mixed up' },
  { factor: 1e4, name: '10,000', within: 3, cause: 'Oe and T, or emu/mol and μB, are mixed up' },
  { factor: 1e6, name: 'a million', within: 2.2, cause: 'm³ and cm³ are mixed up' },
];

export function unitMistake(
  model: SpinModel,
  { data: curve, ...conditions }: DataBlock,
): string | null {
  if (curve.kind !== 'curve' || !isMagnetic(curve.quantity)) return null;
  const { evaluate, temperature, field } = new Scope(model, startOf(model), conditions);
  // At a high temperature χT tends to the mean square of the moment, whatever the Hamiltonian is.
  const meanSquare = sum(
    model.moments.map((terms) => {
      const weights = new Map<string, number>();
      for (const { coefficient, operator } of terms)
        for (const { weight, factors } of operator)
          weights.set(
            stringKey(factors),
            (weights.get(stringKey(factors)) ?? 0) + weight * evaluate(coefficient).value,
          );
      return sum([...weights.values()].map((weight) => weight ** 2));
    }),
  );
  const curieConstant = meanSquare / MU_EFF_SQUARED_PER_CHI_T / model.formulaUnits;
  const points = curve.values
    .map((value, k) => {
      const T = curve.T?.[k] ?? temperature?.value ?? NaN;
      return {
        T,
        chiT: converted(
          value,
          curve.quantity as MagneticQuantity,
          'chiT',
          T,
          curve.B?.[k] ?? field.value,
        ),
      };
    })
    .filter(({ chiT }) => Number.isFinite(chiT));
  const warmest = greatest(points, ({ T }) => T);
  if (!warmest) return null;
  const halfWay = least(points, ({ T }) => Math.abs(T - warmest.T / 2)) ?? warmest;
  // Exchange and saturation move χT too, so only a curve that has levelled off can show a factor as small as 4π, or any that is too low.
  const hasLevelled =
    halfWay.T < 0.7 * warmest.T && Math.abs(halfWay.chiT / warmest.chiT - 1) < 0.25;
  const ratio = warmest.chiT / curieConstant;
  const size = Math.max(ratio, 1 / ratio);
  const mistake = MISTAKES.find(
    ({ factor, within }) => Math.abs(Math.log(size / factor)) < Math.log(within),
  );
  const isFarTooLarge = ratio > 200;
  if (!isFarTooLarge && !(mistake && (hasLevelled || (ratio > 1 && warmest.T > 100)))) return null;
  const comparison = `At ${significant(warmest.T, 3)} K the data have χT = ${significant(warmest.chiT, 3)} cm³ K/mol, and the model's Curie constant is ${significant(curieConstant, 3)}`;
  return mistake
    ? `${comparison}. They are ${ratio > 1 ? 'larger' : 'smaller'} by about ${mistake.name}, as happens when ${mistake.cause}. Check the units and the mass.`
    : `${comparison}. Check the units and the mass.`;
}
