// Prepares a model file for the estimators.
import { clamp, scale, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Conditions } from '../../src-shared/contract/data.ts';
import type { FileModel, PauliModel, Setup } from '../../src-shared/contract/experiment.ts';
import {
  degreeFinder,
  type Dual,
  type Expression,
  times,
} from '../../src-shared/model/expression.ts';
import { spinModelOf } from '../../src-shared/model/file-model.ts';
import { hamiltonianAt, operatorsUnder, pauliModelOf } from '../../src-shared/model/hamiltonian.ts';
import type { SpinModel } from '../../src-shared/model/model-file.ts';
import { areQubits, freeParameters, startOf, stateCount } from '../../src-shared/model/scope.ts';
import { pauliTermOf, type SpinOperator, spreadOf } from '../../src-shared/model/spin-operator.ts';
import { MAX_SHOT_QUBITS } from '../../src-shared/physics/limits.ts';
import { formatTerm, qubitsSpanned, weightedSum } from '../../src-shared/physics/pauli.ts';
import type { Engine } from '../engines/engine.ts';
import { spinsEngine, wholeStateEngine } from '../engines/index.ts';
import type { Workbench } from '../numerics/workbench.ts';
import type { Refusal } from './fit.ts';
import type { GibbsModel } from './gibbs-model.ts';
import { prepare } from './prepare.ts';
import { type Exponent, type PreparedModel, presenting, snapshotOf } from './prepared-model.ts';

export function preparedFile(setup: Setup, stored: FileModel, workbench: Workbench): PreparedModel {
  const spins = spinModelOf(stored);
  const written = startOf(spins);
  const exponentAt = (
    values: Vector,
    conditions: Conditions,
  ): Exponent & { beta: number; energies: Dual[] } => {
    const { beta, energies } = hamiltonianAt(spins, values, conditions, setup.beta);
    const exponent = energies.map((energy) => times(energy, beta));
    return {
      theta: Float64Array.from(exponent, ({ value }) => -value),
      slopes: () =>
        Array.from(values, (_, j) =>
          Float64Array.from(exponent, ({ slopes }) => -(slopes?.[j] ?? 0)),
        ),
      logBetaSlopes: beta.slopes && scale(1 / beta.value, beta.slopes),
      beta: beta.value,
      energies,
    };
  };

  return {
    setup,
    workbench,
    spins,
    written,
    parameters: freeParameters(spins).map((parameter, j) => ({
      ...parameter,
      value: clamp(setup.solver.start?.[j] ?? parameter.value, parameter.min, parameter.max),
    })),
    exponentAt,
    async stateAt(values, conditions, isSpectral) {
      const { beta, energies, ...exponent } = exponentAt(values, conditions);
      const operators = operatorsUnder(spins, conditions);
      const mu = energies.map(({ value }) => value);
      const engine = isSpectral ? { ...setup.engine, name: 'spectral' as const } : setup.engine;
      const gibbs =
        areQubits(spins.spins) && !(isSpectral && spins.spins.length > MAX_SHOT_QUBITS)
          ? await prepare(
              { ...setup, beta, engine, model: pauliModelOf(spins, operators, mu) },
              workbench,
            )
          : spinsModel({ ...setup, beta }, { spins: spins.spins, operators, mu }, workbench);
      return { ...exponent, gibbs };
    },
    async asTerms({ conditions, sample }) {
      if (!areQubits(spins.spins)) return 'the model has a spin above 1/2';
      const refusal = whyNotLinear(spins, conditions);
      if (refusal) return refusal;
      const { beta, energies } = hamiltonianAt(spins, scale(0, written), conditions, setup.beta);
      const operators = operatorsUnder(spins, conditions).map(pauliTermOf);
      const parts = freeParameters(spins).map(({ name }, j) => ({
        name,
        term: weightedSum(
          operators,
          energies.map(({ slopes }) => slopes?.[j] ?? 0),
        ),
      }));
      const idle = parts.find(({ term }) => qubitsSpanned([term]) === 0);
      if (idle) return `${idle.name} has no effect on the state`;
      const rest = weightedSum(
        operators,
        energies.map(({ value }) => value),
      );
      const terms = [
        ...parts.map(({ term }, j) => ({ term: formatTerm(term), mu: written[j] })),
        ...(rest.length > 0 ? [{ term: formatTerm(rest), mu: 1, fixed: true }] : []),
      ];
      const model: PauliModel = { kind: 'pauli', qubits: spins.spins.length, terms };
      const shown = presenting(workbench, ({ mu, settled }) => ({
        ...snapshotOf(setup, mu),
        settled,
      }));
      const gibbs = await prepare(
        { ...setup, beta: beta.value, model, readout: sample?.readout },
        shown,
      );
      gibbs.learned.forEach((entry, j) => (entry.label = parts[j].name));
      return gibbs;
    },
  };
}

