// 95% intervals of a fit's parameters. Each is checked against the deviance itself, and is profiled where
// the linear error is not valid.
import type { ProfileCurve } from '../../src-shared/contract/result.ts';
import { denseOf } from '../../src-shared/algebra/matrix.ts';
import {
  addScaled,
  clamp,
  dot,
  scale,
  subtract,
  sum,
  unitVector,
  type Vector,
} from '../../src-shared/algebra/vector.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import { Z_95 } from '../../src-shared/runs/coefficient-text.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import { type Expansion, type Landscape, minimise } from '../numerics/levenberg-marquardt.ts';

/** An interval holds the values whose best deviance is within `rise` of the least. A linear one is ± `errors` standard errors. */
export interface Confidence {
  rise: number;
  errors: number;
}

export interface Interval {
  error: number | null;
  low: number | null;
  high: number | null;
  /** `flat` says that the data do not fix the parameter at all, and `unchecked` that the check would have taken too long. */
  kind: 'linear' | 'profile' | 'flat' | 'unchecked';
}

export interface Intervals {
  intervals: Interval[];
  /** Along directions that the data do not fix, it is zero. */
  covariance: Vector[];
  /** The directions along which the parameters can move without changing the fit. */
  flatDirections: Vector[];
}

/** A profile found a deeper minimum than the one that it started from. */
export interface DeeperMinimum {
  deeper: Expansion;
}

export interface IntervalOptions {
  confidence: Confidence;
  /** Factors by which the errors exceed what the deviance implies, one for each parameter. */
  widenings?: readonly number[];
  algebra: Algebra;
  /** Whether to stop and report a deeper minimum, if a profile finds one. */
  mayMove: boolean;
  isAffordable(): boolean;
  onParameter(parameter: number): void;
}

/** A linear interval stands if the deviance puts both of its ends right to this share of its half width. */
const LINEAR_ENOUGH = 0.04;

/**
 * A profile's end is extrapolated from a point within `end` of it, which leaves an error of about the square
 * of that share. Each point is sought until the expected fall is below `deviance`, and that fall is then taken off.
 */
const PRECISION = { end: 0.05, deviance: 0.02, steps: 40, points: 30 };

/** An interval is open if its profile has levelled off this many times the parameter's size away, or has not ended by the last. */
const REACH = { levelled: 30, last: 1e4 };

/**
 * A drawn profile takes `perHalfWidth` steps across each half of the linear interval. Each side ends after `points`
 * points, or where the deviance has risen by `root`² times the rise that ends the 95% interval.
 */
const DRAWN = { perHalfWidth: 5, root: 1.5, points: 14 };

/** An eigenvalue of the information this small, with each parameter scaled to unit information, may be zero. */
const FLAT_EIGENVALUE = 1e-11;

/** Where noise is estimated from `dof` degrees of freedom, Student's t replaces 1.96, by Wallace's formula. */
export function confidenceFor(dof: number): Confidence {
  if (dof === Infinity) return { rise: Z_95 ** 2, errors: Z_95 };
  const rise = ((Z_95 * (8 * dof + 3)) / (8 * dof + 1)) ** 2;
  return { rise, errors: Math.sqrt(dof * Math.expm1(rise / dof)) };
}

/** The inverse of the information, and the directions in which it has none. */
export function invertInformation(
  algebra: Algebra,
  information: readonly Vector[],
): Omit<Intervals, 'intervals'> {
  const count = information.length;
  const units = information.map((row, j) => 1 / Math.sqrt(row[j] || 1));
  const { levels, vectors } = algebra.eigenpairs(
    denseOf({
      re: information.map((row, i) => Array.from(row, (entry, j) => entry * units[i] * units[j])),
    }),
  );
  const directions = firstSites(count).map((k) =>
    vectors.re
      .slice(k * count, (k + 1) * count)
      .map((entry, j) =>
        Math.abs(entry) > 1e-6 || levels[k] > FLAT_EIGENVALUE ? entry * units[j] : 0,
      ),
  );
  const fixed = [...levels.keys()].filter((k) => levels[k] > FLAT_EIGENVALUE);
  return {
    covariance: units.map((_, i) =>
      Float64Array.from(units, (__, j) =>
        sum(fixed.map((k) => (directions[k][i] * directions[k][j]) / levels[k])),
      ),
    ),
    flatDirections: directions.slice(fixed.length),
  };
}

