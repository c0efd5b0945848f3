import { Envelope } from '../../numerics/algebra/envelope.ts';
import { addScaled } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { walshHadamard } from '../../numerics/algebra/walsh-hadamard.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Combination, PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../numerics/evaluator.ts';
import { ErrorFreeEngine } from '../engine.ts';
import type { Engine } from '../engine.ts';
import { factoringCost } from '../kernel/cost.ts';

const OFF_DIAGONAL = -1;
const LOOK_UP_SECONDS = 1e-8;

function masksOf({ strings }: PauliSystem): number[] {
  return strings.map((factors) =>
    factors.reduce(
      (mask, { letter, qubit }) => mask | (letter === 'Z' ? 1 << qubit : OFF_DIAGONAL),
      0,
    ),
  );
}

/**
 * For diagonal H. One Walsh–Hadamard transform gives every energy, and a second gives the value of
 * every product of Zs, so the Hessian is free. Other strings may be observed: their value is 0.
 */
export class ClassicalEngine extends ErrorFreeEngine implements Engine {
  readonly name = 'classical';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly masks: number[];
  /** After `transform`, the value of each product of Zs, by its mask. */
  private table = new Float64Array(0);
  private held: { theta: Vector; logZ: number } | undefined;

  constructor(system: PauliSystem) {
    super();
    this.system = system;
    this.masks = masksOf(system);
    const configurations = 2 ** system.qubits;
    this.detail = `summing over ${configurations.toLocaleString('en')} configurations`;
    this.cost = {
      evaluation: 2e-5 + 4e-9 * system.qubits * configurations,
      hessian: this.covariancesCost(this.masks.length) + factoringCost(system.terms.length),
    };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const moments = new Float64Array(this.masks.length + 1);
    moments[0] = this.transform(theta);
    moments.set(this.valuesTimes(this.masks, 0), 1);
    return this.system.evaluation(theta, moments);
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const rows = this.covariancesOf(theta, this.system.combinations, this.masks);
    return Envelope.full(rows.length, (i, j) => rows[i][j]);
  }

  async covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    const watched = this.system.observing(observables);
    return this.covariancesOf(theta, watched.observed, masksOf(watched));
  }

  covariancesCost(observables: number): number {
    return LOOK_UP_SECONDS * observables * this.masks.length;
  }

  protected async observe(theta: Vector, observables: readonly Term[]): Promise<Vector> {
    const watched = this.system.observing(observables);
    this.transform(theta);
    return watched.observedValues(this.valuesTimes(masksOf(watched), 0));
  }

  private covariancesOf(theta: Vector, sums: readonly Combination[], masks: number[]): Vector[] {
    const { system } = this;
    this.transform(theta);
    const means = system.combine(this.valuesTimes(this.masks, 0));
    const sumMeans = system.combine(this.valuesTimes(masks, 0), sums);
    return sums.map(({ strings, weights }, o) => {
      const products = strings.reduce<Vector>(
        (total, s, k) => addScaled(total, weights[k], this.valuesTimes(this.masks, masks[s])),
        new Float64Array(this.masks.length),
      );
      return addScaled(system.combine(products), -sumMeans[o], means);
    });
  }

  /** ⟨P · Q⟩ for each string P of `masks`, and the string Q of `other`. */
  private valuesTimes(masks: readonly number[], other: number): Vector {
    const { table } = this;
    const values = new Float64Array(masks.length);
    for (let s = 0; s < values.length && other !== OFF_DIAGONAL; s++)
      if (masks[s] !== OFF_DIAGONAL) values[s] = table[masks[s] ^ other] / table[0];
    return values;
  }

  /** Fills the table, unless it already holds this θ, and returns ln Z. */
  private transform(theta: Vector): number {
    if (this.held?.theta === theta) return this.held.logZ;
    const table = (this.table = this.held
      ? this.table.fill(0)
      : new Float64Array(2 ** this.system.qubits));
    this.system.weights(theta).forEach((weight, s) => (table[this.masks[s]] = weight));
    walshHadamard(table);
    let top = -Infinity;
    for (let k = 0; k < table.length; k++) if (table[k] > top) top = table[k];
    for (let k = 0; k < table.length; k++) table[k] = Math.exp(table[k] - top);
    walshHadamard(table);
    this.held = { theta, logZ: top + Math.log(table[0]) };
    return this.held.logZ;
  }
}
