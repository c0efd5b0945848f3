// Makes a magnet's curves as accurate as they need to be. Each field is refined by itself, since a weak one needs far less.
import { pairs } from 'd3-array';
import { sampleStandardDeviation } from 'simple-statistics';
import { maxAbs, type Vector } from '../../src-shared/algebra/vector.ts';
import {
  REPLICAS,
  type Approximation,
  type FieldRequest,
  type Resolution,
} from '../engines/index.ts';
import { BulkProperties, COARSEST } from './bulk-properties.ts';

/** For each sweep, each of its quantities at each of its points. */
export type CurveValues = Vector[][];

export interface RefinedCurves {
  resolutions: Resolution[];
  curves: CurveValues;
  /** Null where nothing is approximate. */
  errors: CurveValues | null;
}

/** A grid's first step has none before it to be compared with, so the error is taken to be this many times the step. */
const FIRST_GRID_SAFETY = 20;
/** All replicas share the lowest levels, which the Lanczos steps converge to within this relative error. */
const LOW_LEVELS_ERROR = 1e-4;
/** A ladder converges smoothly if each of its last steps is this many times smaller than the one before. */
const SMOOTH_DROP = 8;

export async function curveValues(
  bulk: BulkProperties,
  values: Vector,
  resolutions: readonly Resolution[],
): Promise<CurveValues> {
  return (await bulk.at(values, false, resolutions)).map((curves) =>
    curves.map((curve) => Float64Array.from(curve, ({ value }) => value)),
  );
}

/**
 * Refines until each error is within what `allowedFor` gives, or until no refinement is affordable.
 * `allowedFor` is told the curves so far, and roughly how many seconds they cost.
 */
export async function refinedCurves(
  bulk: BulkProperties,
  values: Vector,
  allowedFor: (curves: CurveValues, seconds: number) => CurveValues,
  from: readonly Resolution[] = [],
): Promise<RefinedCurves> {
  const { magnet } = bulk;
  const requestsAt = (resolutions: readonly Resolution[]): FieldRequest[] =>
    bulk.requests(values, false, resolutions).map(([request]) => request);
  let resolutions = requestsAt(from).map(({ resolution }) => resolution);
  // Whether a cluster can be cut is known only once it has been solved.
  let curves = await curveValues(bulk, values, resolutions);
  let errors: CurveValues | null = null;

  for (const approximation of ['cut', 'grid', 'vectors'] as const) {
    const madeBy = (): boolean[] =>
      requestsAt(resolutions).map((request) => magnet.makes(approximation, request));
    const stepped = (chosen: (g: number) => boolean): Resolution[] =>
      resolutions.map((own, g) =>
        chosen(g) ? { ...own, [approximation]: own[approximation] + 1 } : own,
      );
    const isMade = madeBy();
    if (!isMade.includes(true)) continue;
    if (approximation !== 'vectors')
      resolutions = stepped((g) => isMade[g] && resolutions[g][approximation] === 0);
    for (;;) {
      curves = await curveValues(bulk, values, resolutions);
      const own = await (approximation === 'vectors'
        ? samplingErrors(bulk, values, resolutions)
        : ladderErrors(bulk, values, resolutions, approximation, madeBy()));
      const requests = requestsAt(resolutions);
      const failing = groupsWhere(bulk, own, allowedFor(curves, magnet.cost(requests)));
      const refinable = new Set(
        [...failing].filter((g) => magnet.canRefine(approximation, requests[g])),
      );
      if (refinable.size === 0) {
        errors = errors ? combined([errors, own], (a, b) => a + b) : own;
        break;
      }
      // All fields share their random vectors, so they are refined together.
      resolutions = stepped((g) => approximation === 'vectors' || refinable.has(g));
    }
  }
  return { resolutions, curves, errors };
}