export async function findIntervals(
  landscape: Landscape,
  best: Expansion,
  { confidence, widenings, algebra, mayMove, isAffordable, onParameter }: IntervalOptions,
): Promise<Intervals | DeeperMinimum> {
  const { covariance, flatDirections } = invertInformation(algebra, best.information);
  const intervals: Interval[] = [];
  for (const [j, { min, max }] of landscape.parameters.entries()) {
    onParameter(j);
    const flat = flatDirections.find((direction) => direction[j] !== 0);
    const widening = widenings?.[j] ?? 1;
    const error = flat ? null : widening * Math.sqrt(covariance[j][j]);
    const halfWidth = confidence.errors * (error ?? Infinity);
    const [low, high] = [best.values[j] - halfWidth, best.values[j] + halfWidth];
    if (!isAffordable()) {
      intervals.push(
        flat
          ? FLAT
          : { error, low: Math.max(low, min), high: Math.min(high, max), kind: 'unchecked' },
      );
      continue;
    }
    // As parameter j moves by one, the best values of the others move by this.
    const trace = flat ? scale(1 / flat[j], flat) : scale(1 / covariance[j][j], covariance[j]);
    const profile = new Profile(landscape, best, j, trace, confidence.rise * widening ** 2);
    if (flat ? await profile.isFlat() : await profile.isLinear(halfWidth)) {
      intervals.push(flat ? FLAT : { error, low, high, kind: 'linear' });
      continue;
    }
    const ends = [await profile.end(-1, halfWidth), await profile.end(1, halfWidth)];
    if (profile.deeper && mayMove) return { deeper: profile.deeper };
    intervals.push({ error, low: ends[0], high: ends[1], kind: 'profile' });
  }
  return {
    intervals,
    covariance,
    flatDirections: flatDirections.filter((direction) =>
      direction.some((entry, j) => entry !== 0 && intervals[j].kind === 'flat'),
    ),
  };
}

/** One parameter's profile interval, for a deviance whose noise is known. An end past ± `reach` is open. */
export async function profileEnds(
  landscape: Landscape,
  best: Expansion,
  j: number,
  { error, reach }: { error: number; reach: number },
): Promise<Pick<Interval, 'low' | 'high'>> {
  const parameters = landscape.parameters.with(j, {
    ...landscape.parameters[j],
    min: -reach,
    max: reach,
  });
  const profile = new Profile(
    { ...landscape, parameters },
    best,
    j,
    unitVector(parameters.length, j),
    Z_95 ** 2,
  );
  const endOn = async (side: number): Promise<number | null> => {
    const end = await profile.end(side, Z_95 * error);
    return end === side * reach ? null : end;
  };
  return { low: await endOn(-1), high: await endOn(1) };
}

/** The profile of one parameter as a curve to draw. It runs to somewhat past each end of the interval. */
export async function profileCurve(
  landscape: Landscape,
  best: Expansion,
  j: number,
  covariance: readonly Vector[],
  dof: number,
): Promise<ProfileCurve> {
  const { rise, errors } = confidenceFor(Math.max(dof, 1));
  const variance = covariance[j][j];
  const trace =
    variance > 0 ? scale(1 / variance, covariance[j]) : unitVector(best.values.length, j);
  const profile = new Profile(landscape, best, j, trace, rise);
  const halfWidth = errors * Math.sqrt(variance) || Infinity;
  const [below, above] = [await profile.walk(-1, halfWidth), await profile.walk(1, halfWidth)];
  const points = [...below.toReversed(), ...above.slice(1)];
  return {
    values: points.map(({ values }) => values[j]),
    rises: points.map(({ root }) => rise * root ** 2),
    threshold: rise,
  };
}

const FLAT: Interval = { error: null, low: null, high: null, kind: 'flat' };

/** A point of a profile. `root` is the square root of the deviance's rise over the rise that ends the interval. */
interface ProfilePoint {
  distance: number;
  root: number;
  /** The derivative of `root` by the distance. */
  steepness: number;
  values: Vector;
}

/** The least deviance at each value of one parameter, with the others free. */
class Profile {
  deeper: Expansion | undefined;
  private readonly landscape: Landscape;
  private readonly best: Expansion;
  private readonly parameter: number;
  private readonly trace: Vector;
  private readonly rise: number;
  private readonly size: number;

  constructor(
    landscape: Landscape,
    best: Expansion,
    parameter: number,
    trace: Vector,
    rise: number,
  ) {
    this.landscape = landscape;
    this.best = best;
    this.parameter = parameter;
    this.trace = trace;
    this.rise = rise;
    this.size = Math.max(Math.abs(best.values[parameter]), landscape.parameters[parameter].size);
  }

  /** Two evaluations, with no search: at each end of the linear interval the deviance must have risen as it should. */
  async isLinear(halfWidth: number): Promise<boolean> {
    if (halfWidth > REACH.levelled * (this.size || Infinity)) return false;
    for (const side of [-1, 1]) {
      const values = addScaled(this.best.values, side * halfWidth, this.trace);
      const isInside = values.every((value, j) => value === this.bounded(value, j));
      const deviance = isInside ? await this.landscape.deviance(values) : null;
      if (deviance === null || !(Math.abs(this.rootOf(deviance) - 1) < LINEAR_ENOUGH)) return false;
    }
    return true;
  }

  /** The information can vanish at a single point, as it does where only a parameter's square matters, so the profile decides. */
  async isFlat(): Promise<boolean> {
    const { min, max } = this.landscape.parameters[this.parameter];
    const value = this.best.values[this.parameter];
    const side =
      max - value === value - min ? Math.sign(value) || 1 : Math.sign(max - value - (value - min));
    const distance = Math.min(0.5 * (this.size || 1), side > 0 ? max - value : value - min);
    return (await this.pointAt(side, distance, this.centre, this.trace)).root < 0.02;
  }

