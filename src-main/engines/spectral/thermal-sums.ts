// A magnet's bulk properties at each temperature, as sums over its levels. Energies are in kelvin.

import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Dual } from '../../../src-shared/model/expression.ts';
import type { Levels } from './levels-task.ts';

export interface ThermalProperties {
  /** The moment along the field, in Bohr magnetons. */
  moment: Dual;
  /** dM/dB in Bohr magnetons per tesla. Its own derivatives are not computed. */
  slope: number;
  /** In units of k_B. */
  heatCapacity: Dual;
  entropy: Dual;
}

/** A level this many kT above the ground state has no weight in double precision, even if it stands for many states. */
export const MAX_EXCITATION = 45;

/**
 * The moment, the heat capacity and the entropy at each temperature. After those three come their
 * derivatives by ln T, and then by each change.
 */
export function blankSums(temperatures: number, changes: number): Vector {
  return new Float64Array(temperatures * (6 + 3 * changes));
}

/**
 * With ε = E/T, the heat capacity is Var(ε) and the entropy is ln Z + ⟨ε⟩. When the levels move by δε,
 * these change by 2 Cov(ε, δε) − Cov((ε − ⟨ε⟩)², δε) and by −Cov(ε, δε).
 */
export function addThermalSums(
  sums: Vector,
  share: number,
  { energies, weights, moments, changes }: Levels,
  temperatures: Vector,
): void {
  const ground = energies.reduce(
    (lowest, energy, n) => (weights[n] > 0 && energy < lowest ? energy : lowest),
    Infinity,
  );
  const occupied = new Int32Array(energies.length);
  const populations = new Float64Array(energies.length);
  const moving = changes.map((change) => change.energies.some(Boolean) || change.far.some(Boolean));
  for (let t = 0, at = 0; t < temperatures.length; t++) {
    const beta = 1 / temperatures[t];
    let count = 0;
    let partition = 0;
    let mean = 0;
    let moment = 0;
    for (let n = 0; n < energies.length; n++) {
      const excitation = beta * (energies[n] - ground);
      if (excitation > MAX_EXCITATION || weights[n] === 0) continue;
      const weight = weights[n] * Math.exp(-excitation);
      occupied[count] = n;
      populations[count++] = weight;
      partition += weight;
      mean += weight * excitation;
      moment += weight * moments[n];
    }
    mean /= partition;
    moment /= partition;

    let variance = 0;
    let skew = 0;
    let withMoment = 0;
    for (let k = 0; k < count; k++) {
      const excess = beta * (energies[occupied[k]] - ground) - mean;
      const linear = (populations[k] /= partition) * excess;
      variance += linear * excess;
      skew += linear * excess * excess;
      withMoment += linear * moments[occupied[k]];
    }
    const add = (toMoment: number, toHeatCapacity: number, toEntropy: number): void => {
      sums[at++] += share * toMoment;
      sums[at++] += share * toHeatCapacity;
      sums[at++] += share * toEntropy;
    };
    add(moment, variance, Math.log(partition) + mean);
    add(withMoment, skew - 2 * variance, variance);

    for (let j = 0; j < changes.length; j++) {
      const { energies: shifts, far, close } = changes[j];
      let ofMoment = 0;
      let linear = 0;
      let quadratic = 0;
      for (let k = 0; moving[j] && k < count; k++) {
        const n = occupied[k];
        const excess = beta * (energies[n] - ground) - mean;
        const shift = populations[k] * beta * shifts[n];
        ofMoment += populations[k] * (far[n] - beta * close[n]) + moment * shift;
        linear += shift * excess;
        quadratic += shift * (excess * excess - variance);
      }
      add(ofMoment, 2 * linear - quadratic, -linear);
    }
  }
}

/** Reads the sums. A temperature's own slopes say how it depends on the parameters. */
export function propertiesIn(sums: Vector, temperatures: readonly Dual[]): ThermalProperties[] {
  const width = sums.length / temperatures.length;
  return temperatures.map((temperature, t) => {
    const dual = (at: number): Dual => ({
      value: sums[at],
      slopes:
        width === 9
          ? null
          : new Float64Array(width / 3 - 3).map(
              (_, j) =>
                sums[at + 9 + 3 * j] +
                (sums[at + 3] * (temperature.slopes?.[j] ?? 0)) / temperature.value,
            ),
    });
    const at = t * width;
    return {
      moment: dual(at),
      slope: sums[at + 6],
      heatCapacity: dual(at + 1),
      entropy: dual(at + 2),
    };
  });
}

/** The energies of the lowest states. Each state of a degenerate level is counted. */
export function lowestEnergies({ energies, weights, changes }: Levels, count: number): Dual[] {
  if (count === 0) return [];
  const order = [...energies.keys()].sort((m, n) => energies[m] - energies[n]).slice(0, count);
  return order.flatMap((n) => {
    const slopes =
      changes.length === 1
        ? null
        : Float64Array.from(changes.slice(1), (change) => change.energies[n]);
    return Array<Dual>(weights[n]).fill({ value: energies[n], slopes });
  });
}
