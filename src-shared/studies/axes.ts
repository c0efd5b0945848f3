import { AXES, NAMED_AXIS } from '../contract/study.ts';
import type { Axis, NamedAxis, SettingAxis, StudyPoint, Sweep } from '../contract/study.ts';
import { InputError } from '../input-error.ts';
import { firstSites } from '../physics/sites.ts';

const LABELS: Record<SettingAxis, string> = {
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
  size: 'subsystem size',
  sites: 'sites',
  data: 'data set',
};

export function isNamedAxis(axis: string): axis is NamedAxis {
  return axis.startsWith(NAMED_AXIS);
}

export function axisLabel(axis: Axis): string {
  return isNamedAxis(axis) ? axis.slice(NAMED_AXIS.length) : LABELS[axis];
}

/** The axes that any of these points or sweeps has, in an order that depends on them alone. */
export function axesOf(records: readonly (StudyPoint | Sweep)[]): Axis[] {
  const named = [...new Set(records.flatMap((own) => Object.keys(own).filter(isNamedAxis)))].sort();
  return [...AXES, ...named].filter((axis) => records.some((own) => own[axis] !== undefined));
}

export function isSeed(axis: Axis): boolean {
  return axis === 'seed' || axis === 'shotSeed';
}

export function describePoint(point: StudyPoint): string {
  return axesOf([point])
    .map((axis) => {
      const value = point[axis];
      if (typeof value === 'boolean') return value ? axisLabel(axis) : `no ${axisLabel(axis)}`;
      if (axis === 'qubits' || axis === 'shots') return `${value} ${axis}`;
      return typeof value === 'string' && axis !== 'sites' ? value : `${axisLabel(axis)} ${value}`;
    })
    .join(', ');
}

/** The lists taken side by side, in place of every combination. Seeds, and single values, still go with all. */
export function paired(sweep: Sweep): Sweep[] {
  const axes = axesOf([sweep]).filter((axis) => !isSeed(axis) && sweep[axis]?.length !== 1);
  const lengths = axes.map((axis) => sweep[axis]?.length ?? 0);
  if (new Set(lengths).size > 1)
    throw new InputError(
      `paired lists must be equally long, and these have ${axes.map((axis, k) => `${lengths[k]} for ${axisLabel(axis)}`).join(', ')}`,
    );
  return firstSites(lengths[0] ?? 1).map((k) => ({
    ...sweep,
    ...Object.fromEntries(axes.map((axis) => [axis, [sweep[axis]?.[k]]])),
  }));
}

/** Whether a sweep is about the system, so that each run should give its quantities. */
export function isSeries(sweep: Sweep): boolean {
  return axesOf([sweep]).some(
    (axis) => isNamedAxis(axis) || ['size', 'sites', 'data'].includes(axis),
  );
}
