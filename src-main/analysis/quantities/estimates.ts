import type { Dense, Eigenpairs } from '../../../src-shared/algebra/matrix.ts';
import { dot, scale, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { TargetState } from '../../../src-shared/contract/data.ts';
import type { Quantity } from '../../../src-shared/contract/physics.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import type { RestoredFit } from '../../model/fit.ts';
import { finite } from '../../model/refinement.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import {
  fidelityTo,
  renyiEntropy,
  signedConcurrence,
  vonNeumannEntropy,
  type Functional,
} from './functionals.ts';
import { union, type QuantitiesPlan } from './plan.ts';
import { biasOf, isSmooth, responseOf, varianceAlong } from './propagation.ts';
import { LeadingLevels } from './spectrum.ts';
import { stateSource, type StateSource } from './state-source.ts';
import { targetRows } from './target-state.ts';
import { energyOf, entropyOf, renyiOf, type Thermodynamic } from './thermodynamic.ts';

type Name = 'entropy' | 'energy' | 'renyi2' | 'mutualInformation' | 'concurrence' | 'fidelity';

/** A quantity as a sum of terms, each a function of one of the matrices or given by the engine. */
interface Formula {
  name: Name;
  ofStates: { state: number; sign: number; functional: Functional }[];
  ofEngine?: { sign: number; quantity: Thermodynamic };
}

type Found = Partial<Record<Name, Quantity>> & { spectrum?: Quantity[]; draws?: number };

const ERROR_STEP = 1e-3;

/** Each quantity's value, less the bias that noise gives it, with its error. */
export async function estimateQuantities(
  fit: RestoredFit,
  plan: QuantitiesPlan,
  target: TargetState | undefined,
  known: boolean,
): Promise<Found> {
  const { formulas, source, levels } = await formulasFor(fit, plan, target, known);
  const evaluate = async (
    part: (own: Formula['ofStates'][number]) => number,
    rest: (own: Thermodynamic) => number | Promise<number>,
  ): Promise<Vector> => {
    const found = new Float64Array(formulas.length);
    for (const [k, { ofStates, ofEngine }] of formulas.entries())
      found[k] =
        sum(ofStates.map((own) => own.sign * part(own))) +
        (ofEngine ? ofEngine.sign * (await rest(ofEngine.quantity)) : 0);
    return found;
  };
  const values = await evaluate(
    ({ functional }) => functional.value,
    ({ value }) => value,
  );
  const changeOf = (changes: Dense[] | null): number[] => [
    ...formulas.map(({ ofStates }) =>
      sum(
        ofStates.map(({ state, sign, functional }) =>
          changes ? sign * functional.change(changes[state]) : 0,
        ),
      ),
    ),
    ...(levels?.change(changes?.[0]) ?? []),
  ];
  const count = formulas.length + (levels?.levels.length ?? 0);
  const engineErrors = Float64Array.from(firstSites(count), (k) =>
    k < formulas.length
      ? (formulas[k].ofEngine?.quantity.engineError ?? 0)
      : (levels?.precision ?? 0),
  );
  for (const changes of source?.errors(ERROR_STEP) ?? [])
    changeOf(changes)
      .slice(0, count)
      .forEach((change, k) => (engineErrors[k] += Math.abs(change) / ERROR_STEP));

  const { parameters } = fit;
  let [errors, biases]: (Vector | null)[] = [null, null];
  let draws: number | undefined;
  if (parameters) {
    const uncertain = { ...fit, parameters };
    const gradients: (Vector | undefined)[] = [];
    for (const { ofEngine } of formulas)
      gradients.push(
        ofEngine && scale(ofEngine.sign, await ofEngine.quantity.gradient(parameters)),
      );
    const response =
      source &&
      (await responseOf(uncertain, source, (changes, shift) =>
        Float64Array.from(
          changeOf(changes),
          (change, k) => change + dot(gradients[k] ?? [], shift),
        ),
      ));
    const variances = (await response?.variances(count)) ?? new Float64Array(count);
    for (const [k, gradient] of gradients.entries())
      if (gradient && formulas[k].ofStates.length === 0)
        variances[k] = Math.max(
          (await varianceAlong(uncertain, gradient)) +
            // At fixed θ, only the energy depends on β, and it does so as 1/β.
            parameters.varianceFromTemperature(
              gradient,
              formulas[k].name === 'energy' ? -values[k] : 0,
            ),
          0,
        );
    const repulsion =
      response && levels?.repulsion((k) => response.draw(k).subarray(formulas.length));
    errors = variances.map((variance, k) =>
      Math.hypot(Math.sqrt(variance), engineErrors[k], repulsion?.[k - formulas.length] ?? 0),
    );
    draws = response?.draws;
    if (fit.interior && isSmooth(fit) && fit.observations.covariance && fit.sample) {
      const at = async (theta: Vector): Promise<Vector> => {
        const states = (await source?.at(theta)) ?? [];
        return evaluate(
          ({ state, functional }) => functional.at(states[state]),
          (own) => own.at(theta),
        );
      };
      const cost = sum(
        formulas.map(
          ({ ofStates, ofEngine }) =>
            (ofEngine?.quantity.cost ?? 0) +
            sum(ofStates.map(({ state }) => eigenCost(source?.states[state].rows ?? 0) / 4)),
        ),
      );
      const { bias, error } = await biasOf(uncertain, at, cost + (source?.cost ?? 0));
      biases = bias;
      errors = errors.map((own, k) => Math.hypot(own, error[k] || 0));
    }
  }

  const errorAt = (k: number): number | null => finite(errors?.[k]);
  const quantityAt = (k: number): Quantity => {
    const bias = finite(biases?.[k]);
    return { value: values[k] - (bias ?? 0), error: errorAt(k), ...(bias !== null && { bias }) };
  };
  return {
    ...Object.fromEntries(formulas.map(({ name }, k) => [name, quantityAt(k)])),
    spectrum:
      levels &&
      Array.from(levels.levels, (value, k) => ({ value, error: errorAt(formulas.length + k) })),
    draws,
  };
}

