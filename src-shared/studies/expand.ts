import type { SimulatedData } from '../contract/data.ts';
import type { Model, Setup, SolverName } from '../contract/experiment.ts';
import { SOLVERS } from '../contract/experiment.ts';
import { AXES } from '../contract/study.ts';
import type { Axis, Study, StudyPoint } from '../contract/study.ts';
import { InputError } from '../input-error.ts';
import { familyModel, seededCoefficients } from '../physics/families.ts';
import { heeds } from '../solvers/properties.ts';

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
    for (const axis of AXES) {
      const values = sweep[axis];
      if (!values) continue;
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
    ...options
  } = point;
  if (!simulated && [family, qubits, shots, seed, shotSeed].some((value) => value !== undefined)) {
    throw new InputError(
      'measured data are fixed: sweep only β, the solver and its options over them',
    );
  }
  const allShots = shots ?? simulated?.shots;
  const drawn = family || (setup.model.kind === 'pauli' && setup.model.seed !== undefined);
  if (!allShots && (shotSeed !== undefined || (seed !== undefined && !drawn))) {
    throw new InputError(
      'the seeds would change nothing: simulate shots, or draw the coefficients from a seed',
    );
  }
  return {
    setup: {
      ...setup,
      name: `${name}: ${describePoint(point)}`.slice(0, 500),
      beta,
      model: modelAt(setup.model, point),
      solver: { ...setup.solver, ...options, name: solver },
    },
    data:
      simulated &&
      (allShots
        ? { kind: 'simulated', shots: allShots, seed: shotSeed ?? seed ?? simulated.seed }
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
    if (seed === undefined && model.seed === undefined) {
      throw new InputError(
        'typed coefficients fit only one size: draw them from a seed, or sweep the seed too',
      );
    }
    return familyModel(chosen, qubits ?? model.qubits, seed ?? model.seed ?? 0, model.lattice);
  }
  if (seed === undefined || model.kind !== 'pauli' || model.seed === undefined) return model;
  const mu = seededCoefficients(model.terms.length, seed, model.qubits);
  return {
    ...model,
    seed,
    terms: model.terms.map((own, j) => (own.fixed ? own : { ...own, mu: mu[j] })),
  };
}

export const AXIS_LABELS: Record<Axis, string> = {
  family: 'family',
  qubits: 'qubits',
  beta: 'β',
  shots: 'shots',
  solver: 'solver',
  bb: 'BB',
  complete: 'completion',
  stepSize: 'step size',
  history: 'history',
  rcond: 'rcond',
  seed: 'seed',
  shotSeed: 'shot seed',
};

export function describePoint(point: StudyPoint): string {
  return AXES.flatMap((axis) => {
    const value = point[axis];
    if (value === undefined) return [];
    if (typeof value === 'boolean') return [value ? AXIS_LABELS[axis] : `no ${AXIS_LABELS[axis]}`];
    if (axis === 'qubits' || axis === 'shots') return [`${value} ${axis}`];
    return [typeof value === 'string' ? value : `${AXIS_LABELS[axis]} ${value}`];
  }).join(', ');
}
