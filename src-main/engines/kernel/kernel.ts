import { sum } from '../../../src-shared/algebra/vector.ts';
import { gramShape } from './plan.ts';
import type { Plan } from './plan.ts';
import type { Bounds, Series } from './series.ts';

const REGIONS = ['origin', 'steps', 'reach', 'tables', 'slots', 'signs', 'factors'] as const;
type Region = (typeof REGIONS)[number];
type Address = 'weights' | 'series' | 'results' | 'blockSum' | 'spare';

interface Exports extends Record<Region | Address, WebAssembly.Global> {
  memory: WebAssembly.Memory;
  layOut(...sizes: number[]): number;
  findBounds(norm: number, topTolerance: number, bottomTolerance: number, steps: number): void;
  traceColumns(centre: number, halfWidth: number, passes: number, first: number, end: number): void;
  sampleColumns(...seriesThenColumns: number[]): void;
  filterColumns(...seriesThenColumns: number[]): number;
  filterBasis(centre: number, halfWidth: number, passes: number, block: number): number;
  matrixElements(...addresses: number[]): void;
  addProducts(...addressesAndSizes: number[]): void;
}

const SERIES_ROOM = 512;
/** Below this norm, Lanczos would cost more than the passes it saves. */
const SMALL_NORM = 1.5;
/** Slack δ above the top level multiplies the rounding error by e^δ. */
const TOP_SLACK = 0.08;

/** Sums over columns: the identity's, Σ‖T_K v‖², then each string's. */
export type Sums = Float64Array;
export const SUMS_HEADER = 2;

/** One point s of the Kubo–Mori integral: u = ρ^(s/2) r and v = ρ^((1−s)/2) r′, from numbered streams. */
export interface SketchNode {
  sides: Series[];
  scale: number;
  stream: number;
}

/** One instance of the WebAssembly kernel, with memory of its own. */
export class Kernel {
  /** Called after each pass over sampled columns. */
  onPass: () => void = () => {};
  private readonly wasm: Exports;
  private loaded = { id: 0, seriesRoom: 0, wholeBlocks: false, spareBytes: 0 };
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
    return this.results(plan.slots.length + SUMS_HEADER);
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
    return this.results((plan.slots.length + SUMS_HEADER) * (separately ? 8 : 1));
  }

  /** The series times one block of basis columns, 16 numbers a row of its sector. It lasts until the next call. */
  columns(
    plan: Plan,
    weights: Float64Array,
    series: Series,
    block: number,
  ): { entries: Float64Array; growth: number } {
    this.loadSeries(plan, weights, series);
    const growth = this.wasm.filterBasis(series.centre, series.halfWidth, series.passes, block);
    const start = this.wasm.blockSum.value / 8;
    return { entries: this.doubles.subarray(start, start + 16 * 2 ** plan.rowBits), growth };
  }

  /** The Gram matrix of ⟨u| P |v⟩, summed over the nodes, with the rows and columns of `gramShape`. */
  gram(plan: Plan, weights: Float64Array, nodes: readonly SketchNode[]): Float64Array {
    const { wasm } = this;
    const { rows, columns, blocks, samples } = gramShape(plan);
    const blockBytes = 128 * 2 ** plan.rowBits;
    // The odd padding spreads cache sets.
    const stride = 8 * samples + 64;
    const sizes = [blocks * blockBytes, 8 * plan.tableBytes, rows * stride, 8 * rows * columns];
    const lengths = nodes.flatMap(({ sides }) => sides.map((own) => own.coefficients.length));
    this.load(plan, weights, Math.max(...lengths), true, sum(sizes));
    const [left, wide, elements, out] = sizes.map(
      (_, k) => wasm.spare.value + sum(sizes.slice(0, k)),
    );
    const filter = (
      { centre, halfWidth, passes, coefficients }: Series,
      stream: number,
    ): number => {
      this.doubles.set(coefficients, this.at.series);
      wasm.filterColumns(centre, halfWidth, passes, stream, 0);
      return wasm.blockSum.value;
    };
    this.doubles.fill(0, elements / 8, out / 8 + rows * columns);
    for (const { sides, scale, stream } of nodes) {
      for (let a = 0; a < blocks; a++) {
        const from = filter(sides[0], stream + a) / 8;
        this.doubles.copyWithin((left + a * blockBytes) / 8, from, from + blockBytes / 8);
      }
      for (let b = 0, to = elements; b < blocks; b++) {
        const right = filter(sides[1], stream + blocks + b);
        for (let turn = 0; turn < 8 * blocks; turn++, to += 128)
          wasm.matrixElements(left + (turn >> 3) * blockBytes, right, wide, scale, to, stride);
      }
      wasm.addProducts(elements, rows, columns, 8 * samples, stride, out);
    }
    return this.doubles.slice(out / 8, out / 8 + rows * columns);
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
    spareBytes = 0,
  ): void {
    const { id, seriesRoom, wholeBlocks } = this.loaded;
    const roomy = seriesRoom >= seriesLength && this.loaded.spareBytes >= spareBytes;
    if (id !== plan.id || !roomy || (needsBlocks && !wholeBlocks)) {
      this.layOut(
        plan,
        Math.max(seriesLength, SERIES_ROOM),
        needsBlocks || plan.qubits <= 14,
        spareBytes,
      );
    }
    this.doubles.set(weights, this.at.weights);
  }

  private layOut(plan: Plan, seriesRoom: number, wholeBlocks: boolean, spareBytes: number): void {
    const { wasm } = this;
    const shape = [
      plan.qubits,
      plan.rowBits,
      plan.columnBits,
      plan.exponentStrings,
      plan.slots.length,
    ];
    const tables = [plan.realGroups, plan.exponentGroups, plan.groups, plan.tableBytes];
    if (!wasm.layOut(...shape, ...tables, seriesRoom, +wholeBlocks, spareBytes)) {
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
    this.loaded = { id: plan.id, seriesRoom, wholeBlocks, spareBytes };
  }
}
