import type { FileModel, NamedValues, PauliModel } from '../contract/experiment.ts';
import { InputError, listed, quote } from '../input-error.ts';
import { RandomState } from './random.ts';
import { spelledOut } from './term-names.ts';

/** The name as the list spells it: `Delta` stands for Δ, and case matters only where it must. */
export function findName(names: readonly string[], typed: string): string | undefined {
  const alike = names.filter(
    (name) => spelledOut(name).toLowerCase() === spelledOut(typed).toLowerCase(),
  );
  return (
    names.find((name) => spelledOut(name) === spelledOut(typed)) ??
    (alike.length === 1 ? alike[0] : undefined)
  );
}

export function parameterName({ terms }: Pick<PauliModel, 'terms'>, typed: string): string {
  const names = parameterNames(terms);
  const found = findName(names, typed);
  if (found !== undefined) return found;
  const known =
    names.length > 0 ? `its names are ${listed(names, 12)}` : 'none of its terms has a name';
  throw new InputError(`the model has no term named ${quote(typed)}; ${known}`);
}

export function parameterNames(terms: readonly { name?: string | null }[]): string[] {
  return [...new Set(terms.flatMap(({ name }) => name ?? []))];
}

export type ParameterChanges = Record<string, Partial<NamedValues[string]>>;

/** Sets μ of the terms with these names. Every term takes a draw, so a seed keeps its pattern of disorder. */
export function withParameters(model: PauliModel, changes: ParameterChanges): PauliModel {
  const parameters = new Map(Object.entries(model.parameters ?? {}));
  for (const [typed, change] of Object.entries(changes)) {
    const name = parameterName(model, typed);
    const { value = 0, disorder } = parameters.get(name) ?? {
      value: model.terms.find((own) => own.name === name)?.mu,
      disorder: 0,
    };
    const width = change.disorder ?? disorder;
    parameters.set(name, { value: change.value ?? value, ...(width && { disorder: width }) });
  }
  if (model.uniform && [...parameters.values()].some(({ disorder }) => disorder))
    throw new InputError('tied terms share one coefficient, so they can have no disorder');
  const random = new RandomState(model.seed ?? 0);
  const terms = model.terms.map((own) => {
    const draw = 2 * random.uniform() - 1;
    const named = own.name === undefined ? undefined : parameters.get(own.name);
    return named ? { ...own, mu: named.value + (named.disorder ?? 0) * draw } : own;
  });
  return { ...model, terms, parameters: Object.fromEntries(parameters) };
}

/** A model file with other values of some parameters, and with those that are `held` no longer free. */
export function withFileValues(
  model: FileModel,
  values: Record<string, number>,
  held: readonly string[] = [],
): FileModel {
  const names = model.parameters.map(({ name }) => name);
  const spelled = (typed: string): string => {
    const found = findName(names, typed);
    if (found !== undefined) return found;
    throw new InputError(
      `the model has no parameter named ${quote(typed)}; its parameters are ${listed(names, 12) || 'none'}`,
    );
  };
  const changes = new Map(Object.entries(values).map(([typed, value]) => [spelled(typed), value]));
  const fixed = held.map(spelled);
  const parameters = model.parameters.map((parameter) => ({
    ...parameter,
    value: changes.get(parameter.name) ?? parameter.value,
    fixed: parameter.fixed || fixed.includes(parameter.name),
  }));
  return { ...model, parameters };
}
