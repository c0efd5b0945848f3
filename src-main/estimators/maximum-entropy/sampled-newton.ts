import {
  addScaled,
  dot,
  maxAbs,
  scale,
  subtract,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { PositivityViolation } from '../../../src-shared/contract/warning.ts';
import { fieldTerms, PauliSystem } from '../../../src-shared/physics/system.ts';
import { Centring, conjugateGradients } from './solvers/conjugate-gradients.ts';
import { FeatureRows } from '../../data/statistics/feature-rows.ts';
import type { ChainSample } from '../../engines/engine.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import type { Observations } from '../../model/observations.ts';
import { samplesOf } from '../pseudolikelihood/pseudolikelihood-fit.ts';

/** The entries of the sparse rows that stand for K in a step. */
const ENTRIES = { least: 4e6, perTerm: 1000, most: 4e7 };
/** The data's own covariance knows of rare bursts that the model has yet to learn, so it has this share in K. */
const DATA_SHARE = 0.3;
/** For a rare pair, a step is the logarithm of a ratio of counts, which Newton's overshoots. It is held to about this. */
const MAX_RARE_STEP = 0.4;
const MAX_STEP = 1;
const CONJUGATE = { tolerance: 0.03, maxSteps: 80 };
/** An outcome of a pair is absent below this chance, or this share of one shot. */
const ABSENT = { chance: 2e-8, shots: 0.1 };

/** A step lowers the weight of the state that the chains last fell into by this many nats, and raises that of no earlier one. */
const TRAP = { retreat: 20, stiffness: 1e-3, most: 12 };

/** A term of two spins, each with a field. */
interface Pair {
  term: number;
  weight: number;
  fields: { term: number; weight: number }[];
}

/** Newton's step for classical spins, from samples of the model. */
export class SampledNewton {
  /** Terms that run away, since some outcome of their spins never occurs. */
  readonly unbounded: boolean[];
  private readonly model: GibbsModel;
  private readonly system: PauliSystem;
  private readonly observed: Vector;
  private readonly pairs: Pair[];
  private readonly absent: number;
  private readonly data: FeatureRows | undefined;
  private readonly maxEntries: number;
  /** For each state that chains fell into and could not leave: its values less the usual ones, and how far to back away. */
  private traps: { values: Vector; retreat: number }[] = [];
  private rows: { draw: ChainSample; features: FeatureRows } | undefined;

  constructor(model: GibbsModel, { values, shots = Infinity, spins }: Observations) {
    const system = (this.system = model.system as PauliSystem);
    const fields = fieldTerms(system);
    this.model = model;
    this.observed = values;
    this.pairs = system.terms.flatMap(([{ weight, factors }, ...others], term) => {
      const own = factors.flatMap(({ qubit }) => fields[qubit] ?? []);
      return others.length === 0 && factors.length === 2 && own.length === 2
        ? [{ term, weight, fields: own }]
        : [];
    });
    this.absent = Math.max(ABSENT.chance, spins || shots < Infinity ? ABSENT.shots / shots : 0);
    this.unbounded = Array.from(
      values,
      (value, j) =>
        system.terms[j].length === 1 &&
        1 - Math.abs(value) / model.scales.norms[j] < 2 * this.absent,
    );
    for (const pair of this.pairs)
      if (outcomes(pair, values).some(({ chance }) => Math.abs(chance) < this.absent))
        for (const { term } of [pair, ...pair.fields]) this.unbounded[term] = true;
    this.maxEntries = Math.min(
      Math.max(ENTRIES.least, ENTRIES.perTerm * values.length, 10 * values.length * system.qubits),
      ENTRIES.most,
    );
    this.data = spins && new FeatureRows(samplesOf(model, spins), system.strings, this.maxEntries);
  }

  /** An outcome of a pair to which the data give a negative chance. */
  violation(): PositivityViolation | null {
    const all = this.pairs.flatMap((pair) =>
      outcomes(pair, this.observed).map((outcome) => ({ pair, ...outcome })),
    );
    const worst = all.reduce<(typeof all)[number] | undefined>(
      (a, b) => (b.chance < (a?.chance ?? -this.absent) ? b : a),
      undefined,
    );
    if (!worst) return null;
    const { pair, signs, chance } = worst;
    const terms = [...pair.fields, pair].map(({ term, weight }, k) => ({
      term: this.model.learned[term].label,
      weight: -(signs[k] ?? signs[0] * signs[1]) / weight,
    }));
    return { terms, measuredMean: 1 - 4 * chance, upperBound: 1 };
  }

  misfit(draw: ChainSample, gradient: Vector): { misfit: number; noise: number } {
    const centring = this.centring(draw, null);
    const meanSquare = (own: Vector): number =>
      sum(centring.centred(own).map((entry, j) => entry ** 2 / centring.variances[j])) / own.length;
    return {
      misfit: meanSquare(gradient),
      noise: Math.max(sum(draw.modes.map(meanSquare)), 0.1 / draw.records),
    };
  }

  /**
   * Notes where the chains of a failed step went. A burst of every cell at once is in no sample until the step that
   * lets it take over, so K knows nothing of it.
   */
  avoid(failed: ChainSample, usual: ChainSample): void {
    const { length } = failed.modes;
    const chains = failed.modes.map((mode) =>
      addScaled(subtract(failed.values, usual.values), Math.sqrt(length * (length - 1)), mode),
    );
    const values = chains.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
    this.traps = [...this.traps.slice(1 - TRAP.most), { values, retreat: TRAP.retreat }];
  }

  /** After a step that was taken. A trap that it would have left anyway is forgotten. */
  advance(step: Vector): void {
    this.traps = this.traps
      .filter(({ values, retreat }) => dot(values, step) + retreat > 0)
      .map(({ values }) => ({ values, retreat: 0 }));
  }

  step(draw: ChainSample, gradient: Vector, ridge: Vector | null): Vector {
    const {
      system,
      data,
      model: { scales },
    } = this;
    if (this.rows?.draw !== draw)
      this.rows = {
        draw,
        features: new FeatureRows(draw.samples, system.strings, this.maxEntries),
      };
    const own = this.rows.features;
    const centring = this.centring(draw, ridge);
    const [modelled, misses] = [this.variances(draw.values), centring.centred(gradient)];
    // Few rows leave K with flat directions that are not there, and one row's worth is the least that they can tell.
    const shrinkage = Math.min(gradient.length / own.rows, 1) ** 2;
    const damping = misses.map(
      (miss, j) =>
        Math.max(
          (Math.abs(miss) * Math.sqrt(scales.variances[j])) / MAX_RARE_STEP - modelled[j],
          0,
        ) +
        shrinkage * centring.variances[j] +
        (4 * scales.variances[j]) / own.rows,
    );
    const added = ridge ?? scales.gauge;
    const times = (vector: Vector): Vector => {
      const weights = system.weightChanges(vector);
      const onStrings = data
        ? addScaled(scale(1 - DATA_SHARE, own.times(weights)), DATA_SHARE, data.times(weights))
        : own.times(weights);
      const product = addScaled(
        system.combine(onStrings),
        1,
        centring.response(vector, damping),
      ).map((entry, j) => entry + added[j] * vector[j]);
      return this.traps.reduce<Vector>(
        (total, { values }) => addScaled(total, TRAP.stiffness * dot(values, vector), values),
        product,
      );
    };
    const pushed = this.traps.reduce<Vector>(
      (total, { values, retreat }) => addScaled(total, -TRAP.stiffness * retreat, values),
      scale(-1, gradient),
    );
    const step = conjugateGradients(times, centring, pushed, CONJUGATE);
    const couplings = maxAbs(
      system.weightChanges(step).filter((_, s) => system.strings[s].length > 1),
    );
    return scale(Math.min(MAX_STEP / couplings, 1), step);
  }

  private centring({ values, records }: ChainSample, ridge: Vector | null): Centring {
    const {
      observed,
      pairs,
      model: { scales },
    } = this;
    const shares = pairs.flatMap(({ term, weight, fields }) =>
      fields.map((field, k) => ({
        term,
        field: field.term,
        share: (weight * meanOf(fields[1 - k], observed)) / field.weight,
      })),
    );
    const measured = this.variances(observed);
    return new Centring(
      this.variances(values).map(
        (own, j) =>
          Math.max(own, measured[j]) + (16 * scales.variances[j]) / records + (ridge?.[j] ?? 0),
      ),
      shares,
    );
  }

  /** Of the centred terms, in a state with these values. */
  private variances(values: Vector): Vector {
    const {
      system,
      observed,
      model: { scales },
    } = this;
    const variances = scales.variances.map((own, j) =>
      system.terms[j].length === 1 ? Math.max(own - values[j] ** 2, 0) : own,
    );
    for (const pair of this.pairs) {
      const [a, b] = pair.fields.map((field) => meanOf(field, observed));
      const table = outcomes(pair, values).map(({ signs, chance }) => ({
        chance: Math.max(chance, 0),
        value: pair.weight * (signs[0] - a) * (signs[1] - b),
      }));
      const mean = sum(table.map(({ chance, value }) => chance * value));
      variances[pair.term] = sum(table.map(({ chance, value }) => chance * (value - mean) ** 2));
    }
    return variances;
  }
}

const meanOf = ({ term, weight }: Pair['fields'][number], values: Vector): number =>
  values[term] / weight;

const SIGNS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

function outcomes(pair: Pair, values: Vector): { signs: number[]; chance: number }[] {
  const [a, b, both] = [...pair.fields, pair].map((own) => meanOf(own, values));
  return SIGNS.map((signs) => ({
    signs,
    chance: (1 + signs[0] * a + signs[1] * b + signs[0] * signs[1] * both) / 4,
  }));
}
