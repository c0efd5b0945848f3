import { Envelope } from '../../numerics/algebra/envelope.ts';
import { maxAbs, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { supportOf, type Term } from '../../../src-shared/physics/pauli.ts';
import { ownersOf, PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../numerics/evaluator.ts';
import type { Engine, EngineError, EngineFit, Expectation, RefinementGoal } from '../engine.ts';
import { Pool } from '../../numerics/pool.ts';
import { bandOf, siteChanges } from '../locality.ts';
import { Evolution, splitCost, type Chain, type Precision } from './evolution.ts';
import { kuboMori } from './kubo-mori.ts';
import { Overlap } from './overlap.ts';
import { placed, type Placed } from './pauli-basis.ts';

/** Each level's error is several times less than that of the one before. Level 0 serves only to judge level 1. */
const LEVELS: Precision[] = [
  { step: 3, cutoff: 2e-4, maxBond: 16 },
  { step: 2, cutoff: 2e-5, maxBond: 32 },
  { step: 1.3, cutoff: 3e-6, maxBond: 56 },
  { step: 0.85, cutoff: 5e-7, maxBond: 96 },
  { step: 0.55, cutoff: 1e-7, maxBond: 160 },
];
/** A Hessian is never finer than this level: its errors in flat directions are of second order. */
const HESSIAN_LEVEL = 1;
/** The error is taken as this share of the change from the level before, and more where the bonds converge slowly. */
const CHANGE_SHARE = { least: 1, safety: 2, slowestRatio: 0.8 };
/** With as many steps as the level before, a level would share its error of splitting, and not show it. */
const MIN_STEP_GROWTH = 1.25;
/** A faint correlation is cut on both levels alike, so that their difference does not show it. */
const LOST_CUTOFFS_PER_SITE = 3;
const RESOLUTION_PER_CUTOFF = 0.3;
/** For one evaluation on the next level, which costs about `growth` times this one. */
const AFFORDABLE = { secondsPerSite: 1.5, growth: 4 };

/** The square root of the state at one θ. */
interface Root {
  theta: Vector;
  overlap: Overlap;
  moments: Vector;
  discarded: number;
}

/** The state as the square of a matrix-product operator, cooled along the model's layout. */
export class MpoEngine implements Engine {
  readonly name = 'mpo';
  readonly errorKind = 'truncation';
  readonly defaultAccuracy = 1e-3;
  readonly resolution: number;
  detail = 'a matrix-product operator';
  /** Follows the last evaluation, since the bonds grow as the state cools. */
  cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly level: number;
  private readonly chain: Chain;
  private readonly placeOf: Int32Array;
  private coarser: MpoEngine | undefined;
  private root: Root | undefined;
  private lastHessian: { theta: Vector; matrix: Envelope } | undefined;
  /** The fit on this level, against which the next is judged. */
  private fitted: Vector | undefined;

  constructor(system: PauliSystem, pool: Pool, level = 1, coarser?: MpoEngine) {
    const { order, reach } = system.layout;
    this.system = system;
    this.pool = pool;
    this.level = level;
    this.coarser = coarser;
    this.resolution = RESOLUTION_PER_CUTOFF * LEVELS[level].cutoff;
    this.placeOf = new Int32Array(system.qubits);
    order.forEach((qubit, place) => (this.placeOf[qubit] = place));
    const strings = system.strings.map((factors) => placed(factors, this.placeOf));
    this.chain = { length: Math.max(system.qubits, 2), reach: Math.max(reach, 2), strings };
    const evaluation = coarser
      ? AFFORDABLE.growth * coarser.cost.evaluation
      : 24 * system.qubits * splitCost(64, 4 ** (reach + 1));
    this.cost = { evaluation, hessian: coarser?.cost.hessian ?? 8 * evaluation };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    return this.system.evaluation(theta, (await this.rootAt(theta)).moments);
  }

  async hessian(theta: Vector): Promise<Envelope> {
    if (this.lastHessian?.theta !== theta)
      this.lastHessian = {
        theta,
        matrix: overTerms(this.system, await this.correlations(theta, null)),
      };
    return this.lastHessian.matrix;
  }

  refusal(): null {
    return null;
  }

  async expect(theta: Vector, observables: readonly Term[]): Promise<Expectation> {
    const { system } = this;
    const watched = system.observing(observables);
    const [rough, fine] = [await this.previous.rootAt(theta), await this.rootAt(theta)];
    const [before, values] = [rough, fine].map(({ overlap: own, moments }) =>
      Float64Array.from(
        watched.strings,
        (factors, s) => moments[s + 1] ?? own.value(placed(factors, this.placeOf)),
      ),
    );
    const supports = watched.strings.map((factors) => factors.map(({ qubit }) => qubit));
    const onSites = siteChanges(system.layout, supports, subtract(values, before));
    const share = changeShare(rough, fine);
    const floors = supports.map((sites, s) => {
      const places = sites.map((site) => this.placeOf[site]);
      const span = Math.max(...places) - Math.min(...places) + 1;
      return (
        LEVELS[this.level].cutoff * (s < system.strings.length ? 1 : LOST_CUTOFFS_PER_SITE * span)
      );
    });
    const errors = Float64Array.from(watched.observed, ({ strings, weights }) =>
      sum(
        strings.map(
          (s, k) =>
            Math.abs(weights[k]) *
            (share * maxAbs(supports[s].map((site) => onSites[site])) + floors[s]),
        ),
      ),
    );
    return { values: watched.observedValues(values), errors };
  }

  async covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    const { system } = this;
    const apart = new PauliSystem(system.qubits, observables);
    const rows = await this.correlations(
      theta,
      apart.strings.map((factors) => placed(factors, this.placeOf)),
    );
    return apart.combinations.map(({ strings, weights }) => {
      const total = new Float64Array(system.strings.length);
      strings.forEach((p, k) => rows[p].forEach((entry, q) => (total[q] += weights[k] * entry)));
      return system.combine(total);
    });
  }

  covariancesCost(observables: number): number {
    return this.cost.hessian * (0.6 + (1.5 * observables) / this.system.strings.length);
  }

  /** From the change since the fit on the level before. */
  async parameterError({ theta, precision }: EngineFit): Promise<EngineError> {
    const { system, coarser, root } = this;
    this.fitted = theta;
    if (!coarser?.fitted || !coarser.root || !root) return { errors: theta.map(() => Infinity) };
    const supports = system.terms.map(supportOf);
    const sizes = system.combinations.map(({ weights }) => maxAbs(weights));
    const onSites = siteChanges(
      system.layout,
      supports,
      subtract(theta, coarser.fitted).map((move, j) => move * sizes[j]),
    );
    const share = changeShare(coarser.root, root);
    return {
      errors: theta.map(
        (_, j) =>
          (share * maxAbs(supports[j].map((site) => onSites[site])) +
            Math.min(precision, this.resolution)) /
          sizes[j],
      ),
    };
  }

  async logZError(theta: Vector): Promise<number> {
    const [rough, fine] = [await this.previous.rootAt(theta), await this.rootAt(theta)];
    return (
      changeShare(rough, fine) * Math.abs(fine.moments[0] - rough.moments[0]) +
      this.resolution * this.system.qubits
    );
  }

  refined({ errors, allowed }: RefinementGoal): Engine | null {
    const { system, level, cost } = this;
    const affordable =
      level + 1 < LEVELS.length &&
      AFFORDABLE.growth * cost.evaluation <= AFFORDABLE.secondsPerSite * system.qubits;
    return affordable && errors.some((error, j) => error > allowed[j])
      ? new MpoEngine(system, this.pool, level + 1, this)
      : null;
  }

  private get previous(): MpoEngine {
    return (this.coarser ??= new MpoEngine(this.system, this.pool, this.level - 1));
  }

  private async rootAt(theta: Vector): Promise<Root> {
    if (this.root?.theta === theta) return this.root;
    const { system, pool, chain } = this;
    const evolution = new Evolution(pool.algebra, chain, system.weights(theta), LEVELS[this.level]);
    const steps = LEVELS.slice(0, this.level + 1).reduce(
      (before, { step }) =>
        Math.max(evolution.stepsFor(0.5, step), Math.ceil(MIN_STEP_GROWTH * before)),
      0,
    );
    await evolution.advance(0.5, (share) => pool.onProgress?.(share), steps);
    const { train, logNorm, discarded, seconds } = evolution;
    const own = new Overlap(pool.algebra, train, train);
    this.detail = `a matrix-product operator of bond dimension ${maxAbs(train.map(({ columns }) => columns))}`;
    this.cost = {
      evaluation: seconds,
      hessian: this.level > HESSIAN_LEVEL && this.coarser ? this.coarser.cost.hessian : 8 * seconds,
    };
    const moments = Float64Array.from([
      system.qubits * Math.LN2 + 2 * logNorm,
      ...chain.strings.map((string) => own.value(string)),
    ]);
    return (this.root = { theta, overlap: own, moments, discarded });
  }

  private correlations(theta: Vector, observed: Placed[] | null): Promise<Map<number, number>[]> {
    const { system, pool, chain } = this;
    const precision = LEVELS[Math.min(this.level, HESSIAN_LEVEL)];
    const evolution = new Evolution(pool.algebra, chain, system.weights(theta), precision);
    return kuboMori(
      { algebra: pool.algebra, chain, evolution, least: precision.cutoff },
      observed,
      (share) => pool.onProgress?.(share),
    );
  }
}

/** Errors go as the root of the discarded weight, whose ratio so gives the rest of a geometric series. */
function changeShare(rough: Root, fine: Root): number {
  const { least, safety, slowestRatio } = CHANGE_SHARE;
  const ratio =
    rough.discarded > 1e-9
      ? Math.min(Math.sqrt(fine.discarded / rough.discarded), slowestRatio)
      : 0;
  return Math.max(least, (safety * ratio) / (1 - ratio));
}

/** The Hessian of the terms, from the covariances of their strings. */
function overTerms(system: PauliSystem, rows: readonly Map<number, number>[]): Envelope {
  const owners = ownersOf(system);
  const meeting = rows.map((row, p) =>
    [...row.keys()].flatMap((q) =>
      owners[q].flatMap(({ term }) => owners[p].map((own) => [own.term, term])),
    ),
  );
  const hessian = new Envelope(bandOf(system, meeting.flat()));
  rows.forEach((row, p) =>
    row.forEach((entry, q) => {
      for (const a of owners[p])
        for (const b of owners[q])
          if (b.term <= a.term) hessian.add(a.term, b.term, a.weight * b.weight * entry);
    }),
  );
  return hessian;
}