/** Maximum entropy needs H = H₀ + Σ μⱼ Hⱼ with free μⱼ, at a known temperature. */
function whyNotLinear(model: SpinModel, conditions: Conditions): Refusal | null {
  const free = freeParameters(model);
  const bounded = free.find(({ min, max }) => Number.isFinite(min) || Number.isFinite(max));
  if (bounded) return `${bounded.name} has bounds`;
  const { set = {}, temperature, field } = conditions;
  const degreeIn = (names: readonly string[]): ((expression: Expression) => number) => {
    const ofParameters = degreeFinder((name) => +names.includes(name));
    return degreeFinder((name) =>
      Object.hasOwn(set, name) ? ofParameters(model.formula(set[name])) : +names.includes(name),
    );
  };
  const degree = degreeIn(free.map(({ name }) => name));
  if (temperature !== undefined && degree(model.formula(temperature)) > 0)
    return 'the temperature is fitted';
  const fieldDegree = degree(model.formula(field ?? '0'));
  const degrees = [
    ...model.terms.map(({ coefficient }) => degree(coefficient)),
    ...(field === undefined
      ? []
      : model.moments.flat().map(({ coefficient }) => degree(coefficient) + fieldDegree)),
  ];
  return degrees.some((own) => own > 1)
    ? 'the parameters enter the Hamiltonian non-linearly'
    : null;
}

/** A model that is diagonalised with no Pauli strings, because its spins are larger than 1/2 or too many for a density matrix. */
function spinsModel(
  setup: Setup,
  { spins, operators, mu }: { spins: readonly number[]; operators: SpinOperator[]; mu: number[] },
  workbench: Workbench,
): GibbsModel {
  const entries = mu.map((value, k) => ({ label: `H${k + 1}`, mu: value, fixed: false }));
  const variances = Float64Array.from(operators, (operator) => spreadOf(operator) ** 2 || 1);
  const norms = Float64Array.from(operators, (operator) =>
    sum(operator.map(({ weight }) => Math.abs(weight))),
  );
  const [source, pool] = [
    { spins, terms: operators, fixed: [] },
    workbench.pool(setup.engine.threads),
  ];
  let engine: Promise<Engine> | undefined;
  return {
    ...{ setup, workbench, entries, learned: entries, dimension: stateCount(spins) },
    scales: {
      norms,
      variances,
      effects: { offsets: scale(0, norms), divisors: norms },
      gauge: scale(0, norms),
    },
    ranges: Array.from(norms, () => ({ low: -Infinity, high: Infinity })),
    means: Float64Array.from(
      operators,
      (operator) => operator.find(({ factors }) => factors.length === 0)?.weight ?? 0,
    ),
    ...{ dependences: [], floor: 0, system: null, fixedTerms: [], engineName: 'spectral' },
    engine: () => (engine ??= spinsEngine(source, pool)),
    wholeState: () => wholeStateEngine(source, pool),
  };
}
