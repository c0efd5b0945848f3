import { Envelope } from '../../numerics/algebra/envelope.ts';
import {
  addScaled,
  maxAbs,
  rootSumSquares,
  scale,
  subtract,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import { isDiagonal, type Term } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../numerics/evaluator.ts';
import { FeatureRows } from '../../data/statistics/feature-rows.ts';
import type {
  ChainSample,
  Engine,
  EngineError,
  EngineFit,
  Expectation,
  RefinementGoal,
} from '../engine.ts';
import { Pool } from '../../numerics/pool.ts';
import { annealedLogZ } from './annealing.ts';
import { STRIDE } from './chain.ts';
import { listsOf, spinCouplings } from './spin-system.ts';

const CHAINS = 32;
/** A chain's records come in words of 32. */
const FIRST_WORDS = 16;
/** A chain that holds fewer independent samples of some string has Gelman and Rubin's R̂ past 1.1. */
const MIN_SAMPLES_PER_CHAIN = 5;
/** For one evaluation, and for one whose chains have not mixed so far. */
const MAX_SECONDS = { mixing: 60, stuck: 4 };
/** Of the records, some are kept for covariances: at most so many rows, and so many bits. */
const KEPT = { rows: 3e6, bits: 2e8 };
const MAX_FEATURE_ENTRIES = 1.2e7;
const MAX_HESSIAN_TERMS = 1500;
/** Each way of an annealing takes this share of a chain's sweeps, up to a limit. */
const ANNEALING = { share: 0.25, maxSeconds: 8 };
/** Rough seconds: to visit a spin, and for each string on it, whose field changes when it turns. */
const SECONDS = { spin: 8e-9, string: 2.5e-10 };

/** What the chains gave at one θ. */
interface Run extends ChainSample {
  theta: Vector;
  stringMeans: Vector;
  /** For each chain, its means of the strings less those of all, scaled so that their squares add up to a variance. */
  stringModes: Vector[];
  ends: Int8Array[];
  logZ?: { value: number; error: number };
  features?: FeatureRows;
}

/** Classical spins by independent heat-bath chains, whose scatter is the error. */
export class MonteCarloEngine implements Engine {
  readonly name = 'monte-carlo';
  readonly errorKind = 'sampling';
  readonly defaultAccuracy = 5e-2;
  readonly detail: string;
  readonly resolution: number;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly seed: number;
  private readonly words: number;
  private readonly starts: Int8Array[] | null;
  private last: Run | undefined;

  constructor(
    system: PauliSystem,
    pool: Pool,
    seed: number,
    words = FIRST_WORDS,
    starts: Int8Array[] | null = null,
  ) {
    this.system = system;
    this.pool = pool;
    this.seed = seed;
    this.words = words;
    this.starts = starts;
    const records = 32 * words * CHAINS;
    this.detail = `${(STRIDE * records).toLocaleString('en')} sweeps of ${CHAINS} chains`;
    this.resolution = records ** -0.5;
    const sweep =
      SECONDS.spin * system.qubits +
      SECONDS.string *
        sum(system.strings.map(({ length }) => (length > 2 ? 8 * length ** 2 : length)));
    const evaluation = STRIDE * records * sweep;
    this.cost = {
      evaluation,
      hessian:
        system.terms.length > MAX_HESSIAN_TERMS
          ? Infinity
          : evaluation + 1e-3 * system.terms.length,
    };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const run = await this.runAt(theta);
    const moments = new Float64Array(this.system.strings.length + 1);
    moments.set(run.stringMeans.subarray(0, moments.length - 1), 1);
    return this.system.evaluation(theta, moments.with(0, (await this.annealed(run)).value));
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const { system } = this;
    const halves = (await this.featuresAt(theta)).covariances().map((row) => system.combine(row));
    return Envelope.symmetrised(
      system.combinations.map((_, j) => system.combine(Float64Array.from(halves, (row) => row[j]))),
    );
  }

  refusal(): null {
    return null;
  }

  /** A string that is not made of Z has the value 0. */
  async expect(
    theta: Vector,
    observables: readonly Term[],
  ): Promise<Expectation & { modes: Vector[] }> {
    const watched = this.system.observing(
      observables.map((term) => term.filter((part) => isDiagonal([part]))),
    );
    const isOwn = watched.strings.length === this.system.strings.length;
    const { stringMeans, stringModes, mixes, independent } = await (isOwn
      ? this.runAt(theta)
      : this.run(theta, watched));
    const modes = stringModes.map((mode) => watched.combine(mode, watched.observed));
    // Chains that all agree do not prove certainty: one sample's worth stays.
    const floor = Float64Array.from(
      watched.observed,
      ({ weights }) => (2 * maxAbs(weights)) / independent,
    );
    const errors = rootSumSquares([...modes, floor]);
    return {
      values: watched.observedValues(stringMeans),
      errors,
      modes,
      ...(!mixes && {
        irreducible: { size: Infinity, cause: { code: 'slow-mixing', engine: this.detail } },
      }),
    };
  }

  async covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    const { system } = this;
    const features = await this.featuresAt(theta);
    const watched = system.observing(
      observables.map((term) => term.filter((part) => isDiagonal([part]))),
    );
    return watched.observed.map(({ strings, weights }) => {
      const own = new Float64Array(system.strings.length);
      let total: Vector = new Float64Array(system.strings.length);
      strings.forEach((s, k) => {
        if (s < own.length) own[s] = weights[k];
        else
          total = addScaled(
            total,
            weights[k],
            features.withParity(watched.strings[s].map(({ qubit }) => qubit)),
          );
      });
      return system.combine(maxAbs(own) > 0 ? addScaled(total, 1, features.times(own)) : total);
    });
  }

  covariancesCost(observables: number): number {
    return (
      observables *
      1e-9 *
      Math.min(MAX_FEATURE_ENTRIES, 8 * CHAINS * this.words * this.system.strings.length)
    );
  }

  async parameterError({ theta, inverseHessian }: EngineFit): Promise<EngineError> {
    const solve = await inverseHessian();
    if (!solve) return { errors: theta.map(() => Infinity) };
    const modes = (await this.runAt(theta)).modes.map(solve);
    return { errors: rootSumSquares(modes), modes };
  }

  async logZError(theta: Vector): Promise<number> {
    return (await this.annealed(await this.runAt(theta))).error;
  }

  refined({ errors, allowed, irreducible }: RefinementGoal): Engine | null {
    const excess = maxAbs(errors.map((error, j) => error / allowed[j]));
    const words = this.affordable(
      irreducible ? 8 * this.words : 1.5 * this.words * excess ** 2,
      !irreducible,
    );
    return (excess > 1 || irreducible) && words > 1.2 * this.words
      ? new MonteCarloEngine(this.system, this.pool, this.seed + CHAINS, words, this.last?.ends)
      : null;
  }

  async resampled(
    theta: Vector,
    { records, kept, seed = this.seed + CHAINS }: { records: number; kept?: number; seed?: number },
  ): Promise<{ engine: MonteCarloEngine; draw: ChainSample }> {
    const words = Math.max(
      this.affordable(records / (32 * CHAINS), this.last?.mixes ?? true),
      FIRST_WORDS,
    );
    const engine = new MonteCarloEngine(this.system, this.pool, seed >>> 0, words, this.last?.ends);
    return { engine, draw: (engine.last = await engine.run(theta, this.system, kept)) };
  }

  private affordable(words: number, mixes: boolean): number {
    return Math.ceil(
      Math.min(
        words,
        (this.words * (mixes ? MAX_SECONDS.mixing : MAX_SECONDS.stuck)) / this.cost.evaluation,
      ),
    );
  }

  private async runAt(theta: Vector): Promise<Run> {
    if (this.last?.theta !== theta) this.last = await this.run(theta, this.system);
    return this.last;
  }

  private async featuresAt(theta: Vector): Promise<FeatureRows> {
    const run = await this.runAt(theta);
    return (run.features ??= new FeatureRows(
      run.samples,
      this.system.strings,
      MAX_FEATURE_ENTRIES,
    ));
  }

  /** The spins themselves are measured too, after the system's strings. */
  private async run(theta: Vector, watched: PauliSystem, kept = KEPT.rows): Promise<Run> {
    const { system, pool, words } = this;
    const { qubits: spins } = system;
    const measured = [
      ...watched.strings.map((factors) => factors.map(({ qubit }) => qubit)),
      ...firstSites(spins).map((spin) => [spin]),
    ];
    const keptWords = Math.min(words, Math.ceil(Math.min(kept, KEPT.bits / spins) / (32 * CHAINS)));
    const common = {
      couplings: spinCouplings(system, system.weights(theta)),
      strings: listsOf(measured),
      words,
      keptWords,
    };
    const results = await pool.run(
      firstSites(CHAINS).map((chain) => ({
        kind: 'chain',
        ...common,
        seed: this.seed + chain,
        start: this.starts?.[chain] ?? null,
      })),
      this.cost.evaluation,
    );

    const means = results.map((own) => own.subarray(0, measured.length));
    const stringMeans = scale(
      1 / CHAINS,
      means.reduce<Vector>(
        (total, own) => addScaled(total, 1, own),
        new Float64Array(measured.length),
      ),
    );
    const stringModes = means.map((own) =>
      scale((CHAINS * (CHAINS - 1)) ** -0.5, subtract(own, stringMeans)),
    );
    const records = 32 * words * CHAINS;
    const independent = rootSumSquares(stringModes).reduce(
      (least, error, s) =>
        Math.min(least, error > 0 ? (1 - stringMeans[s] ** 2) / error ** 2 : records),
      records,
    );
    // Words of the chains take turns, so that any first part of the rows has them all.
    const bits = new Int32Array(spins * keptWords * CHAINS);
    results.forEach((own, chain) => {
      for (let word = 0, at = measured.length + spins; word < keptWords; word++)
        for (let spin = 0; spin < spins; spin++)
          bits[(spin * keptWords + word) * CHAINS + chain] = own[at++];
    });
    const rows = 32 * keptWords * CHAINS;
    return {
      ...{ theta, stringMeans, stringModes, records, independent },
      values: addScaled(system.offsets, 1, system.combine(stringMeans)),
      modes: stringModes.map((mode) => system.combine(mode)),
      mixes: independent >= MIN_SAMPLES_PER_CHAIN * CHAINS,
      ends: results.map((own) =>
        Int8Array.from(own.subarray(measured.length, measured.length + spins)),
      ),
      samples: { spins, rows, bits, counts: new Float64Array(rows).fill(1), blockStarts: null },
    };
  }

  private async annealed(run: Run): Promise<{ value: number; error: number }> {
    const { system, pool, cost, words, seed } = this;
    const share = Math.min(ANNEALING.share, ANNEALING.maxSeconds / (2 * cost.evaluation));
    return (run.logZ ??= await annealedLogZ(pool, {
      couplings: spinCouplings(system, system.weights(run.theta)),
      means: run.stringMeans.slice(-system.qubits),
      starts: run.ends,
      steps: Math.ceil(share * STRIDE * 32 * words),
      seconds: 2 * share * cost.evaluation,
      seed: 2 ** 31 + seed,
    }));
  }
}
