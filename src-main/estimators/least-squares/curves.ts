// Predicts a magnet's curves. All blocks are predicted together, since they may share spectra.
//
// A fine powder grid is costly, and most of what it adds hardly depends on the parameters. So a search computes on a
// coarse one, and adds what the fine one added at the nearest anchor. Every minimum that matters becomes an anchor.
import { least } from 'd3-array';
import { clamp, maxAbs, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Curve } from '../../../src-shared/contract/curves.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { magnetOf, type Resolution } from '../../engines/index.ts';
import type { Block } from '../../model/blocks.ts';
import { BulkProperties } from '../../model/bulk-properties.ts';
import { coarsestWithin, curveValues, refinedCurves } from '../../model/bulk-refinement.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import {
  type BlockPrediction,
  independentErrors,
  type Noise,
  type Predictor,
  type Target,
} from '../deviance/target.ts';

/** The coarse curves may be off by this many times the error allowed of the fine ones, within these shares of their peak. */
const COARSE = { times: 20, least: 2e-3, most: 1e-2 };
/** Lanczos' derivatives are estimates, so a smaller fall in deviance than this cannot be followed. */
const SAMPLED_TOLERANCE = 0.05;

interface Anchor {
  values: Vector;
  fine: Vector[];
  /** The fine curves less the coarse ones. It is computed again when the coarse resolution changes. */
  offsets?: Vector[];
}

export class CurvePredictor implements Predictor {
  readonly targets: Target[];
  readonly tolerance: number | undefined;
  private readonly bulk: BulkProperties;
  private coarse: Resolution[] = [];
  private fine: Resolution[] | null = null;
  private anchors: Anchor[] = [];

  static async of(
    { setup: { engine }, workbench, spins }: PreparedModel,
    blocks: readonly Block[],
  ): Promise<CurvePredictor> {
    const model = spins as SpinModel;
    const sweeps = blocks.map(({ curve, conditions }) => {
      const { quantity, T, B, levels, values } = curve as Curve;
      return { conditions, quantities: [quantity], T, B, levels, count: values.length };
    });
    const magnet = await magnetOf(model, workbench.pool(engine.threads), engine.name);
    return new CurvePredictor(new BulkProperties(model, magnet, sweeps), blocks);
  }

  private constructor(bulk: BulkProperties, blocks: readonly Block[]) {
    this.bulk = bulk;
    this.tolerance = bulk.magnet.name === 'lanczos' ? SAMPLED_TOLERANCE : undefined;
    this.targets = blocks.map((block) => {
      const { values, errors } = block.curve as Curve;
      const noise: Noise = errors
        ? independentErrors(Float64Array.from(errors), true)
        : { kind: 'unknown' };
      return { block, observed: Float64Array.from(values), noise };
    });
  }

  get engine(): Predictor['engine'] {
    return { name: this.bulk.magnet.name, detail: this.bulk.magnet.detail };
  }

  cost(values: Vector): number {
    return this.bulk.magnet.cost(this.bulk.requests(values, true, this.coarse).flat());
  }

  async predict(values: Vector, withSlopes: boolean): Promise<BlockPrediction[]> {
    const offsets = await this.offsetsNear(values);
    return (await this.bulk.at(values, withSlopes, this.coarse)).map(([points], b) => ({
      values: Float64Array.from(points, ({ value }, k) => value + (offsets?.[b][k] ?? 0)),
      slopes: withSlopes
        ? Array.from(values, (_, j) => Float64Array.from(points, ({ slopes }) => slopes?.[j] ?? 0))
        : [],
    }));
  }

  async refine(
    values: Vector,
    allowed: readonly Vector[],
  ): Promise<{ errors: Vector[]; hasChanged: boolean } | null> {
    const { bulk, targets } = this;
    const before = await this.predict(values, false);
    const refined = await refinedCurves(
      bulk,
      values,
      () => allowed.map((own) => [own]),
      this.fine ?? [],
    );
    if (!refined.errors) return null;
    const loose = allowed.map((own, b) => {
      const peak = maxAbs(targets[b].observed);
      return [
        own.map((error) => clamp(COARSE.times * error, COARSE.least * peak, COARSE.most * peak)),
      ];
    });
    const coarse = await coarsestWithin(bulk, values, refined, loose, this.coarse);
    const isFiner = JSON.stringify(coarse) !== JSON.stringify(this.coarse);
    if (isFiner)
      this.anchors = this.anchors.map(({ values: place, fine }) => ({ values: place, fine }));
    [this.coarse, this.fine] = [coarse, refined.resolutions];
    await this.anchor(values);
    const hasMoved = refined.curves.some(([curve], b) =>
      curve.some((value, k) => Math.abs(value - before[b].values[k]) > allowed[b][k] / 2),
    );
    return { errors: refined.errors.map(([errors]) => errors), hasChanged: isFiner || hasMoved };
  }

  async anchor(values: Vector): Promise<boolean> {
    if (!this.fine) return false;
    const fine = (await curveValues(this.bulk, values, this.fine)).map(([curve]) => curve);
    this.anchors = [
      { values, fine },
      ...this.anchors.filter((other) => separation(other.values, values) > 0.05),
    ];
    await this.offsetsNear(values);
    return true;
  }

  private async offsetsNear(values: Vector): Promise<Vector[] | undefined> {
    const anchor = least(this.anchors, (other) => separation(other.values, values));
    if (anchor && !anchor.offsets)
      anchor.offsets = (await curveValues(this.bulk, anchor.values, this.coarse)).map(
        ([curve], b) => subtract(anchor.fine[b], curve),
      );
    return anchor?.offsets;
  }
}

/** The mean of the relative differences between two sets of values. */
function separation(first: Vector, second: Vector): number {
  return (
    sum(first.map((a, j) => Math.abs(a - second[j]) / (Math.abs(a) + Math.abs(second[j])) || 0)) /
    first.length
  );
}