async function formulasFor(
  fit: RestoredFit,
  { sites, matrix, spectrum, sides }: QuantitiesPlan,
  target: TargetState | undefined,
  known: boolean,
): Promise<{ formulas: Formula[]; source: StateSource | null; levels?: LeadingLevels }> {
  const { model, theta } = fit;
  const { system, setup, workbench } = model;
  const { algebra } = workbench.pool(setup.engine.threads);
  const own = sites ?? firstSites(system?.qubits ?? 0);
  const targetState =
    target === undefined
      ? null
      : targetRows(algebra, target, system ? own.length : Math.log2(model.dimension));
  const joint = sides && union(sides).length < (system?.qubits ?? 0) ? [union(sides)] : [];
  // The chosen state, if it is formed, comes first.
  const subsystems = [
    ...new Map(
      [...(matrix ? [own] : []), ...(sides ?? []), ...joint].map((part) => [part.join(), part]),
    ).values(),
  ];
  workbench.progress.begin('Forming the state');
  const source = subsystems.length > 0 ? await stateSource(model, theta, subsystems) : null;
  const states = source?.states ?? [];

  const eigenpairs: Eigenpairs[] = [];
  const entropies: Functional[] = [];
  const entropyTerm = (part: readonly number[], sign = 1): Formula['ofStates'][number] => {
    const state = subsystems.findIndex((other) => other.join() === part.join());
    entropies[state] ??= vonNeumannEntropy(
      algebra,
      (eigenpairs[state] = algebra.eigenpairs(states[state])),
    );
    return { state, sign, functional: entropies[state] };
  };
  const ofState = (name: Name, functional: Functional): Formula => ({
    name,
    ofStates: [{ state: 0, sign: 1, functional }],
  });
  const ofEngine = (name: Name, quantity: Thermodynamic): Formula => ({
    name,
    ofStates: [],
    ofEngine: { sign: 1, quantity },
  });

  const whole = system && (!sites || (sides && joint.length === 0)) ? await entropyOf(fit) : null;
  const formulas = [
    ofEngine('energy', await energyOf(fit, sites, known)),
    ...(whole && !sites
      ? [ofEngine('entropy', whole), ofEngine('renyi2', await renyiOf(fit))]
      : [
          ofState('entropy', entropyTerm(own).functional),
          ofState('renyi2', renyiEntropy(states[0])),
        ]),
  ];
  if (sides) {
    const ofStates = [
      ...sides.map((part) => entropyTerm(part)),
      ...joint.map((part) => entropyTerm(part, -1)),
    ];
    formulas.push({
      name: 'mutualInformation',
      ofStates,
      ofEngine: whole && joint.length === 0 ? { sign: -1, quantity: whole } : undefined,
    });
  }
  if (own.length === 2)
    formulas.push(ofState('concurrence', signedConcurrence(algebra, states[0])));
  if (targetState) formulas.push(ofState('fidelity', fidelityTo(algebra, states[0], targetState)));
  return {
    formulas,
    source,
    levels: spectrum ? new LeadingLevels(algebra, states[0], eigenpairs[0]) : undefined,
  };
}
