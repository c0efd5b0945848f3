import type { SimulatedData } from '../contract/data.ts';
import {
  SOLVERS,
  solverSchema,
  type Model,
  type Setup,
  type SolverName,
} from '../contract/experiment.ts';
import type { Axis, Study, StudyPoint } from '../contract/study.ts';
import { InputError } from '../input-error.ts';
import { familyKinds, modelOfFamily, seededCoefficients } from '../physics/families.ts';
import { parameterName, withFileValues, withParameters } from '../physics/parameters.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatTerm } from '../physics/pauli.ts';
import { firstSites, formatSites, localTerm, parseSites } from '../physics/sites.ts';
import { modelEntries } from '../runs/experiment.ts';
import { heeds } from '../runs/solver-properties.ts';
import { axesOf, axisLabel, describePoint, isNamedAxis } from './axes.ts';

export const MAX_STUDY_RUNS = 20_000;

/** A solver that ignores a swept option gets one run, not one a value. */
function appliesTo(axis: Axis, solver: SolverName): boolean {
  return heeds(solver, axis) || !SOLVERS.some((name) => heeds(name, axis));
}

/** The study's points, each once, in an order that depends on the study alone. */
export function studyPoints({ sweeps, setup }: Study): StudyPoint[] {
  const distinct = new Map<string, StudyPoint>();
  for (const sweep of sweeps) {
    let points: StudyPoint[] = [{}];
    for (const axis of axesOf([sweep])) {
      const values = sweep[axis] ?? [];
      if (distinct.size + points.length * values.length > MAX_STUDY_RUNS) {
        throw new InputError(`a study may have at most ${MAX_STUDY_RUNS} runs`);
      }
      points = points.flatMap((point) =>
        !appliesTo(axis, point.solver ?? setup.solver.name)
          ? [point]
          : values.map((value) => ({ ...point, [axis]: value })),
      );
    }
    for (const point of points) distinct.set(JSON.stringify(point), point);
  }
  return [...distinct.values()];
}

/** The run at one point. `simulated` is the study's data, or null if they were measured. */
export function runAt(
  { name, setup }: Study,
  point: StudyPoint,
  simulated: SimulatedData | null,
): { setup: Setup; data: SimulatedData | null } {
  const {
    family,
    qubits,
    beta = setup.beta,
    shots,
    seed,
    shotSeed,
    solver = setup.solver.name,
    data,
  } = point;
  const options = Object.fromEntries(
    Object.entries(point).filter(([axis]) => axis in solverSchema.shape),
  );
  if (!simulated && [family, qubits, shots, seed, shotSeed].some((value) => value !== undefined)) {
    throw new InputError(
      'measured data are fixed: sweep only β, the subsystem, the data set, named values, the solver and its options over them',
    );
  }
  if (simulated && data !== undefined)
    throw new InputError('to sweep data sets, the design must be of measured data');
  const allShots = shots ?? simulated?.shots;
  const drawn = family || (setup.model.kind === 'pauli' && setup.model.seed !== undefined);
  if (!allShots && (shotSeed !== undefined || (seed !== undefined && !drawn))) {
    throw new InputError(
      'the seeds would change nothing: simulate shots, or draw the coefficients from a seed',
    );
  }
  const whole = {
    ...setup,
    name: `${name}: ${describePoint(point)}`.slice(0, 500),
    beta,
    model: withNamedValues(modelAt(setup.model, point), point, !!simulated || !!setup.thermometry),
    solver: { ...setup.solver, ...options, name: solver },
  };
  return {
    setup: onSubsystem(whole, point, !!simulated),
    data:
      simulated &&
      (allShots
        ? { ...simulated, shots: allShots, seed: shotSeed ?? seed ?? simulated.seed }
        : simulated),
  };
}

