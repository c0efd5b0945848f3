import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { FileModel } from '../../../src-shared/contract/experiment.ts';
import type { SimulatedCurve } from '../../../src-shared/contract/result.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { warned } from '../../../src-shared/runs/warning-text.ts';
import { magnetOf } from '../../engines/index.ts';
import { BulkProperties } from '../../model/bulk-properties.ts';
import type { Job } from '../../numerics/workbench.ts';

/** A powder's grid is refined until its last step changed no curve by more than this share of that curve's peak. */
const DEFAULT_ACCURACY = 1e-4;

const QUANTITIES = ['M', 'chi', 'C'] as const;

export const simulateCurves: Job<'simulateCurves'> = async (
  { setup, temperatures: T, fields, directions, set },
  workbench,
) => {
  const model = spinModelOf(setup.model as FileModel);
  const values = startOf(model);
  const magnet = await magnetOf(model, workbench.pool(setup.engine.threads));
  const accuracy = setup.engine.accuracy ?? DEFAULT_ACCURACY;
  const wanted = directions.flatMap((direction) => fields.map((B) => ({ B, direction })));
  const bulk = new BulkProperties(
    model,
    magnet,
    wanted.map(({ B, direction }) => ({
      conditions: { direction, set, field: String(B) },
      quantities: QUANTITIES,
      T,
      count: T.length,
    })),
  );
  workbench.progress.begin('Simulating');
  const errors = await bulk.refine(values, (curve) =>
    curve.map(() => accuracy * maxAbs(curve) + 1e-12),
  );
  const found = await bulk.at(values, false);
  const named = (lists: ArrayLike<number>[]): Record<(typeof QUANTITIES)[number], number[]> => {
    const [M, chi, C] = lists.map((list) => Array.from(list));
    return { M, chi, C };
  };
  const curves = wanted.map(({ B, direction }, s): SimulatedCurve => {
    const lists = found[s].map((points) => points.map(({ value }) => value));
    if (!lists.flat().every(Number.isFinite))
      throw new InputError('a correction of the model gives a value that is not a finite number');
    const error = errors?.[s].some((own) => maxAbs(own) > 0) ? errors[s] : null;
    const worst = maxAbs(error?.map((own, q) => maxAbs(own) / maxAbs(lists[q]) || 0) ?? []);
    if (worst > accuracy && maxAbs(error?.map(maxAbs) ?? []) > 1e-12)
      workbench.warn({ code: 'powder-not-converged', field: B, share: worst });
    return { B, direction, T, ...named(lists), ...(error && { engineError: named(error) }) };
  });
  return {
    curves,
    engine: { name: 'spectral', detail: bulk.detail },
    ...warned(workbench.warnings),
  };
};
