// Tells a file's sweeps apart, and finds points that depend on a sweep's history.
import { bisectRight, extent } from 'd3-array';
import { median } from 'simple-statistics';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Sweep } from '../../../src-shared/contract/curves.ts';
import { ifAny, significant } from '../../../src-shared/display.ts';
import { listed } from '../../../src-shared/input-error.ts';
import { isMagnetic } from '../../../src-shared/model/magnetic-quantities.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';

type Axis = 'T' | 'B';

/** A temperature or field counts as held while it stays this close to where it started. */
const HELD = {
  T: (kelvin: number): number => Math.max(0.02, 0.02 * kelvin),
  B: (tesla: number): number => Math.max(2e-4, 0.003 * Math.abs(tesla)),
};

/** Two sweeps under the same conditions disagree where they differ by this share of the value, and this share of the largest. */
const HYSTERESIS = { value: 0.03, peak: 0.005 };

export function splitSweeps(points: Sweep): Sweep[] {
  const { values, T, B } = points;
  if (points.levels) return [points];
  const sweeps: Sweep[] = [];
  let loose: number[] = [];
  const add = (indices: number[]): void => {
    if (indices.length > 0) sweeps.push(pointsAt(points, indices));
  };
  for (let start = 0; start < values.length;) {
    const [heldT, heldB] = (['T', 'B'] as const).map((axis) => heldUntil(points, axis, start));
    const swept = !T ? 'B' : !B || heldB >= heldT ? 'T' : 'B';
    const held = swept === 'T' ? heldB : heldT;
    const limit = startsNextSweep(points, swept, start, held - 1) ? held - 1 : held;
    // Points at which both the temperature and the field change are gathered into one sweep.
    if (limit - start < 3) loose.push(start++);
    else {
      add(loose);
      loose = [];
      while (start < limit) {
        const end = turningPoint(points[swept] as number[], start, limit, swept);
        add(firstSites(end - start).map((k) => start + k));
        start = end;
      }
    }
  }
  add(loose);
  return sweeps;
}

export function pointsAt<Points extends Omit<Sweep, 'unit'>>(
  points: Points,
  indices: readonly number[],
): Points {
  const lists = Object.entries(points).flatMap(([name, list]) =>
    Array.isArray(list) ? [[name, indices.map((k) => list[k])]] : [],
  );
  return { ...points, ...Object.fromEntries(lists) };
}

function heldUntil(points: Omit<Sweep, 'unit'>, axis: Axis, start: number): number {
  const list = points[axis];
  if (!list) return points.values.length;
  let end = start;
  while (end < list.length && Math.abs(list[end] - list[start]) <= HELD[axis](list[start])) end++;
  return end;
}

/** A sweep of field may start at the very field of the sweep of temperature before it, or the other way round. Its first point then jumps back. */
function startsNextSweep(points: Sweep, axis: Axis, first: number, last: number): boolean {
  const list = points[axis] ?? [];
  const jumpsBack =
    last - first > 2 && (list[last] - list[last - 1]) * (list[last - 1] - list[first]) < 0;
  return jumpsBack && heldUntil(points, axis, last) - last >= 3;
}

/** The end of the stretch that goes one way. Small steps back, as between repeats of one point, do not end it. */
function turningPoint(list: readonly number[], start: number, limit: number, axis: Axis): number {
  let [direction, furthest] = [0, start];
  const span = axis === 'B' ? maxAbs(list.slice(start, limit)) : 0;
  for (let k = start + 1; k < limit; k++) {
    const step = list[k] - list[furthest];
    const isLarge = Math.abs(step) > Math.max(5 * HELD[axis](list[furthest]), 0.01 * span);
    if (direction === 0 && isLarge) direction = Math.sign(step);
    if (step * direction > 0) furthest = k;
    else if (direction !== 0 && isLarge) return limit - furthest > 2 ? furthest + 1 : limit;
  }
  return limit;
}

/** What a sweep varies. It is null where both the temperature and the field change, and for levels. */
export function sweptAxis(sweep: Omit<Sweep, 'unit'>): Axis | null {
  const isHeld = (axis: Axis): boolean => heldUntil(sweep, axis, 0) === sweep.values.length;
  if (sweep.levels) return null;
  return sweep.T && isHeld('B') ? 'T' : sweep.B && isHeld('T') ? 'B' : null;
}

