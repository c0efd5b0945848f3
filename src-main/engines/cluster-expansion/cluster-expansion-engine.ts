import { maxAbs, subtract, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { formatString, normBound, supportOf } from '../../../src-shared/physics/pauli.ts';
import type { PauliString, Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../../src-shared/solvers/engine.ts';
import type {
  Engine,
  EngineError,
  EngineFit,
  Expectation,
  Purpose,
  RefinementGoal,
} from '../engine.ts';
import { exact } from '../exact/spec.ts';
import type { Pool } from '../kernel/pool.ts';
import { ClusterSum } from './cluster-sum.ts';
import { Factorised } from './factorised.ts';
import { observedSlopes } from './observed-slopes.ts';
import { clusterPreconditioners } from './preconditioners.ts';
import type { Preconditioners } from './preconditioners.ts';
import { coversWhole, windowRegions } from './regions.ts';
import { convergenceRatio, siteChanges, truncationErrors } from './truncation.ts';
import type { Change } from './truncation.ts';
import { isAffordable, windowWidths } from './widths.ts';
import { unseenLoopError, windingError } from './winding.ts';

const WINDING = { code: 'winding' } as const;
const VALUE_ACCURACY = 1e-13;
/** Values are compared over this many narrower levels. */
const LEVELS_COMPARED = 3;
/** Past this for one evaluation, a width is tried only if two more could reach the goal. */
const COSTLY_SECONDS = 2;

/** The fits on narrower windows, against which a fit is judged. */
interface Trail {
  level: number;
  theta: Vector;
  /** From each fit to the next, in units of one string's coefficient. */
  changes: Change[];
  errors: Vector;
}

/** Windows along the model's layout, widened wherever the error is too large. */
export class ClusterExpansionEngine extends ClusterSum implements Engine {
  readonly defaultAccuracy = 1e-6;
  private readonly widths: number[];
  /** For the window from each qubit, its place among `widths`. */
  private readonly levels: Int32Array;
  private readonly level: number;
  private trail: Trail | null;
  private clusterSums: Preconditioners | undefined;

  constructor(system: PauliSystem, pool: Pool, levels: Int32Array, trail: Trail | null = null) {
    const widths = windowWidths(system.layout);
    super(
      system,
      pool,
      windowRegions(system.layout.strands, (site) => widths[levels[site]]),
    );
    this.widths = widths;
    this.levels = levels;
    this.level = maxAbs(levels);
    this.trail = trail;
  }

  /** Where only values are wanted, a small system is done whole. */
  static first(system: PauliSystem, pool: Pool, purpose: Purpose): ClusterExpansionEngine {
    const whole = purpose !== 'fit' && system.qubits <= exact.maxQubits;
    const level = whole ? windowWidths(system.layout).length - 1 : 0;
    return new ClusterExpansionEngine(system, pool, new Int32Array(system.qubits).fill(level));
  }

  /** A string must fit the widest windows but one, or nothing would tell its error. */
  refusal(observable: Term): string | null {
    const { layout } = this.system;
    const [widest, maxSpan = 0] = this.widths.toReversed();
    const tooLong = new Factorised(layout, [observable]).strings.find((factors) => {
      const strand = layout.strands[layout.strandOf[factors[0].qubit]];
      const room = strand.ring ? Math.min(maxSpan, strand.sites.length + 1 - widest) : maxSpan;
      return !coversWhole(strand, widest) && layout.span(factors) > room;
    });
    return tooLong
      ? `${formatString(tooLong)} spans ${layout.span(tooLong)} sites of the model's chain, which is too far for a cluster expansion`
      : null;
  }

  async expect(theta: Vector, observables: readonly Term[]): Promise<Expectation> {
    const { layout } = this.system;
    const parts = new Factorised(layout, observables);
    const watched = this.watching(parts.strings);
    const found: Vector[] = [];
    const compared = this.errorKind === 'rounding' ? 0 : Math.min(this.level, LEVELS_COMPARED);
    for (let back = compared; back >= 0; back--)
      found.push(await this.stringValues(watched, theta, back));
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
    const changes = found.slice(1).map((after, k) => ({
      sizes: siteChanges(
        layout,
        supports,
        subtract(after, found[k]).map((change) => change || 0),
      ),
    }));
    const onSites = truncationErrors(changes);
    const loops = await this.loopErrors(theta);
    const errors = Float64Array.from(watched.observed, ({ strings: [s] }) =>
      Number.isNaN(found[compared - 1][s] + found[compared][s])
        ? Infinity
        : maxAbs(supports[s].map((site) => onSites[site])) +
          Math.min(loops.all, 2) +
          10 * VALUE_ACCURACY,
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
    const { system, pool, regions } = this;
    const parts = new Factorised(system.layout, observables);
    const slopes = await observedSlopes({ system, pool, regions }, theta, parts.strings, accuracy);
    const watched = this.watching(parts.hasProducts ? parts.strings : []);
    const values = parts.hasProducts
      ? watched.observedValues(await this.stringValues(watched, theta, 0))
      : theta;
    return parts.slopes(values, slopes, theta.length);
  }

  covariancesCost(observables: number): number {
    const share = Math.min(this.widths[this.level] / this.system.qubits, 1);
    return 2 * observables * share * this.cost.evaluation;
  }

  /** From how the fits have changed as the windows grew, so it is asked once at each level. */
  async parameterError({ theta, precision }: EngineFit): Promise<EngineError | null> {
    if (this.errorKind === 'rounding') return null;
    const { system, trail, levels } = this;
    const supports = system.terms.map(supportOf);
    const sizes = system.combinations.map(({ weights }) => maxAbs(weights));
    let onSites: Vector = new Float64Array(system.qubits).fill(Infinity);
    const changes = [...(trail?.changes ?? [])];
    if (trail) {
      const moves = subtract(theta, trail.theta).map((move, j) => move * sizes[j]);
      changes.push({
        sizes: siteChanges(system.layout, supports, moves),
        skipped: this.level > trail.level + 1,
      });
      // Unless every window over a site was widened, the earlier estimate still stands.
      onSites = truncationErrors(changes).map((error, site) =>
        Math.max(
          error + precision,
          this.windowsOver(site, this.level).some((first) => levels[first] < this.level)
            ? trail.errors[site]
            : 0,
        ),
      );
    }
    this.trail = { level: this.level, theta, changes, errors: onSites };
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
    const { system, widths, level } = this;
    if (this.errorKind === 'rounding' || level + 1 === widths.length) return null;
    const levels = this.levels.slice();
    const floor = irreducible?.size ?? 0;
    let excess = 0;
    terms.forEach((term, j) => {
      const reducible = errors[j] - floor * Math.max(1, normBound(term));
      if (reducible <= allowed[j] || floor === Infinity) return;
      excess = Math.max(excess, reducible / allowed[j]);
      for (const site of supportOf(term))
        for (const first of this.windowsOver(site, level + 1)) levels[first] = level + 1;
    });
    if (excess === 0) return null;
    const wider = new ClusterExpansionEngine(system, this.pool, levels, this.trail);
    const { evaluation } = wider.cost;
    const changes = this.trail?.changes ?? [];
    const known = Number.isFinite(excess) && changes.length > 1;
    const outOfReach = known && excess * convergenceRatio(changes) ** 2 > 1;
    const hopeless = outOfReach && evaluation > COSTLY_SECONDS && !this.endsWhole;
    return hopeless || !isAffordable(evaluation, system.qubits) ? null : wider;
  }

  preconditioners(couplings: Vector): readonly Evaluator[] {
    this.clusterSums ??= clusterPreconditioners(this.system, this.pool, this.cost.evaluation);
    return this.clusterSums(couplings);
  }

  /** The first sites of the windows of a level that hold this site. */
  private windowsOver(site: number, level: number): number[] {
    const { strands, strandOf, position } = this.system.layout;
    const { sites, ring } = strands[strandOf[site]];
    const length = ring ? this.widths[level] : Math.min(this.widths[level], position[site] + 1);
    return Array.from(
      { length },
      (_, back) => sites.at((position[site] - back) % sites.length) as number,
    );
  }

  private get endsWhole(): boolean {
    const widest = this.widths[this.widths.length - 1];
    return this.system.layout.strands.every((strand) => coversWhole(strand, widest));
  }

  private watching(strings: readonly PauliString[]): PauliSystem {
    return this.system.observing(strings.map((factors) => [{ weight: 1, factors }]));
  }

  /** Every string's value, with each window `back` levels narrower. */
  private async stringValues(watched: PauliSystem, theta: Vector, back: number): Promise<Vector> {
    const { widths, levels } = this;
    const regions = windowRegions(
      this.system.layout.strands,
      (site) => widths[Math.max(levels[site] - back, 0)],
    );
    return (
      await new ClusterSum(watched, this.pool, regions).moments(theta, VALUE_ACCURACY)
    ).subarray(1);
  }

  /** From loops that no window holds. Those round a long ring never will be held. */
  private async loopErrors(theta: Vector): Promise<{ all: number; irreducible: number }> {
    const { system, pool, widths, levels } = this;
    const { strands } = system.layout;
    const rings = strands.filter(
      (strand) =>
        strand.ring && !strand.sites.some((site) => coversWhole(strand, widths[levels[site]])),
    );
    let winding = 0;
    for (const ring of rings)
      winding = Math.max(winding, await windingError(system, pool, theta, ring));
    // The Euler characteristic of the windows falls by one for each loop that none of them holds.
    const characteristic = sum(this.pieces.map(({ weight, components }) => weight * components));
    const narrowest = widths[levels.reduce((a, b) => Math.min(a, b))];
    const unseen =
      characteristic < strands.length - rings.length
        ? unseenLoopError(system, theta, narrowest)
        : 0;
    return { all: winding + unseen, irreducible: this.endsWhole ? 0 : winding };
  }
}
