import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { supportOf } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';

/** One change can vanish by chance, so a site answers for those this near it too. */
const NEARBY = [-2, -1, 0, 1, 2];
const FIRST_RATIO = 0.5;
const SLOWEST_RATIO = 0.9;
/** The next change is taken as this many times what the ratio says, and at least this share of the last. */
const SAFETY = 5;
const LEAST_SHARE = 0.25;

/**
 * The error of a fit on windows, site by site. Changes between widths shrink about geometrically, so
 * what is left is the next change over (1 − ratio).
 */
export class WindowErrors {
  /** The worst error over its goal that two more widths would leave. */
  outlook = 0;
  private readonly supports: number[][];
  /** Each term's largest weight: site errors are in units of one string's coefficient. */
  private readonly sizes: number[];
  private readonly goals: Vector;
  private readonly errors: Vector;
  private readonly floor: number;
  private lastChange = NaN;

  /** `floor` is what the solver's own tolerance leaves unknown. */
  constructor({ qubits, terms, combinations }: PauliSystem, termGoals: Vector, floor: number) {
    this.supports = terms.map(supportOf);
    this.sizes = combinations.map(({ weights }) => maxAbs(weights));
    this.errors = new Float64Array(qubits).fill(Infinity);
    this.goals = new Float64Array(qubits).fill(Number.MAX_VALUE);
    this.floor = floor;
    this.supports.forEach((sites, j) => {
      for (const site of sites)
        this.goals[site] = Math.min(this.goals[site], termGoals[j] * this.sizes[j]);
    });
  }

  get met(): boolean {
    return this.errors.every((error, site) => error <= this.goals[site]);
  }

  /** Whether this window holds a site whose goal is not met. */
  isOpen(first: number, width: number): boolean {
    const { errors, goals } = this;
    for (let k = 0; k < width; k++) {
      const site = (first + k) % errors.length;
      if (errors[site] > goals[site]) return true;
    }
    return false;
  }

  /** Takes in a fit whose open windows were widened, and returns each term's error. */
  update(before: Vector, after: Vector): Vector {
    const { errors, goals, supports, sizes } = this;
    const qubits = errors.length;
    const changes = new Float64Array(qubits);
    supports.forEach((sites, j) => {
      for (const site of sites)
        changes[site] = Math.max(changes[site], Math.abs(after[j] - before[j]) * sizes[j]);
    });
    const measured = maxAbs(changes) / this.lastChange;
    const ratio = Number.isNaN(measured) ? FIRST_RATIO : Math.min(measured, SLOWEST_RATIO);
    const share = Math.min(Math.max(SAFETY * ratio, LEAST_SHARE), 1) / (1 - ratio);
    this.lastChange = maxAbs(changes);
    errors.forEach((earlier, site) => {
      const found =
        this.floor + maxAbs(NEARBY.map((k) => changes[(site + k + qubits) % qubits])) * share;
      // Where the goal was met, not every window was widened, so the earlier estimate still stands.
      errors[site] = earlier <= goals[site] ? Math.max(earlier, found) : found;
    });
    this.outlook = Number.isNaN(measured)
      ? 0
      : maxAbs(errors.map((error, site) => error / goals[site])) * ratio ** 2;
    return after.map((_, j) => maxAbs(supports[j].map((site) => errors[site])) / sizes[j]);
  }
}
