// Predicts the values of Pauli strings, or of a table's sums of them, on any engine.
import {
  addScaled,
  dot,
  maxAbs,
  scale,
  subtract,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { DomainError } from '../../../src-shared/model/model-error.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { qubitsSpanned, supportOf, termKey, type Term } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { ROUGH_HESSIAN } from '../../numerics/evaluator.ts';
import { factorCovariance, type Covariance } from '../../data/statistics/covariance.ts';
import { Measurements } from '../../data/statistics/measurements.ts';
import { shortestFirst } from '../../analysis/held-out.ts';
import type { Engine } from '../../engines/engine.ts';
import type { Block, Sample } from '../../model/blocks.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { refine } from '../../model/refinement.ts';
import {
  independentErrors,
  type BlockPrediction,
  type Noise,
  type Predictor,
  type Target,
} from '../deviance/target.ts';

/** Shots are fitted through strings that span at most `reach` bonds. Their covariance needs so many shots for each string. */
const FITTED_STRINGS = { most: 800, reach: 3, shotsEach: 20 };

/** The step in θ for a derivative by differences. An engine whose values jitter needs the wider one. */
const STEP = { smooth: 1e-6, rough: 1e-2 };

/** The shortest strings that a sample measures, within a distance on the model's own graph. */
export function shortStrings(
  { system }: GibbsModel,
  { measurements }: Sample,
  { most, reach }: { most: number; reach: number },
): Term[] {
  const { layout, qubits, strings } = system as PauliSystem;
  const { source } = measurements as Measurements;
  const near = layout.graph.neighbours.map((_, site) => {
    const found = new Set([site]);
    for (let step = 0; step < Math.min(reach, qubits); step++)
      for (const known of [...found])
        for (const next of layout.graph.neighbours[known]) found.add(next);
    return found;
  });
  const isShort = (term: Term): boolean =>
    qubitsSpanned([term]) <= qubits &&
    (reach === Infinity || supportOf(term).every((a, _, all) => all.every((b) => near[a].has(b))));
  const candidates = [
    ...strings.map((factors) => [{ weight: 1, factors }]),
    ...source
      .heldOut(layout, 2)
      .map(({ term }) => term)
      .filter(isShort),
  ];
  const distinct = new Map(
    candidates
      .filter((term) => measurements?.measures(term))
      .map((term) => [termKey(term), { term }]),
  );
  return shortestFirst([...distinct.values()], most).map(({ term }) => term);
}

/** The values of some observables at θ, and their derivatives along each direction of θ. */
export async function predictStrings(
  engine: Engine,
  theta: Vector,
  directions: readonly Vector[],
  observables: readonly Term[],
): Promise<BlockPrediction> {
  const { values } = await engine.expect(theta, observables);
  const slopes: Vector[] = [];
  if (directions.length === 0) return { values, slopes };
  if (
    engine.levels ||
    engine.covariancesCost(observables.length) < differencesCost(engine, directions.length)
  ) {
    const rows = await engine.covariances(theta, observables, ROUGH_HESSIAN);
    return {
      values,
      slopes: directions.map((direction) => Float64Array.from(rows, (row) => dot(row, direction))),
    };
  }
  for (const direction of directions) {
    const step = (engine.resolution ? STEP.rough : STEP.smooth) / (maxAbs(direction) || 1);
    const at = async (shift: number): Promise<Vector> =>
      (await engine.expect(addScaled(theta, shift, direction), observables)).values;
    slopes.push(
      engine.resolution
        ? scale(0.5 / step, subtract(await at(step), await at(-step)))
        : scale(1 / step, subtract(await at(step), values)),
    );
  }
  return { values, slopes };
}

function differencesCost({ cost, resolution }: Engine, directions: number): number {
  return (resolution ? 4 : 2) * directions * cost.evaluation;
}

export class StringPredictor implements Predictor {
  readonly targets: Target[];
  private readonly model: PreparedModel;
  private readonly observables: readonly Term[];
  private current: Engine;

  /** `given` sets the observables, so that two models can be compared on the same ones. */
  static async of(
    model: PreparedModel,
    block: Block,
    given?: readonly Term[],
  ): Promise<StringPredictor> {
    const sample = block.sample as Sample;
    const measurements = sample.measurements as Measurements;
    const { gibbs } = await model.stateAt(startOf(model), block.conditions);
    const { totalShots } = measurements.source;
    const wanted =
      given ??
      (sample.data.kind === 'values'
        ? sample.data.values
            .map(({ term }) => parseTerm(term))
            .filter(
              (term) =>
                qubitsSpanned([term]) <= (gibbs.system?.qubits ?? 0) && measurements.measures(term),
            )
        : shortStrings(gibbs, sample, {
            ...FITTED_STRINGS,
            most: Math.min(FITTED_STRINGS.most, Math.floor(totalShots / FITTED_STRINGS.shotsEach)),
          }));
    const engine = await gibbs.engine(
      'fit',
      given ?? (sample.data.kind === 'values' ? wanted : []),
    );
    const observables = wanted.filter((term) => !engine.refusal(term));
    if (observables.length === 0)
      throw new InputError(
        `${block.file} has too few shots, or no value that this model's engine can predict`,
      );
    if (sample.data.kind === 'values' && observables.length < sample.data.values.length)
      model.workbench.warn({
        code: 'values-left-out',
        file: block.file,
        count: sample.data.values.length - observables.length,
      });
    const { values, covariance } = measurements.estimate(observables);
    if (
      !covariance &&
      sample.data.kind === 'values' &&
      sample.data.values.some(({ error }) => error !== undefined)
    )
      throw new InputError(
        `only some values of ${block.file} have an error; give every value one, or none`,
      );
    const noise: Noise = covariance ? noiseOf(covariance, totalShots) : { kind: 'unknown' };
    return new StringPredictor(model, engine, { block, observed: values, noise, observables });
  }

  private constructor(model: PreparedModel, engine: Engine, target: Target) {
    this.model = model;
    this.current = engine;
    this.targets = [target];
    this.observables = target.observables ?? [];
  }

  get engine(): Predictor['engine'] {
    return { name: this.current.name, detail: this.current.detail };
  }

  cost({ length }: Vector): number {
    const { current, observables } = this;
    return (
      2 * current.cost.evaluation +
      Math.min(current.covariancesCost(observables.length), differencesCost(current, length))
    );
  }

  async predict(values: Vector, withSlopes: boolean): Promise<BlockPrediction[]> {
    const { theta, slopes } = this.model.exponentAt(values, this.targets[0].block.conditions);
    if (this.current.errorKind !== 'rounding' && maxAbs(theta) > MAX_APPROXIMATE_THETA)
      throw new DomainError(`the state is too cold for the ${this.current.name} engine`);
    return [
      await predictStrings(this.current, theta, withSlopes ? slopes() : [], this.observables),
    ];
  }

  async refine(
    values: Vector,
    [allowed]: readonly Vector[],
  ): Promise<{ errors: Vector[]; hasChanged: boolean } | null> {
    const { current: before, observables } = this;
    if (before.errorKind === 'rounding') return null;
    const { theta } = this.model.exponentAt(values, this.targets[0].block.conditions);
    const { error, engine } = await refine(
      before,
      observables,
      () => allowed,
      async (on) => ({ error: await on.expect(theta, observables) }),
    );
    this.current = engine;
    return { errors: [error.errors], hasChanged: engine !== before };
  }
}

/** An approximate engine that is asked for a larger exponent has left its range, and would only grow slow. */
const MAX_APPROXIMATE_THETA = 60;

/** The inverse of a covariance that is estimated from N shots is too large by (N − 1)/(N − k − 2), as Hartlap showed. */
function noiseOf(covariance: Covariance, shots: number): Noise {
  const count = covariance.variances.length;
  const widening = shots === Infinity ? 1 : Math.sqrt((shots - 1) / Math.max(shots - count - 2, 1));
  const least = Math.min(...covariance.variances.filter((variance) => variance > 0));
  const errors = covariance.variances.map((variance) => widening * Math.sqrt(variance || least));
  // The errors of shots are counted, and cannot be too small. Those in a table are the lab's own estimate.
  const mayBeTooSmall = shots === Infinity;
  if (!covariance.rows) return independentErrors(errors, mayBeTooSmall);
  const { factor } = factorCovariance(covariance);
  return {
    kind: 'given',
    errors,
    mayBeTooSmall,
    whiten: (differences) => scale(1 / widening, factor.whiten(differences)),
  };
}
