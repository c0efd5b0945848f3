// Predicts a magnet's curves. All blocks are predicted together, since they may share spectra.
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { magnetOf } from '../../engines/index.ts';
import type { Curve } from '../../../src-shared/contract/curves.ts';
import type { Block } from '../../model/blocks.ts';
import { BulkProperties } from '../../model/bulk-properties.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { independentErrors, type Predictor } from '../deviance/target.ts';

export async function curvePredictor(
  model: PreparedModel,
  blocks: readonly Block[],
): Promise<Predictor> {
  const { setup, workbench } = model;
  const spins = model.spins as SpinModel;
  const curves = blocks.map(({ curve }) => curve as Curve);
  const bulk = new BulkProperties(
    spins,
    await magnetOf(spins, workbench.pool(setup.engine.threads)),
    curves.map(({ quantity, T, B, levels, values }, b) => ({
      conditions: blocks[b].conditions,
      quantities: [quantity],
      T,
      B,
      levels,
      count: values.length,
    })),
  );
  return {
    targets: curves.map(({ values, errors }, b) => ({
      block: blocks[b],
      observed: Float64Array.from(values),
      noise: errors ? independentErrors(Float64Array.from(errors), true) : { kind: 'unknown' },
    })),
    get engine() {
      return { name: 'spectral' as const, detail: bulk.detail };
    },
    cost: (values) => bulk.cost(values),
    predict: async (values, withSlopes) =>
      (await bulk.at(values, withSlopes)).map(([points]) => ({
        values: Float64Array.from(points, ({ value }) => value),
        slopes: withSlopes
          ? Array.from(values, (_, j) =>
              Float64Array.from(points, ({ slopes }) => slopes?.[j] ?? 0),
            )
          : [],
      })),
    async refine(values, allowed) {
      const before = bulk.level;
      const errors = await bulk.refine(values, (_, b) => allowed[b]);
      return (
        errors && { errors: errors.map(([ofCurve]) => ofCurve), hasChanged: bulk.level !== before }
      );
    },
  };
}
