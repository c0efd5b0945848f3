// The blocks of a run, and the thermal state that stands for each.
import { dot, sum } from '../algebra/vector.ts';
import type { Curve } from '../contract/curves.ts';
import type { Conditions, DataBlock } from '../contract/data.ts';
import type { LearnedFrom } from '../contract/jobs.ts';
import type { BlockResult, StateRequest } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { counted } from '../display.ts';
import { InputError } from '../input-error.ts';
import { axisOf } from '../model/scope.ts';

export function describeBlock(
  file: string,
  data: DataBlock['data'],
): Pick<BlockResult, 'file' | 'quantity' | 'points'> {
  if (data.kind === 'curve') return { file, quantity: data.quantity, points: data.values.length };
  if (data.kind === 'values') return { file, quantity: 'values', points: data.values.length };
  if (data.kind === 'state') return { file, quantity: 'state', points: data.re.length ** 2 };
  return { file, quantity: 'shots', points: sum(data.settings.map(({ counts }) => sum(counts))) };
}

/** A curve passes through many states, and its coldest stands for it. A powder in a field is no single state, so the field is left out. */
export function referenceConditions(conditions: Conditions, curve: Curve | null): Conditions {
  if (!curve) return conditions;
  // Energy levels have no temperature, so the state that stands for them is taken at 1 K.
  const temperature = curve.T
    ? String(curve.T.reduce((a, b) => Math.min(a, b)))
    : (conditions.temperature ?? (curve.levels && '1'));
  return {
    ...conditions,
    temperature,
    field: axisOf(conditions.direction) && !curve.B ? conditions.field : undefined,
  };
}

/** The conditions of the state that a request means, and its block if they are that block's own. */
export function requestedState(
  { id, setup, data }: Pick<RunDetail, 'id' | 'setup' | 'data'>,
  { block, conditions }: StateRequest = {},
): Pick<LearnedFrom, 'conditions' | 'block'> {
  const changes = Object.entries(conditions ?? {}).filter(([, value]) => value !== undefined);
  if (setup.model.kind !== 'file' && (block || changes.length > 0))
    throw new InputError(
      `run ${id} has a single state; other blocks and conditions are for runs of a model file`,
    );
  const blocks = data.blocks ?? [{ conditions: {} }];
  const chosen = (block ?? 1) - 1;
  if (chosen >= blocks.length)
    throw new InputError(`run ${id} has only ${counted(blocks.length, 'block')}`);
  return {
    conditions: { ...blocks[chosen].conditions, ...Object.fromEntries(changes) },
    block: changes.length > 0 ? undefined : chosen,
  };
}

/** Such as "T = 2, B = 1 along z". It is empty where the conditions say nothing. */
export function describeConditions({
  temperature,
  field,
  direction,
  set = {},
}: Conditions): string {
  return [
    temperature !== undefined && `T = ${temperature}`,
    field !== undefined &&
      `B = ${field}${direction && direction !== 'powder' ? ` along ${direction}` : ''}`,
    ...Object.entries(set).map(([name, value]) => `${name} = ${value}`),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A fit that matches the values of its own terms stores no blocks, and its one block follows from those values. */
export function blocksOfRun({ result, terms, data, source }: RunDetail): BlockResult[] {
  if (result?.blocks) return result.blocks;
  const misses = terms.flatMap(({ target, fitted }) =>
    target === null || fitted === null ? [] : [fitted - target],
  );
  const rms = result && misses.length > 0 ? Math.sqrt(dot(misses, misses) / misses.length) : null;
  const quantity = data.shots ? 'shots' : data.kind === 'state' ? 'state' : 'values';
  const blocks = data.blocks ?? [
    { file: source, quantity, points: data.shots ?? data.rows ?? misses.length },
  ];
  return blocks.map(({ file, quantity: own, points }) => ({ file, quantity: own, points, rms }));
}

export const CURVES_NEED_A_MODEL =
  'these data are fitted with a model file, as in --model model.toml; `gibbs-lab template` writes one to start from';

export function hasFittedCurves({ result }: Pick<RunDetail, 'result'>): boolean {
  return !!result?.blocks?.some(({ curve }) => curve);
}