  /** Walks outwards until the deviance has risen enough, and then closes in on that place. Null if it never does. */
  async end(side: number, halfWidth: number): Promise<number | null> {
    const { min, max } = this.landscape.parameters[this.parameter];
    const value = this.best.values[this.parameter];
    const room = side > 0 ? max - value : value - min;
    const size = this.size || (halfWidth < Infinity ? halfWidth : 1);
    let [inside, trace] = [this.centre, this.trace];
    let outside: ProfilePoint | undefined;
    let distance = Math.min(halfWidth, size / 2, room);
    for (let count = 0; count < PRECISION.points; count++) {
      if (inside.distance === room) return side > 0 ? max : min;
      const point = await this.pointAt(side, distance, inside, trace);
      if (Math.abs(point.root - 1) < PRECISION.end && point.steepness > 0.2 / distance)
        return value + side * Math.min(distance + (1 - point.root) / point.steepness, room);
      const before = inside;
      if (point.root > 1) outside = point;
      else {
        trace = scale(side / (distance - inside.distance), subtract(point.values, inside.values));
        inside = point;
      }
      if (outside) {
        const width = outside.distance - inside.distance;
        if (
          width <
          1e-3 * Math.min(outside.distance, Math.abs(value + side * outside.distance) + 1e-3 * size)
        )
          break;
        // The root is nearly linear in a regular problem. Halving now and then keeps any other from stalling.
        const share = (1 - inside.root) / (outside.root - inside.root);
        distance =
          inside.distance +
          width * (count % 3 === 2 && count > 2 ? 0.5 : clamp(share || 0.5, 0.05, 0.95));
        continue;
      }
      const climb = inside.root - before.root;
      const hasLevelled = distance > REACH.levelled * size && climb < 0.1 * (1 - inside.root);
      if (hasLevelled || distance > REACH.last * size) return null;
      const ahead =
        climb > 0 ? ((1 - inside.root) * (distance - before.distance)) / climb : Infinity;
      distance = Math.min(distance + Math.min(ahead, 2 * distance), room);
    }
    // Where the model lost its meaning before the deviance rose, as at a temperature of zero, the data set no bound.
    return outside && outside.root < Infinity
      ? value + (side * (inside.distance + outside.distance)) / 2
      : null;
  }

  /** Points from the minimum outwards. The steps grow where the profile is flat. */
  async walk(side: number, halfWidth: number): Promise<ProfilePoint[]> {
    const { min, max } = this.landscape.parameters[this.parameter];
    const value = this.best.values[this.parameter];
    const room = side > 0 ? max - value : value - min;
    const points = [this.centre];
    let [step, trace] = [Math.min(halfWidth, this.size || 1) / DRAWN.perHalfWidth, this.trace];
    for (
      let last = this.centre;
      last.root < DRAWN.root && last.distance < room && points.length < DRAWN.points;
    ) {
      const distance = Math.min(last.distance + step, room);
      const point = await this.pointAt(side, distance, last, trace);
      if (point.root === Infinity) break;
      if (point.root - last.root < 0.5 / DRAWN.perHalfWidth) step *= 1.5;
      trace = scale(side / (distance - last.distance), subtract(point.values, last.values));
      points.push((last = point));
    }
    return points;
  }

  private get centre(): ProfilePoint {
    return { distance: 0, root: 0, steepness: 0, values: this.best.values };
  }

  /** Searches from where the `trace` through the last point leads, or from that point itself if that is better. */
  private async pointAt(
    side: number,
    distance: number,
    from: ProfilePoint,
    trace: Vector,
  ): Promise<ProfilePoint> {
    const { landscape, best, parameter } = this;
    const target = best.values[parameter] + side * distance;
    const guess = (share: number): Vector =>
      addScaled(from.values, share * side * (distance - from.distance), trace)
        .with(parameter, target)
        .map((value, j) => this.bounded(value, j));
    let start = await landscape.expand(guess(1));
    if (best.values.length > 1 && !(start && this.rootOf(start.deviance) < 3)) {
      const unmoved = await landscape.expand(guess(0));
      if (unmoved && !(start && start.deviance < unmoved.deviance)) start = unmoved;
    }
    if (!start) return { distance, root: Infinity, steepness: 0, values: from.values };
    const found = await minimise(landscape, start, {
      held: parameter,
      tolerance: PRECISION.deviance,
      maxSteps: PRECISION.steps,
    });
    if (found.deviance < best.deviance - 3 * PRECISION.deviance) this.deeper = found;
    const root = this.rootOf(found.deviance - Math.min(found.remaining, PRECISION.deviance));
    // This is the score at the point that the last step would reach, where the other parameters' scores vanish.
    const score =
      found.score[parameter] +
      dot(found.information[parameter], subtract(found.next, found.values));
    return { distance, root, steepness: (side * score) / (root * this.rise), values: found.next };
  }

  private rootOf(deviance: number): number {
    return Math.sqrt(Math.max(deviance - this.best.deviance, 0) / this.rise);
  }

  private bounded(value: number, j: number): number {
    return clamp(value, this.landscape.parameters[j].min, this.landscape.parameters[j].max);
  }
}
