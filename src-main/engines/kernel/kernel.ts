import type { Plan } from './plan.ts';
import type { Bounds, Series } from './series.ts';

const REGIONS = ['origin', 'steps', 'reach', 'tables', 'slots', 'signs', 'factors'] as const;
type Region = (typeof REGIONS)[number];

interface Exports extends Record<Region | 'weights' | 'series' | 'results', WebAssembly.Global> {
  memory: WebAssembly.Memory;
  layOut(...sizes: number[]): number;
  findBounds(norm: number, topTolerance: number, bottomTolerance: number, steps: number): void;
  traceColumns(centre: number, halfWidth: number, passes: number, first: number, end: number): void;
  sampleColumns(...seriesThenColumns: number[]): void;
}

const SERIES_ROOM = 512;
/** Below this norm, Lanczos would cost more than the passes it saves. */
const SMALL_NORM = 1.5;
/** Slack δ above the top level multiplies the rounding error by e^δ. */
const TOP_SLACK = 0.08;

/** Sums over columns: the identity's, Σ‖T_K v‖², then each string's. */
export type Sums = Float64Array;
export const SUMS_HEADER = 2;

/** One instance of the WebAssembly kernel, with memory of its own. */
export class Kernel {
  /** Called after each pass over sampled columns. */
  onPass: () => void = () => {};
  private readonly wasm: Exports;
  private loaded = { id: 0, seriesRoom: 0, wholeBlocks: false };
  private doubles = new Float64Array(0);
  private at = { weights: 0, series: 0, results: 0 };

  constructor(module: WebAssembly.Module) {
    const imports = { sample: { passDone: () => this.onPass() } };
    this.wasm = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
  }

  /** A close estimate, which the sums' growth confirms. Each `attempt` tries harder. */
  bounds(plan: Plan, weights: Float64Array, attempt: number): Bounds {
    let norm = 0;
    for (let s = 0; s < weights.length; s++) norm += Math.abs(weights[s]);
    if (norm < SMALL_NORM || !Number.isFinite(norm))
      return { low: -norm - 0.01, high: norm + 0.01 };
    this.load(plan, weights, 0, false);
    const tolerance = Math.max(TOP_SLACK / norm, 1e-14);
    this.wasm.findBounds(norm, tolerance, Math.max(tolerance, 2e-3), 8 * 4 ** attempt);
    const low = norm * this.doubles[this.at.results];
    const high = norm * this.doubles[this.at.results + 1];
    return { low: low - TOP_SLACK - 0.01 * (high - low), high: high + TOP_SLACK };
  }

  trace(plan: Plan, weights: Float64Array, series: Series, first: number, end: number): Sums {
    this.loadSeries(plan, weights, series);
    this.wasm.traceColumns(series.centre, series.halfWidth, series.passes, first, end);
    return this.results(weights.length + SUMS_HEADER);
  }

  /** The sums of eight random columns: together, or `separately` and end to end. */
  sample(
    plan: Plan,
    weights: Float64Array,
    series: Series,
    { stream, sector, separately }: { stream: number; sector: number; separately: boolean },
  ): Sums {
    this.loadSeries(plan, weights, series);
    const { centre, halfWidth, passes } = series;
    this.wasm.sampleColumns(centre, halfWidth, passes, stream, sector, +separately);
    return this.results((weights.length + SUMS_HEADER) * (separately ? 8 : 1));
  }

  private results(length: number): Sums {
    return this.doubles.slice(this.at.results, this.at.results + length);
  }

  private loadSeries(plan: Plan, weights: Float64Array, { coefficients }: Series): void {
    this.load(plan, weights, coefficients.length, true);
    this.doubles.set(coefficients, this.at.series);
  }

  private load(
    plan: Plan,
    weights: Float64Array,
    seriesLength: number,
    needsBlocks: boolean,
  ): void {
    const { id, seriesRoom, wholeBlocks } = this.loaded;
    if (id !== plan.id || seriesRoom < seriesLength || (needsBlocks && !wholeBlocks)) {
      this.layOut(plan, Math.max(seriesLength, SERIES_ROOM), needsBlocks || plan.qubits <= 14);
    }
    this.doubles.set(weights, this.at.weights);
  }

  private layOut(plan: Plan, seriesRoom: number, wholeBlocks: boolean): void {
    const { wasm } = this;
    const shape = [plan.qubits, plan.rowBits, plan.columnBits, plan.slots.length];
    const tables = [plan.realGroups, plan.groups, plan.tableBytes];
    if (!wasm.layOut(...shape, ...tables, seriesRoom, +wholeBlocks)) {
      throw new Error(`There is not enough memory for ${plan.qubits} qubits; try fewer threads.`);
    }
    const bytes = new Uint8Array(wasm.memory.buffer);
    for (const region of REGIONS)
      bytes.set(new Uint8Array(plan[region].buffer), wasm[region].value);
    this.doubles = new Float64Array(wasm.memory.buffer);
    this.at = {
      weights: wasm.weights.value / 8,
      series: wasm.series.value / 8,
      results: wasm.results.value / 8,
    };
    this.loaded = { id: plan.id, seriesRoom, wholeBlocks };
  }
}
