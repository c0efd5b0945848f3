import { firstRows, zeroMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import { addScaled, subtract, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import {
  fieldTerms,
  ownersOf,
  PauliSystem,
  type Combination,
} from '../../../src-shared/physics/system.ts';
import { Centring, conjugateGradients } from '../maximum-entropy/solvers/conjugate-gradients.ts';
import { Pool } from '../../numerics/pool.ts';
import type { Neighbourhood } from './design.ts';

const TOLERANCE = { step: 1e-3, scatter: 2e-3 };
const MAX_RARE_STEP = 0.3;
/** Keeps a direction that has gone flat from being divided by rounding. */
const SHIFT = 1e-13;
/** A product with fewer multiplications than this is not worth a call to WebAssembly. */
const SMALL_PRODUCT = 4000;

interface Parts {
  system: PauliSystem;
  neighbourhoods: readonly Neighbourhood[];
  /** For each spin, between all its strings and the fitted ones. */
  blocks: readonly Dense[];
  /** For every string: its gradient, and that of each group of rows. */
  gradient: Vector;
  scores: Dense;
  /** The median spin's coefficients, over the rows that tell something of it. */
  leverage: number;
  /** To the diagonal. */
  added: Vector;
  pool: Pool;
}

/** The score of a term that is not fitted, less what the fitted ones would take up. */
export interface Score {
  value: number;
  /** The sum of their squares is its variance. */
  byGroup: Vector;
}

/** The pseudolikelihood's Hessian H, as a sum over spins of small blocks. It is never formed whole. */
export class SpinCurvature {
  private readonly parts: Parts;
  private readonly centring: Centring;
  private scatter: Vector | undefined;

  constructor(parts: Parts) {
    const { system, neighbourhoods, blocks, added } = parts;
    const [fields, owners] = [fieldTerms(system), ownersOf(system)];
    const variances = added.map((own) => own + SHIFT);
    const shares: { term: number; field: number; share: number }[] = [];
    neighbourhoods.forEach(({ spin, features, strings, fitted }, k) => {
      const [{ re }, field, constant] = [blocks[k], fields[spin], features.indexOf(-1)];
      for (let a = 0; a < fitted; a++) {
        const mean = field && a !== constant ? re[a * fitted + constant] / re[0] || 0 : 0;
        for (const { term, weight } of owners[strings[a]]) {
          const isLone = system.combinations[term].strings.length === 1;
          variances[term] += weight ** 2 * re[0] * Math.max(1 - (isLone ? mean ** 2 : 0), 0);
          if (field && isLone && mean !== 0)
            shares.push({ term, field: field.term, share: (mean * weight) / field.weight });
        }
      }
    });
    this.parts = parts;
    this.centring = new Centring(variances, shares);
  }

  get groups(): number {
    return this.parts.scores.columns;
  }

  times(vector: Vector, width = 1): Vector {
    const { system, added } = this.parts;
    const product = overTerms(system.combinations, this.onStrings(vector, width, false), width);
    added.forEach((own, j) => {
      for (let at = j * width; at < (j + 1) * width; at++)
        product[at] += (own + SHIFT) * vector[at];
    });
    return product;
  }

  solve(vector: Vector): Vector {
    return conjugateGradients((own) => this.times(own), this.centring, vector, {
      tolerance: TOLERANCE.step,
    });
  }

  /** The part of a step that lies where the curvature is below `flat`, by two passes of (H + flat)⁻¹ flat. */
  flatPart(step: Vector, flat: Vector): Vector {
    const solve = this.stiffened(flat);
    return solve(this.centring.response(solve(this.centring.response(step, flat)), flat));
  }

  get leverage(): number {
    return this.parts.leverage;
  }

  /** For steps from far off. A rare pair's loss is exponential in θ, so H is stiffened until no step of one overshoots. */
  damped(): (vector: Vector) => Vector {
    const {
      centring,
      parts: { system, gradient },
    } = this;
    const misses = centring.centred(system.combine(gradient));
    const damping = misses.map((miss, j) =>
      Math.max(Math.abs(miss) / MAX_RARE_STEP - centring.variances[j], 0),
    );
    return this.stiffened(damping);
  }

  /** H⁻¹ times each group's score. The sum of their outer products is the sandwich H⁻¹ V H⁻¹. */
  modes(): Vector[] {
    const {
      groups,
      parts: { added },
    } = this;
    const scatter = this.solvedScores();
    return firstSites(groups).map((group) => added.map((_, j) => scatter[j * groups + group]));
  }

  /** Of the system's observables. */
  scores(): Score[] {
    const {
      groups,
      parts: { system, gradient, scores },
    } = this;
    const left = overTerms(
      system.observed,
      subtract(scores.re, this.onStrings(this.solvedScores(), groups, true)),
      groups,
    );
    // One Newton step takes up what the solver's tolerance has left.
    const values = system.combine(
      subtract(gradient, this.onStrings(this.solve(system.combine(gradient)), 1, true)),
      system.observed,
    );
    return Array.from(values, (value, o) => ({
      value,
      byGroup: left.subarray(o * groups, (o + 1) * groups),
    }));
  }

  /** Solves with H, and these curvatures of the centred terms added. */
  private stiffened(added: Vector): (vector: Vector) => Vector {
    const { centring } = this;
    const times = (own: Vector): Vector =>
      addScaled(this.times(own), 1, centring.response(own, added));
    const preconditioner = centring.plus(added);
    return (vector) =>
      conjugateGradients(times, preconditioner, vector, { tolerance: TOLERANCE.step });
  }

  private solvedScores(): Vector {
    const {
      groups: width,
      parts: { system, scores, pool },
    } = this;
    return (this.scatter ??= conjugateGradients(
      (own) => this.times(own, width),
      this.centring,
      overTerms(system.combinations, scores.re, width),
      { tolerance: TOLERANCE.scatter, width, onProgress: pool.onProgress },
    ));
  }

  /** The change in the gradient of each fitted string, or with `all` of each string, for a change of θ. */
  private onStrings(vector: Vector, width: number, all: boolean): Vector {
    const { system, neighbourhoods, blocks, pool } = this.parts;
    const weights = new Float64Array(system.exponentStrings * width);
    system.combinations.forEach((own, j) =>
      own.strings.forEach((s, k) => addRun(weights, s, own.weights[k], vector, j, width)),
    );
    const product = new Float64Array(
      (all ? system.strings.length : system.exponentStrings) * width,
    );
    neighbourhoods.forEach(({ strings, fitted }, k) => {
      const block = all ? blocks[k] : firstRows(blocks[k], fitted);
      if (width === 1 || block.re.length * width < SMALL_PRODUCT) {
        for (let a = 0; a < block.rows; a++)
          for (let b = 0; b < fitted; b++)
            addRun(product, strings[a], block.re[a * fitted + b], weights, strings[b], width);
        return;
      }
      const gathered = zeroMatrix(fitted, width);
      for (let b = 0; b < fitted; b++)
        gathered.re.set(weights.subarray(strings[b] * width, (strings[b] + 1) * width), b * width);
      const { re } = pool.algebra.multiply(block, gathered);
      for (let a = 0; a < block.rows; a++) addRun(product, strings[a], 1, re, a, width);
    });
    return product;
  }
}

function overTerms(sums: readonly Combination[], perString: Vector, width: number): Vector {
  const totals = new Float64Array(sums.length * width);
  sums.forEach(({ strings, weights }, j) =>
    strings.forEach((s, k) => addRun(totals, j, weights[k], perString, s, width)),
  );
  return totals;
}

/** Adds a multiple of one row of `width` entries to another. */
function addRun(
  to: Vector,
  row: number,
  factor: number,
  from: Vector,
  other: number,
  width: number,
): void {
  for (let a = row * width, b = other * width, end = a + width; a < end; a++, b++)
    to[a] += factor * from[b];
}
