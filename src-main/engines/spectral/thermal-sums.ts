// A magnet's bulk properties at one temperature, as sums over its levels. Energies are in kelvin.
import { dot, scale, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Dual } from '../../../src-shared/model/expression.ts';
import type { BlockLevels, LevelChanges } from './levels-task.ts';

export interface ThermalProperties {
  /** The moment along the field, in Bohr magnetons. */
  moment: Dual;
  /** dM/dB in Bohr magnetons per tesla. Its own derivatives are not computed. */
  slope: number;
  /** In units of k_B. */
  heatCapacity: Dual;
  entropy: Dual;
}

/** A level this many kT above the ground state has no weight in double precision. */
const MAX_EXCITATION = 60;

/** The levels of a whole magnet, in ascending order. */
export class MagnetLevels {
  readonly energies: Vector;
  private readonly multiplicities: Vector;
  private readonly moments: Vector;
  /** The first is the change for one tesla more, and the others are for each free parameter. */
  private readonly changes: LevelChanges[];

  constructor(blocks: readonly (BlockLevels & { multiplicity: number })[]) {
    const joined = (part: (block: (typeof blocks)[number]) => Vector): Vector => {
      const all = new Float64Array(sum(blocks.map(({ energies }) => energies.length)));
      let at = 0;
      for (const block of blocks)
        all.set(part(block), (at += block.energies.length) - block.energies.length);
      return all;
    };
    const energies = joined((block) => block.energies);
    const order = Int32Array.from(energies.keys()).sort((m, n) => energies[m] - energies[n]);
    const sorted = (part: Parameters<typeof joined>[0]): Vector => {
      const all = joined(part);
      return all.map((_, n) => all[order[n]]);
    };
    this.energies = sorted((block) => block.energies);
    this.multiplicities = sorted((block) => block.energies.map(() => block.multiplicity));
    this.moments = sorted((block) => block.moments);
    this.changes = blocks[0].changes.map((_, j) => ({
      energies: sorted((block) => block.changes[j].energies),
      far: sorted((block) => block.changes[j].far),
      close: sorted((block) => block.changes[j].close),
    }));
  }

  /** The energies of the lowest states. Each state of a degenerate level is counted. */
  lowest(count: number): Dual[] {
    const byParameter = this.changes.slice(1);
    const states: Dual[] = [];
    for (let n = 0; states.length < count; n++) {
      const slopes =
        byParameter.length === 0
          ? null
          : Float64Array.from(byParameter, ({ energies }) => energies[n]);
      states.push(...Array<Dual>(this.multiplicities[n]).fill({ value: this.energies[n], slopes }));
    }
    return states;
  }

  /**
   * With ε = E/T, the heat capacity is Var(ε) and the entropy is ln Z + ⟨ε⟩. When the levels move by δε,
   * these change by 2 Cov(ε, δε) − Cov((ε − ⟨ε⟩)², δε) and by −Cov(ε, δε).
   */
  at({ value: temperature, slopes: temperatureSlopes }: Dual): ThermalProperties {
    const beta = 1 / temperature;
    const ground = this.energies[0];
    const end = this.energies.findIndex((energy) => beta * (energy - ground) > MAX_EXCITATION);
    const excitations = this.energies
      .slice(0, end < 0 ? undefined : end)
      .map((energy) => beta * (energy - ground));
    const weights = excitations.map(
      (excitation, n) => this.multiplicities[n] * Math.exp(-excitation),
    );
    const partition = sum(weights);
    const populations = scale(1 / partition, weights);
    const [meanExcitation, moment] = [
      dot(populations, excitations),
      dot(populations, this.moments),
    ];
    const linear = populations.map((p, n) => p * (excitations[n] - meanExcitation));
    const variance = dot(linear, excitations);
    const quadratic = populations.map(
      (p, n) => 2 * linear[n] - p * ((excitations[n] - meanExcitation) ** 2 - variance),
    );

    const momentChange = ({ energies, far, close }: LevelChanges): number =>
      dot(populations, far) -
      beta * (dot(populations, close) - moment * dot(populations, energies));
    const [byField, ...byParameter] = this.changes;
    // A rise in temperature moves each ε by −ε δT/T.
    const dual = (
      value: number,
      byLevels: (change: LevelChanges) => number,
      byLogTemperature: number,
    ): Dual => ({
      value,
      slopes:
        byParameter.length === 0
          ? null
          : Float64Array.from(
              byParameter,
              (change, j) =>
                byLevels(change) + beta * byLogTemperature * (temperatureSlopes?.[j] ?? 0),
            ),
    });
    return {
      moment: dual(moment, momentChange, dot(linear, this.moments)),
      slope: momentChange(byField),
      heatCapacity: dual(
        variance,
        ({ energies }) => beta * dot(quadratic, energies),
        -dot(quadratic, excitations),
      ),
      entropy: dual(
        Math.log(partition) + meanExcitation,
        ({ energies }) => -beta * dot(linear, energies),
        variance,
      ),
    };
  }
}
