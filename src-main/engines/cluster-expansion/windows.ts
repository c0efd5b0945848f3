import { maxAbs, type Vector } from '../../../src-shared/algebra/vector.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { MAX_EXACT_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { Pool } from '../../numerics/pool.ts';
import type { Clusters, LoopErrors } from './clusters.ts';
import { coversWhole, windowRegions, type Region } from './regions.ts';
import { unseenLoopError, windingError } from './winding.ts';

const MAX_WIDTH = 12;

/** Windows along the model's layout, widened wherever the error is too large. */
export class Windows implements Clusters {
  readonly level: number;
  readonly defaultAccuracy = 1e-6;
  readonly stride = 1;
  readonly secondsPerSite = 0.5;
  readonly endsWhole: boolean;
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly widths: number[];
  /** For the window from each qubit, its place among `widths`. */
  private readonly levels: Int32Array;

  private constructor(system: PauliSystem, pool: Pool, levels: Int32Array) {
    const widths = windowWidths(system.layout);
    this.system = system;
    this.pool = pool;
    this.widths = widths;
    this.levels = levels;
    this.level = maxAbs(levels);
    this.endsWhole = system.layout.strands.every((strand) =>
      coversWhole(strand, widths[widths.length - 1]),
    );
  }

  /** The narrowest, or with `whole` the widest. */
  static first(system: PauliSystem, pool: Pool, whole: boolean): Windows {
    const level = whole ? windowWidths(system.layout).length - 1 : 0;
    return new Windows(system, pool, new Int32Array(system.qubits).fill(level));
  }

  regions(back: number): Region[] {
    const { widths, levels } = this;
    return windowRegions(
      this.system.layout.strands,
      (site) => widths[Math.max(levels[site] - back, 0)],
    );
  }

  /** A string must fit the widest windows but one, or nothing would tell its error. */
  refusal(factors: PauliString): string | null {
    const { layout } = this.system;
    const [widest, maxSpan = 0] = this.widths.toReversed();
    const strand = layout.strands[layout.strandOf[factors[0].qubit]];
    const room = strand.ring ? Math.min(maxSpan, strand.sites.length + 1 - widest) : maxSpan;
    return !coversWhole(strand, widest) && layout.span(factors) > room
      ? `spans ${layout.span(factors)} sites of the model's chain`
      : null;
  }

  isCurrentAt(site: number): boolean {
    return this.windowsOver(site, this.level).every((first) => this.levels[first] >= this.level);
  }

  grown(sites: Iterable<number>): Clusters | null {
    const next = this.level + 1;
    if (next === this.widths.length) return null;
    const levels = this.levels.slice();
    for (const site of sites)
      for (const first of this.windowsOver(site, next)) levels[first] = next;
    return new Windows(this.system, this.pool, levels);
  }

  /** Loops round a long ring never will be held. */
  async loopErrors(theta: Vector, characteristic: number): Promise<LoopErrors> {
    const { system, pool, widths, levels } = this;
    const { strands, reach } = system.layout;
    const rings = strands.filter(
      (strand) =>
        strand.ring && !strand.sites.some((site) => coversWhole(strand, widths[levels[site]])),
    );
    let winding = 0;
    for (const ring of rings)
      winding = Math.max(winding, await windingError(system, pool, theta, ring));
    // Euler's characteristic falls by one for each loop that no window holds: one that goes out past a window and comes back.
    const narrowest = widths[levels.reduce((a, b) => Math.min(a, b))];
    const length = Math.max(3, Math.ceil((2 * narrowest) / (reach - 1)));
    const unseen =
      characteristic < strands.length - rings.length ? unseenLoopError(system, theta, length) : 0;
    return { all: winding + unseen, irreducible: this.endsWhole ? 0 : winding };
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
}

/**
 * The window widths to try, in order. Each is wider than the last by enough to hold one more of the
 * longest strings: by less, two widths could agree and both be wrong. Short strands end whole.
 */
function windowWidths({ strands, reach }: Layout): number[] {
  const widths: number[] = [];
  const isWhole = (width: number): boolean => strands.every((strand) => coversWhole(strand, width));
  for (let width = Math.max(4, reach); width <= MAX_WIDTH; width += Math.max(1, reach - 1)) {
    widths.push(width);
    if (isWhole(width)) return widths;
  }
  return isWhole(MAX_EXACT_QUBITS) ? [...widths, MAX_EXACT_QUBITS] : widths;
}
