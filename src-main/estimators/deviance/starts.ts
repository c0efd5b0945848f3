// Where a fit starts from, and how large a change in each parameter is.
import { mean } from 'simple-statistics';
import { clamp, maxAbs, type Vector } from '../../../src-shared/algebra/vector.ts';
import { degreeFinder, type Dual, namesIn } from '../../../src-shared/model/expression.ts';
import type { Parameter } from '../../../src-shared/model/model-file.ts';
import { kelvinOf, Scope, startOf } from '../../../src-shared/model/scope.ts';
import { type SpinTerm, spreadOf } from '../../../src-shared/model/spin-operator.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import type { Block } from '../../model/blocks.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';

export interface SizedParameter extends Parameter {
  /** The size of a large change. It is 0 where nothing tells it. */
  size: number;
  /** Whether it is a coupling of the Hamiltonian, whose sign and order of magnitude are open. */
  isCoupling: boolean;
  /** Where the model has a crystal field: how much that changes with this parameter. Otherwise it is 0. */
  crystalField: number;
}

/**
 * A coupling's size is the change that would alter the Hamiltonian by as much as its largest term, or by
 * the temperature if that is more. This puts the coefficients of large and small operators on one footing.
 */
export function sizedParameters(
  model: PreparedModel,
  gibbs: GibbsModel | null,
  blocks: readonly Block[],
): SizedParameter[] {
  const { parameters, spins, setup } = model;
  const start = startOf(model);
  let strengths: number[];
  let energy: number;
  if (spins) {
    const spreads = spins.terms.map(
      ({ operator }) => spreadOf(operator) / Math.sqrt(operator.length),
    );
    const scopes = blocks.map(({ conditions }) => new Scope(spins, start, conditions));
    const coefficients = scopes.map(({ evaluate }) =>
      spins.terms.map(({ coefficient }) => evaluate(coefficient)),
    );
    const largest = (part: (coefficient: Dual) => number): number =>
      maxAbs(
        coefficients.flatMap((row) =>
          row.map((coefficient, k) => part(coefficient) * spreads[k] || 0),
        ),
      );
    const temperatures = blocks.flatMap(
      ({ curve }, b) => curve?.T ?? scopes[b].temperature?.value ?? kelvinOf(spins) / setup.beta,
    );
    strengths = parameters.map((_, j) => largest(({ slopes }) => slopes?.[j] ?? 0));
    energy = Math.max(
      largest(({ value }) => value),
      Math.exp(mean(temperatures.map(Math.log))) / kelvinOf(spins) / 4 || 0,
    );
  } else {
    strengths = gibbs?.system?.combinations.map(({ weights }) => maxAbs(weights)) ?? [];
    energy = Math.max(maxAbs(start.map((value, j) => value * strengths[j])), 0.5 / setup.beta);
  }
  const inHamiltonian = spins && namesIn(spins.terms.map(({ coefficient }) => coefficient));
  const inCrystalField = namesIn(
    crystalFieldOf(spins?.terms ?? []).map(({ coefficient }) => coefficient),
  );
  return parameters.map((parameter, j) => {
    const { name, value } = parameter;
    const isCoupling = strengths[j] > 0 || !!inHamiltonian?.has(name);
    const isLinear =
      !spins ||
      spins.terms.every(
        ({ coefficient }) => degreeFinder((other) => +(other === name))(coefficient) <= 1,
      );
    const natural = strengths[j] > 0 && (isLinear || value === 0) ? energy / strengths[j] : 0;
    return {
      ...parameter,
      isCoupling,
      crystalField: inCrystalField.has(name) ? strengths[j] : 0,
      size: Math.max(Math.abs(value), natural) || +isCoupling,
    };
  });
}

/** The terms on single sites, if any has rank 4 or more. With rank 2 alone, people speak of zero-field splitting. */
function crystalFieldOf(terms: readonly SpinTerm[]): SpinTerm[] {
  const onSites = terms.filter(({ operator }) =>
    operator.every(({ factors }) => factors.length < 2),
  );
  return onSites.some(({ operator }) => operator.some(({ factors }) => factors[0]?.rank >= 4))
    ? onSites
    : [];
}

/** Often only a coupling's square can be seen, so zero is a stationary point that no search would leave. */
export function awayFromZero(
  parameters: readonly SizedParameter[],
  isStuck: (j: number) => boolean,
): Vector {
  return Float64Array.from(parameters, ({ value, size, max, min }, j) =>
    isStuck(j) && size > 0 ? clamp(value + (value < max ? 0.2 : -0.2) * size, min, max) : value,
  );
}

/** Couplings take either sign, and any size from a twentieth of theirs to twice it. Others stay near their best values. */
export function randomStart(
  parameters: readonly SizedParameter[],
  best: Vector,
  random: RandomState,
): Vector {
  return Float64Array.from(parameters, ({ min, max, size, isCoupling, value: given }, j) => {
    if (max - min < 10 * size) return min + (max - min) * random.uniform();
    // A best value that has run far from the given one lies on a plateau, and is no place to start from.
    const near = Math.abs(Math.log(best[j] / given)) < 2 || given === 0 ? best[j] : given;
    const value = isCoupling
      ? (random.uniform() < 0.5 ? -2 : 2) * size * 40 ** -random.uniform()
      : near * Math.exp(0.05 * random.normal());
    return clamp(value < min || value > max ? -value : value, min, max);
  });
}

/** Points that are often as good as a minimum by symmetry: one or two signs changed, or two couplings exchanged. */
export function* imagesOf(
  parameters: readonly SizedParameter[],
  values: Vector,
): Generator<Vector> {
  const isAllowed = (image: Vector): boolean =>
    image.every((value, j) => value >= parameters[j].min && value <= parameters[j].max);
  const couplings = [...values.keys()].filter((j) => parameters[j].isCoupling);
  const images = [
    ...couplings.map((j) => () => values.with(j, -values[j])),
    ...couplings.flatMap((i) =>
      couplings
        .filter((j) => j > i)
        .flatMap((j) => [
          () => values.with(i, values[j]).with(j, values[i]),
          () => values.with(i, -values[i]).with(j, -values[j]),
        ]),
    ),
  ];
  for (const image of images) if (isAllowed(image())) yield image();
}
