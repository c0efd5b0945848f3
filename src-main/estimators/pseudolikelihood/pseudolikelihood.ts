import { median } from 'simple-statistics';
import { Envelope } from '../../numerics/algebra/envelope.ts';
import { zeroMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import { scale, sum, unitVector, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator, Loss } from '../../numerics/evaluator.ts';
import type { SpinSamples } from '../../data/statistics/spin-samples.ts';
import { Pool } from '../../numerics/pool.ts';
import type { ConditionalsTask, Design } from './conditionals.ts';
import { designOf, neighbourhoodsOf, tallied, type Neighbourhood } from './design.ts';
import { SpinCurvature } from './spin-curvature.ts';

/** Rough seconds: for a spin, for each of its rows, for each byte of those, and for folding the table of two bytes. */
const SECONDS = { spin: 3e-5, row: 1e-8, byte: 2e-9, table: 1e-4 };
/** Solved when the gradient is this share of one row's. */
const RESOLUTION_ROWS = 0.005;
const MAX_LEVERAGE = 0.8;
/** Results are gathered in lots, which bounds their memory. */
const LOT_SPINS = 512;
/** With more features, a spin's rows seldom repeat. */
const MAX_TALLIED_FEATURES = 20;

/** Besag's pseudolikelihood, as a loss that a solver can minimise. The system's observed strings are scored, and not fitted. */
export class Pseudolikelihood implements Evaluator<Loss> {
  readonly detail = 'pseudolikelihood';
  readonly errorKind = 'rounding';
  cost: Evaluator['cost'];
  /** The least gradient that is worth reaching. */
  readonly tolerance: number;
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly neighbourhoods: Neighbourhood[];
  private readonly design: Design;
  private readonly total: number;
  private readonly tallies = new Map<Neighbourhood, ReturnType<typeof tallied>>();

  constructor(system: PauliSystem, samples: SpinSamples, pool: Pool) {
    const { neighbourhoods, products } = neighbourhoodsOf(system);
    this.system = system;
    this.pool = pool;
    this.neighbourhoods = neighbourhoods;
    this.design = designOf(samples, products, system.strings.length);
    this.total = sum(samples.counts);
    this.tolerance = RESOLUTION_ROWS / this.total;
    this.cost = this.costWith(this.tallies);
  }

  /** Before many evaluations: a spin with few features has few distinct rows, however many samples there are. */
  async tally(): Promise<void> {
    const { design, pool } = this;
    const few = this.neighbourhoods.filter(
      ({ features }) => features.length <= MAX_TALLIED_FEATURES,
    );
    const tasks = few.map(({ spin, features }): ConditionalsTask => ({
      kind: 'conditionals',
      wants: 'patterns',
      design,
      spin,
      features,
      coefficients: new Float64Array(0),
    }));
    (await pool.run(tasks, SECONDS.row * design.rows * few.length)).forEach((patterns, k) => {
      if (patterns.length < design.rows) this.tallies.set(few[k], tallied(few[k], patterns));
    });
    this.cost = this.costWith(this.tallies);
  }

  async evaluate(theta: Vector): Promise<Loss> {
    const { loss, gradient } = await this.regress(theta, 'gradient');
    return { loss, gradient: this.system.combine(gradient) };
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const curvature = await this.curvature(theta, scale(0, theta), false);
    return Envelope.symmetrised(
      Array.from(theta, (_, j) => curvature.times(unitVector(theta.length, j))),
    );
  }

  async inverseHessian(theta: Vector, added: Vector): Promise<(vector: Vector) => Vector> {
    return (await this.curvature(theta, added, false)).damped();
  }

  /** With `scored`, also the scores of the groups of rows. */
  async curvature(theta: Vector, added: Vector, scored: boolean): Promise<SpinCurvature> {
    const {
      system,
      neighbourhoods,
      pool,
      total,
      design: { groupStarts, multipliers },
    } = this;
    const { gradient, blocks, scores } = await this.regress(theta, scored ? 'scores' : 'curvature');
    const groups = scores.columns;
    const shares = firstSites(groups).map(
      (group) => sum(multipliers.subarray(groupStarts[group], groupStarts[group + 1])) / total,
    );
    const leverage =
      Math.min(theta.length / system.exponentStrings || 0, 1) *
      median([
        0,
        ...neighbourhoods.map(({ fitted }, k) =>
          fitted > 0 ? fitted / (total * blocks[k].re[0]) : 0,
        ),
      ]);
    // The fit takes up that share of the scores' variance, as in HC1.
    const unbiased = Math.sqrt(
      groups / Math.max(groups - 1, 1) / (1 - Math.min(leverage, MAX_LEVERAGE)),
    );
    gradient.forEach((mean, s) =>
      shares.forEach(
        (share, group) =>
          (scores.re[s * groups + group] =
            unbiased * (scores.re[s * groups + group] - share * mean)),
      ),
    );
    return new SpinCurvature({
      system,
      neighbourhoods,
      blocks,
      gradient,
      scores,
      leverage,
      added,
      pool,
    });
  }

  private costWith(tallies: Pseudolikelihood['tallies']): Evaluator['cost'] {
    const cost = { evaluation: 0, hessian: 0 };
    for (const own of this.neighbourhoods) {
      const { rows } = tallies.get(own)?.design ?? this.design;
      const [all, fitted] = [own.strings.length, own.fitted].map((features) =>
        Math.ceil(features / 8),
      );
      const pass = SECONDS.spin + rows * (SECONDS.row + SECONDS.byte * all);
      const table = SECONDS.table * Math.min(4 ** (own.fitted - 8), 1) + (SECONDS.byte * rows) / 2;
      cost.evaluation += pass;
      cost.hessian += pass + fitted * (all - (fitted - 1) / 2) * table;
    }
    return cost;
  }

  /** Means over the samples, for every string. */
  private async regress(
    theta: Vector,
    wants: ConditionalsTask['wants'],
  ): Promise<{ loss: number; gradient: Vector; blocks: Dense[]; scores: Dense }> {
    const { system, neighbourhoods, design, pool, total } = this;
    const tallies: Pseudolikelihood['tallies'] = wants === 'scores' ? new Map() : this.tallies;
    const cost = this.costWith(tallies);
    const weights = system.weights(theta);
    const groups = wants === 'scores' ? design.groupStarts.length - 1 : 0;
    const found = {
      loss: 0,
      gradient: new Float64Array(system.strings.length),
      blocks: [] as Dense[],
      scores: zeroMatrix(system.strings.length, groups),
    };
    for (let first = 0; first < neighbourhoods.length; first += LOT_SPINS) {
      const lot = neighbourhoods.slice(first, first + LOT_SPINS);
      const tasks = lot.map((own): ConditionalsTask => ({
        kind: 'conditionals',
        wants,
        ...(tallies.get(own) ?? { design, spin: own.spin, features: own.features }),
        coefficients: Float64Array.from(own.strings.slice(0, own.fitted), (s) => weights[s]),
      }));
      const results = await pool.run(
        tasks,
        ((wants === 'gradient' ? cost.evaluation : cost.hessian) * lot.length) /
          neighbourhoods.length,
      );
      lot.forEach(({ strings, fitted }, k) => {
        const [result, size] = [scale(1 / total, results[k]), strings.length];
        const end = 1 + size * (1 + fitted);
        found.loss += result[0];
        if (wants !== 'gradient')
          found.blocks.push({
            rows: size,
            columns: fitted,
            re: result.slice(1 + size, end),
            im: null,
          });
        strings.forEach((s, a) => {
          found.gradient[s] += result[1 + a];
          for (let group = 0; group < groups; group++)
            found.scores.re[s * groups + group] += result[end + a * groups + group];
        });
      });
    }
    return found;
  }
}
