import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { FileModel } from '../../../src-shared/contract/experiment.ts';
import {
  THERMAL_CURVES,
  type SimulatedCurve,
  type ThermalCurves,
} from '../../../src-shared/contract/result.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { startOf, stateCount } from '../../../src-shared/model/scope.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { warned } from '../../../src-shared/runs/warning-text.ts';
import { magnetOf } from '../../engines/index.ts';
import { BulkProperties, type BulkSweep } from '../../model/bulk-properties.ts';
import { refinedCurves, type CurveValues } from '../../model/bulk-refinement.ts';
import type { Job } from '../../numerics/workbench.ts';

/** An approximation is refined until its error is below this share of each curve's peak. */
const DEFAULT_ACCURACY = { spectral: 1e-4, lanczos: 1e-2 };
/**
 * Once the curves cost this many seconds, only M and χ are refined further, and by default only to this accuracy.
 * The heat capacity of a cold powder has sharp peaks in the direction of the field, and could take hours.
 */
const COSTLY = { seconds: 12, accuracy: 1e-2 };
/** Values this small are zero but for rounding. */
const ROUNDING = 1e-12;
const DEFAULT_LEVELS = 20;

/** The measured quantities decide how fine a grid is. Sharp peaks of dM/dB would need a far finer one. */
const MEASURED = ['M', 'chi', 'C'] as const;

export const simulateCurves: Job<'simulateCurves'> = async (
  { setup, temperatures: T, fields, direction, set, levels },
  workbench,
) => {
  const model = spinModelOf(setup.model as FileModel);
  const values = startOf(model);
  const magnet = await magnetOf(model, workbench.pool(setup.engine.threads), setup.engine.name);
  const accuracy = setup.engine.accuracy ?? DEFAULT_ACCURACY[magnet.name];
  const states = firstSites(Math.min(levels ?? DEFAULT_LEVELS, stateCount(model.spins)));
  const sweeps = fields.flatMap((B): BulkSweep[] => {
    const conditions = { direction, set, field: String(B) };
    const hasLevels =
      levels ||
      (magnet.name === 'spectral' && (direction !== 'powder' || !magnet.isAnisotropic || B === 0));
    const wanted = hasLevels ? states : [];
    return [
      { conditions, quantities: THERMAL_CURVES, T, count: T.length },
      { conditions, quantities: ['E', 'groundEnergy'], levels: wanted, count: wanted.length },
    ];
  });
  const bulk = new BulkProperties(model, magnet, sweeps);

  workbench.progress.begin('Simulating');
  /** The peak of the curve that a field's values lie on. The curves run against whichever is longer, the fields or the temperatures. */
  const peakOf = (all: CurveValues, f: number, name: (typeof MEASURED)[number]): number =>
    maxAbs(
      (fields.length > T.length ? [...fields.keys()] : [f]).map((own) =>
        maxAbs(all[2 * own][THERMAL_CURVES.indexOf(name)]),
      ),
    );
  const accuracyOf = (name: string, seconds: number): number => {
    if (seconds < COSTLY.seconds || magnet.name === 'lanczos') return accuracy;
    return name === 'C' ? Infinity : (setup.engine.accuracy ?? COSTLY.accuracy);
  };
  const refined = await refinedCurves(bulk, values, (all, seconds) =>
    all.map((lists, s) =>
      lists.map((curve, q) => {
        const judged = MEASURED.find((name) => name === sweeps[s].quantities[q]);
        return new Float64Array(curve.length).fill(
          judged
            ? accuracyOf(judged, seconds) *
                Math.max(peakOf(all, s / 2, judged), ROUNDING / accuracy)
            : Infinity,
        );
      }),
    ),
  );
  const { errors } = refined;
  const found = refined.curves.map((lists) => lists.map((list) => [...list]));
  if (!found.flat(2).every(Number.isFinite))
    throw new InputError('a correction of the model gives a value that is not a finite number');

  const curves = fields.map((B, f): SimulatedCurve => {
    const [thermal, [energies, [groundEnergy]]] = [named(found[2 * f]), found[2 * f + 1]];
    const error = errors?.[2 * f].some((own) => maxAbs(own) > 0) ? named(errors[2 * f]) : null;
    return {
      ...{ B, direction, T, ...thermal },
      ...(energies.length > 0 && { levels: energies, groundEnergy }),
      ...(error && { engineError: error }),
    };
  });
  const errorShares = MEASURED.map((quantity) => ({
    quantity,
    share: maxAbs(
      curves.map(({ engineError }, f) => {
        const error = maxAbs(engineError?.[quantity] ?? []);
        return error > ROUNDING ? error / peakOf(refined.curves, f, quantity) : 0;
      }),
    ),
  }));
  for (const { quantity, share } of errorShares)
    if (share > accuracy) workbench.warn({ code: 'curve-not-converged', quantity, share });
  return {
    curves,
    unit: model.unit,
    engine: { name: magnet.name, detail: magnet.detail },
    ...warned(workbench.warnings),
  };
};

function named(lists: readonly ArrayLike<number>[]): ThermalCurves {
  return Object.fromEntries(
    THERMAL_CURVES.map((name, q) => [name, Array.from(lists[q])]),
  ) as ThermalCurves;
}