function modelAt(model: Model, { family, qubits, seed }: StudyPoint): Model {
  if (family || qubits) {
    const chosen = family ?? (model.kind === 'pauli' ? model.family : undefined);
    if (!chosen || model.kind !== 'pauli') {
      throw new InputError(
        'to sweep over qubits, the design must be a family with its terms unchanged',
      );
    }
    if (seed === undefined && model.seed === undefined && !model.parameters) {
      throw new InputError(
        'typed coefficients fit only one size: draw them from a seed, or sweep the seed too',
      );
    }
    const names = familyKinds(chosen).map(({ name }) => name);
    const parameters =
      model.parameters &&
      Object.fromEntries(Object.entries(model.parameters).filter(([name]) => names.includes(name)));
    return modelOfFamily({
      ...model,
      family: chosen,
      qubits: qubits ?? model.qubits,
      seed: seed ?? model.seed,
      parameters,
    });
  }
  if (seed === undefined || model.kind !== 'pauli' || model.seed === undefined) return model;
  if (model.parameters) return withParameters({ ...model, seed }, {});
  if (model.uniform && model.family) return modelOfFamily({ ...model, family: model.family, seed });
  const mu = seededCoefficients(model.terms.length, seed, model.qubits);
  return {
    ...model,
    seed,
    terms: model.terms.map((own, j) => (own.fixed ? own : { ...own, mu: mu[j] })),
  };
}

/** `usesMu` says that the model's own μ count; on measured data only the fixed ones otherwise do. */
function withNamedValues(model: Model, point: StudyPoint, usesMu: boolean): Model {
  const axes = axesOf([point]).filter(isNamedAxis);
  if (axes.length === 0) return model;
  if (model.kind === 'operators')
    throw new InputError('general operators have no named values to sweep');
  const terms = modelEntries(model);
  const idle = axes
    .map((axis) => parameterName({ terms }, axisLabel(axis)))
    .find((name) => !usesMu && !terms.some((own) => own.name === name && own.fixed));
  if (idle !== undefined)
    throw new InputError(
      `${idle} is learned from these data, so setting it would change nothing; fix ${model.kind === 'file' ? 'it' : 'its terms'}`,
    );
  if (model.kind === 'file')
    return withFileValues(
      model,
      Object.fromEntries(axes.map((axis) => [axisLabel(axis), point[axis] ?? 0])),
    );
  return withParameters(
    model,
    Object.fromEntries(axes.map((axis) => [axisLabel(axis), { value: point[axis] }])),
  );
}

/** Measured data are fitted on the subsystem alone. A simulation needs the whole, and only its quantities are the subsystem's. */
function onSubsystem(setup: Setup, { size, sites: list }: StudyPoint, simulated: boolean): Setup {
  if (size === undefined && list === undefined) return setup;
  const { model, readout } = setup;
  if (size !== undefined && list !== undefined)
    throw new InputError('sweep either the size or the sites');
  if (model.kind !== 'pauli') throw new InputError('only a list of Pauli terms has subsystems');
  const all = model.sites ?? firstSites(model.qubits);
  const sites = list === undefined ? all.slice(0, size) : parseSites(list);
  if (sites.length < (size ?? 0) || sites.some((site) => !all.includes(site)))
    throw new InputError(`the model has only the qubits ${formatSites(all)}`);
  if (simulated || setup.thermometry) return { ...setup, quantities: { sites } };
  const terms = model.terms.flatMap((own) => {
    const parts = parseTerm(own.term);
    const inside = parts.filter((part) => localTerm([part], sites));
    return inside.length === 0
      ? []
      : [inside.length === parts.length ? own : { ...own, term: formatTerm(inside) }];
  });
  if (terms.length === 0)
    throw new InputError(`no term of the model lies within the qubits ${formatSites(sites)}`);
  return {
    ...setup,
    model: {
      kind: 'pauli',
      qubits: sites[sites.length - 1] + 1,
      sites,
      terms,
      lattice: model.lattice,
    },
    readout: readout && sites.map((site) => readout[all.indexOf(site)]),
    quantities: {},
  };
}
