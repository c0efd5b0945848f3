import { maxAbs, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { MAX_EXACT_QUBITS } from '../../../src-shared/physics/limits.ts';
import {
  formatString,
  normBound,
  supportOf,
  type PauliString,
  type Term,
} from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../numerics/evaluator.ts';
import type { Pool } from '../../numerics/pool.ts';
import type {
  Engine,
  EngineError,
  EngineFit,
  Expectation,
  Purpose,
  RefinementGoal,
} from '../engine.ts';
import { siteChanges } from '../locality.ts';
import { ClusterSum } from './cluster-sum.ts';
import type { Clusters, LoopErrors } from './clusters.ts';
import { Factorised } from './factorised.ts';
import { LatticeClusters } from './lattice-clusters.ts';
import { observedSlopes } from './observed-slopes.ts';
import { totalWeight } from './pieces.ts';
import { clusterPreconditioners, type Preconditioners } from './preconditioners.ts';
import { isLattice } from './spec.ts';
import { convergenceRatio, stringErrors, truncationErrors, type Change } from './truncation.ts';
import { Windows } from './windows.ts';

const WINDING = { code: 'winding' } as const;
const VALUE_ACCURACY = 1e-13;
/** Values are compared over this many narrower levels. */
const LEVELS_COMPARED = 3;
/** Past this for one evaluation, a level is tried only if two more could bring the error near the goal. */
const COSTLY_SECONDS = 2;
const MAX_EVALUATION_SECONDS = 400;
/** A level that costs this much a site is slower than a successor would be. */
const SUCCESSOR_SECONDS_PER_SITE = 0.004;
/** A successor's true error is about this share of its goal. Past `cold` in θ, no cluster will do. */
const SUCCESSOR_ERROR = { share: 0.03, cold: 0.1 };

/** The fits on smaller clusters, against which a fit is judged. */
interface Trail {
  level: number;
  theta: Vector;
  /** From each fit to the next, in units of one string's coefficient. */
  changes: Change[];
  errors: Vector;
}

/** A linked-cluster sum, whose clusters grow until its error is allowed. */
export class ClusterExpansionEngine extends ClusterSum implements Engine {
  readonly name = 'windows';
  readonly defaultAccuracy: number;
  readonly resolution: number | undefined;
  private readonly clusters: Clusters;
  /** Takes over where the state is too cold for clusters. */
  private readonly successor: Engine | undefined;
  private trail: Trail | null;
  private clusterSums: Preconditioners | undefined;
  private levelBefore: ClusterSum | undefined;

  constructor(
    system: PauliSystem,
    pool: Pool,
    clusters: Clusters,
    successor?: Engine,
    trail: Trail | null = null,
  ) {
    super(system, pool, clusters.regions(0));
    this.defaultAccuracy = clusters.defaultAccuracy;
    this.resolution = this.cost.evaluation > COSTLY_SECONDS ? clusters.costlyResolution : undefined;
    this.clusters = clusters;
    this.successor = successor;
    this.trail = trail;
  }

  /** Where only values are wanted, a small system is done whole. */
  static first(
    system: PauliSystem,
    pool: Pool,
    purpose: Purpose,
    successor?: Engine,
  ): ClusterExpansionEngine {
    const whole = purpose !== 'fit' && system.qubits <= MAX_EXACT_QUBITS;
    const clusters =
      !whole && isLattice(system.layout)
        ? new LatticeClusters(system)
        : Windows.first(system, pool, whole);
    return new ClusterExpansionEngine(system, pool, clusters, successor);
  }

  refusal(observable: Term): string | null {
    for (const factors of new Factorised(this.system.layout, [observable]).strings) {
      const cause = this.clusters.refusal(factors);
      if (cause)
        return `${formatString(factors)} ${cause}, which is too far for a cluster expansion`;
    }
    return null;
  }

  async expect(theta: Vector, observables: readonly Term[]): Promise<Expectation> {
    const { layout } = this.system;
    const parts = new Factorised(layout, observables);
    const watched = this.watching(parts.strings);
    const { last } = this;
    const known =
      this.errorKind !== 'rounding' &&
      last?.theta === theta &&
      watched.strings.length === this.system.strings.length
        ? last
        : undefined;
    const found: Vector[] = [];
    const compared =
      this.errorKind === 'rounding' ? 0 : Math.min(this.clusters.level, LEVELS_COMPARED);
    for (let back = compared; back >= 0; back--)
      found.push(
        known && back === 0
          ? known.moments.subarray(1)
          : await this.stringValues(watched, theta, back),
      );
    const values = watched.observedValues(found[compared]);
    if (this.errorKind === 'rounding')
      return { values: parts.values(values), errors: new Float64Array(observables.length) };
    if (compared === 0)
      return {
        values: parts.values(values),
        errors: new Float64Array(observables.length).fill(Infinity),
      };

    // A long string is NaN on the narrower levels, and has no change there.
    const supports = watched.strings.map((factors) => factors.map(({ qubit }) => qubit));
    const changes = found
      .slice(1)
      .map((after, k) => subtract(after, found[k]).map((change) => change || 0));
    const truncation = stringErrors(layout, supports, changes, this.system.strings.length);
    const loops = await this.loopErrors(theta);
    const errors = Float64Array.from(watched.observed, ({ strings: [s] }) =>
      Number.isNaN(found[compared - 1][s] + found[compared][s])
        ? Infinity
        : truncation(s) +
          Math.min(loops.all, 2) +
          10 * Math.max(VALUE_ACCURACY, known?.accuracy ?? 0),
    );
    return {
      values: parts.values(values),
      errors: parts.errors(values, errors),
      irreducible: { size: Math.min(loops.irreducible, 2), cause: WINDING },
    };
  }

  async covariances(
    theta: Vector,
    observables: readonly Term[],
    accuracy: number,
  ): Promise<Vector[]> {
    const { system, pool, clusters } = this;
    // A response to other strings breaks the symmetries that allow larger clusters.
    let regions = this.regions;
    for (let back = 1; regions.some(({ sites }) => sites.length > MAX_EXACT_QUBITS); back++)
      regions = clusters.regions(back);
    const parts = new Factorised(system.layout, observables);
    const slopes = await observedSlopes({ system, pool, regions }, theta, parts.strings, accuracy);
    const watched = this.watching(parts.hasProducts ? parts.strings : []);
    const values = parts.hasProducts
      ? watched.observedValues(await this.stringValues(watched, theta, 0))
      : theta;
    return parts.slopes(values, slopes, theta.length);
  }

  covariancesCost(observables: number): number {
    const share = this.width / this.system.qubits;
    return 2 * observables * share * this.cost.evaluation;
  }

  /** From how the fits have changed as the clusters grew, so it is asked once at each level. */
  async parameterError({ theta, precision }: EngineFit): Promise<EngineError | null> {
    if (this.errorKind === 'rounding') return null;
    const { system, trail, clusters } = this;
    const supports = system.terms.map(supportOf);
    const sizes = system.combinations.map(({ weights }) => maxAbs(weights));
    let onSites: Vector = new Float64Array(system.qubits).fill(Infinity);
    const changes = [...(trail?.changes ?? [])];
    if (trail) {
      const moves = subtract(theta, trail.theta).map((move, j) => move * sizes[j]);
      changes.push({
        moves,
        sizes: siteChanges(system.layout, supports, moves),
        skipped: clusters.level > trail.level + clusters.stride,
      });
      // Unless every cluster over a site has grown, the earlier estimate still stands.
      onSites = truncationErrors(changes).map((error, site) =>
        Math.max(error + precision, clusters.isCurrentAt(site) ? 0 : trail.errors[site]),
      );
    }
    this.trail = { level: clusters.level, theta, changes, errors: onSites };
    if (!trail) return { errors: theta.map(() => Infinity) };
    const { all, irreducible } = await this.loopErrors(theta);
    const errors = theta.map(
      (_, j) => (maxAbs(supports[j].map((site) => onSites[site])) + all) / sizes[j],
    );
    return { errors, irreducible: { size: irreducible, cause: WINDING } };
  }

  /** It is the integral of the exponent's error over the temperature, and that error grows as it falls. */
  async logZError(theta: Vector): Promise<number> {
    const { strings } = this.system;
    const exponent = Array.from(this.system.weights(theta), (weight, s) => ({
      weight,
      factors: strings[s],
    }));
    return (await this.expect(theta, [exponent])).errors[0] / 2;
  }

  refined({ terms, errors, allowed, irreducible }: RefinementGoal): Engine | null {
    const { system, pool, clusters, successor, trail } = this;
    if (this.errorKind === 'rounding') return null;
    const floor = irreducible?.size ?? 0;
    const reducible = errors.map((error, j) => error - floor * Math.max(1, normBound(terms[j])));
    const wanting = [...terms.keys()].filter((j) => floor < Infinity && reducible[j] > allowed[j]);
    if (wanting.length === 0) return null;
    const grown = clusters.grown(new Set(wanting.flatMap((j) => supportOf(terms[j]))));
    const larger = grown && new ClusterExpansionEngine(system, pool, grown, successor, trail);
    const cost = larger?.cost.evaluation ?? Infinity;
    const changes = trail?.changes ?? [];
    /** Whether the error is likely to be past `least`, and past the goal, after this many more levels. */
    const fallsShort = (levels: number, least: number): boolean => {
      const shrinking = changes.length > 1 ? convergenceRatio(changes) ** levels : 1;
      return wanting.some(
        (j) => reducible[j] * shrinking > Math.max(allowed[j], least * normBound(terms[j])),
      );
    };
    if (successor && !clusters.endsWhole) {
      const isSlow = cost > SUCCESSOR_SECONDS_PER_SITE * system.qubits;
      const isCold = clusters.level > 1 && fallsShort(LEVELS_COMPARED, SUCCESSOR_ERROR.cold);
      if (isCold || (isSlow && fallsShort(1, SUCCESSOR_ERROR.share * successor.defaultAccuracy)))
        return successor;
    }
    const known = changes.length > 1 && Number.isFinite(maxAbs(errors));
    const hopeless =
      known &&
      cost > COSTLY_SECONDS &&
      !clusters.endsWhole &&
      maxAbs(changes[changes.length - 1].sizes) >= (clusters.promisingChange ?? 0) &&
      fallsShort(2, 30 * clusters.defaultAccuracy);
    return hopeless ||
      cost > Math.min(clusters.secondsPerSite * system.qubits, MAX_EVALUATION_SECONDS)
      ? null
      : larger;
  }

  preconditioners(couplings: Vector): readonly Evaluator[] {
    this.clusterSums ??= clusterPreconditioners(this.system, this.pool, this.cost.evaluation);
    const sums = this.clusterSums(couplings);
    if (this.cost.evaluation <= COSTLY_SECONDS || this.clusters.level === 0) return sums;
    // The level before stands in for a costly Hessian, where small clusters are too rough.
    this.levelBefore ??= new ClusterSum(this.system, this.pool, this.clusters.regions(1));
    const { evaluation } = this.levelBefore.cost;
    return evaluation > (sums.at(-1)?.cost.evaluation ?? Infinity) &&
      evaluation <= this.cost.evaluation / 2
      ? [...sums, this.levelBefore]
      : sums;
  }

  private watching(strings: readonly PauliString[]): PauliSystem {
    return this.system.observing(strings.map((factors) => [{ weight: 1, factors }]));
  }

  /** Every string's value, with each cluster `back` levels smaller. */
  private async stringValues(watched: PauliSystem, theta: Vector, back: number): Promise<Vector> {
    return (
      await new ClusterSum(watched, this.pool, this.clusters.regions(back)).moments(
        theta,
        VALUE_ACCURACY,
      )
    ).subarray(1);
  }

  private loopErrors(theta: Vector): Promise<LoopErrors> {
    return this.clusters.loopErrors(
      theta,
      sum(this.pieces.map(({ copies, components }) => components * totalWeight(copies))),
    );
  }
}
