import { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { walshHadamard } from '../../../src-shared/algebra/walsh-hadamard.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { factoringCost } from '../kernel/cost.ts';

const OFF_DIAGONAL = -1;

/**
 * For diagonal H. One Walsh–Hadamard transform gives every energy, and a second gives the value of
 * every product of Zs, so the Hessian is free. Other strings may be observed: their value is 0.
 */
export class ClassicalEngine implements Engine {
  readonly fidelity = 'exact';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly masks: number[];
  /** After `transform`, the value of each product of Zs, by its mask. */
  private readonly table: Float64Array;
  private held: { theta: Vector; logZ: number } | undefined;

  constructor(system: PauliSystem) {
    this.system = system;
    this.masks = system.strings.map((factors) =>
      factors.reduce(
        (mask, { letter, qubit }) => mask | (letter === 'Z' ? 1 << qubit : OFF_DIAGONAL),
        0,
      ),
    );
    this.table = new Float64Array(2 ** system.qubits);
    this.detail = `summing over ${this.table.length.toLocaleString('en')} configurations`;
    const evaluation = 2e-5 + 4e-9 * system.qubits * this.table.length;
    const hessian = 1e-8 * this.masks.length ** 2 + factoringCost(system.terms.length);
    this.cost = { evaluation, hessian };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const logZ = this.transform(theta);
    return this.system.evaluation(theta, logZ, this.valuesTimes(0));
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const { system, masks } = this;
    this.transform(theta);
    const means = system.combine(this.valuesTimes(0));
    const rows = system.combinations.map(({ strings, weights }) => {
      const products = new Float64Array(masks.length);
      strings.forEach((s, k) => {
        this.valuesTimes(masks[s]).forEach((value, t) => (products[t] += weights[k] * value));
      });
      return system.combine(products);
    });
    return Envelope.full(means.length, (i, j) => rows[i][j] - means[i] * means[j]);
  }

  /** ⟨Z^mask · P⟩ for each string P. */
  private valuesTimes(mask: number): Vector {
    const { table } = this;
    return Float64Array.from(this.masks, (own) =>
      own === OFF_DIAGONAL ? 0 : table[own ^ mask] / table[0],
    );
  }

  /** Fills the table, unless it already holds this θ, and returns ln Z. */
  private transform(theta: Vector): number {
    if (this.held?.theta === theta) return this.held.logZ;
    const table = this.table.fill(0);
    this.system.weights(theta).forEach((weight, s) => {
      if (this.masks[s] !== OFF_DIAGONAL) table[this.masks[s]] = weight;
    });
    walshHadamard(table);
    let top = -Infinity;
    for (let k = 0; k < table.length; k++) if (table[k] > top) top = table[k];
    for (let k = 0; k < table.length; k++) table[k] = Math.exp(table[k] - top);
    walshHadamard(table);
    this.held = { theta, logZ: top + Math.log(table[0]) };
    return this.held.logZ;
  }
}