/** The typical value along an axis, which for the axis that is held is the value that it is held at. */
export function typicalValue(sweep: Sweep, axis: Axis): number | undefined {
  const list = sweep[axis];
  return list ? median(list) : sweep.label?.[axis];
}

/** Such as "2 to 300 K at 0.1 T". */
export function describeSweep(sweep: Sweep): string {
  if (sweep.levels) return 'energy levels';
  const swept = sweptAxis(sweep);
  const text = (axis: Axis): string | null => {
    const [list, held] = [sweep[axis], typicalValue(sweep, axis)];
    const shown = (value: number): string =>
      significant(axis === 'B' ? Number(value.toFixed(4)) : value, 3);
    const unit = axis === 'T' ? 'K' : 'T';
    if (list && list.length > 1 && (swept ?? axis) === axis)
      return `${shown(list[0])} to ${shown(list[list.length - 1])} ${unit}`;
    return ifAny(held, (value) => `${shown(value)} ${unit}`);
  };
  return (swept === 'B' ? [text('B'), text('T')] : [text('T'), text('B')])
    .filter(Boolean)
    .join(swept ? ' at ' : ' and ');
}

/** A thermal state has one moment at each temperature and field, and none in zero field. */
export function historyNotices(sweeps: readonly Sweep[]): string[] {
  const magnetic = [...sweeps.keys()].filter((s) => isMagnetic(sweeps[s].quantity));
  const splits = magnetic.flatMap((first, k) =>
    magnetic.slice(k + 1, k + 20).flatMap((second) => {
      const axis = sweptAxis(sweeps[first]);
      const apart = axis ? disagreements(sweeps[first], sweeps[second], axis) : [];
      if (apart.length < 2) return [];
      const [low, high] = (extent(apart) as number[]).map((value) => significant(value, 3));
      return [
        `sweeps ${first + 1} and ${second + 1} disagree from ${low} to ${high} ${axis === 'T' ? 'K' : 'T'}`,
      ];
    }),
  );
  const remanent = magnetic.filter((s) => {
    const { quantity, values, B } = sweeps[s];
    return (
      quantity === 'M' &&
      sweptAxis(sweeps[s]) === 'B' &&
      values.some(
        (value, k) =>
          Math.abs(B?.[k] ?? 1) < 1e-3 * maxAbs(B ?? []) && Math.abs(value) > 0.05 * maxAbs(values),
      )
    );
  });
  const faults = [...splits, ...remanent.map((s) => `sweep ${s + 1} keeps a moment in zero field`)];
  if (faults.length === 0) return [];
  return [
    `Some points are not in equilibrium: ${listed(faults, 4)}. No thermal state can fit points that depend on their history, so leave them out with range or sweeps.`,
  ];
}

/** The places along the axis at which the first sweep lies off the line between its two neighbours in the second. */
function disagreements(first: Sweep, second: Sweep, axis: Axis): number[] {
  const other = axis === 'T' ? 'B' : 'T';
  const [held = 0, alsoHeld = 0] = [first, second].map((sweep) => typicalValue(sweep, other));
  if (
    sweptAxis(second) !== axis ||
    first.unit !== second.unit ||
    Math.abs(held - alsoHeld) > HELD[other](held)
  )
    return [];
  const line = (second[axis] as number[])
    .map((x, k) => ({ x, y: second.values[k], error: second.errors?.[k] ?? 0 }))
    .sort((a, b) => a.x - b.x);
  const places = line.map(({ x }) => x);
  const peak = maxAbs(first.values);
  return (first[axis] as number[]).filter((x, k) => {
    const right = bisectRight(places, x);
    const [a, b] = [line[right - 1], line[right] ?? line[right - 2]];
    if (!a || !b || a.x === b.x || x > places[places.length - 1]) return false;
    const share = (x - a.x) / (b.x - a.x);
    const allowed =
      HYSTERESIS.value * Math.abs(first.values[k]) +
      HYSTERESIS.peak * peak +
      4 * Math.hypot(a.error, first.errors?.[k] ?? 0) +
      Math.abs(b.y - a.y) * Math.min(share, 1 - share);
    return Math.abs(first.values[k] - (a.y + share * (b.y - a.y))) > allowed;
  });
}