/** The coarsest resolutions, none below `least`, whose curves are within `allowed` of the refined ones. */
export async function coarsestWithin(
  bulk: BulkProperties,
  values: Vector,
  refined: RefinedCurves,
  allowed: CurveValues,
  least: readonly Resolution[],
): Promise<Resolution[]> {
  let resolutions = refined.resolutions.map((_, g) => least[g] ?? COARSEST);
  for (;;) {
    const misses = combined(
      [await curveValues(bulk, values, resolutions), refined.curves],
      (a, b) => Math.abs(a - b),
    );
    const failing = groupsWhere(bulk, misses, allowed);
    const finer = resolutions.map((own, g) => {
      const next = (approximation: Approximation): number =>
        own[approximation] + +(own[approximation] < refined.resolutions[g][approximation]);
      return failing.has(g) ? { ...own, grid: next('grid'), cut: next('cut') } : own;
    });
    if (
      finer.every(({ grid, cut }, g) => grid === resolutions[g].grid && cut === resolutions[g].cut)
    )
      return resolutions;
    resolutions = finer;
  }
}

async function ladderErrors(
  bulk: BulkProperties,
  values: Vector,
  resolutions: readonly Resolution[],
  approximation: Approximation,
  isMade: readonly boolean[],
): Promise<CurveValues> {
  const rungs: CurveValues[] = [];
  for (const back of [0, 1, 2, 3])
    rungs.push(
      await curveValues(
        bulk,
        values,
        resolutions.map((own, g) =>
          isMade[g] ? { ...own, [approximation]: Math.max(own[approximation] - back, 0) } : own,
        ),
      ),
    );
  return rungs[0].map((curves, s) =>
    curves.map((curve, q) =>
      curve.map((value, k) => {
        const steps = pairs(rungs, (finer, coarser) => Math.abs(finer[s][q][k] - coarser[s][q][k]));
        const isFirstGrid = approximation === 'grid' && resolutions[bulk.groupOf[s][k]].grid === 1;
        return isFirstGrid ? FIRST_GRID_SAFETY * steps[0] : errorAfter(steps, value);
      }),
    ),
  );
}

/**
 * The error that remains after the last three steps of a ladder, given from the latest. A step that was not taken is 0.
 * A cold and strongly anisotropic powder converges erratically, and two of its grids may agree by chance. Its earlier
 * steps then count too. These shares were set on 60 powders, and covered the truth at 99% of the points of 60 others.
 */
function errorAfter([last, before, earlier]: readonly number[], value: number): number {
  const isSmooth =
    SMOOTH_DROP * last < before && SMOOTH_DROP * before < (earlier || Math.abs(value) / 5);
  return isSmooth ? before / SMOOTH_DROP : Math.max(2 * last, before / 2, earlier / 8);
}

/** Two standard errors, from the scatter between the replicas of the random vectors. */
async function samplingErrors(
  bulk: BulkProperties,
  values: Vector,
  resolutions: readonly Resolution[],
): Promise<CurveValues> {
  const replicas: CurveValues[] = [];
  for (let replica = 0; replica < REPLICAS; replica++)
    replicas.push(
      await curveValues(
        bulk,
        values,
        resolutions.map((own) => ({ ...own, replica })),
      ),
    );
  return combined(
    replicas,
    (...numbers) =>
      (2 * sampleStandardDeviation(numbers)) / Math.sqrt(REPLICAS) +
      LOW_LEVELS_ERROR * maxAbs(numbers),
  );
}

/** The groups in which some error is more than is allowed. */
function groupsWhere(
  { groupOf }: BulkProperties,
  errors: CurveValues,
  allowed: CurveValues,
): Set<number> {
  return new Set(
    groupOf.flatMap((groups, s) =>
      groups.filter((_, k) => errors[s].some((curve, q) => curve[k] > allowed[s][q][k])),
    ),
  );
}

function combined(
  all: readonly CurveValues[],
  combine: (...numbers: number[]) => number,
): CurveValues {
  return all[0].map((curves, s) =>
    curves.map((curve, q) => curve.map((_, k) => combine(...all.map((own) => own[s][q][k])))),
  );
}
