import { scale, sum } from '../../src-shared/algebra/vector.ts';
import type { PauliModel } from '../../src-shared/contract/experiment.ts';
import { latticeBonds } from '../../src-shared/physics/lattice.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';

/** Classical spins on an open grid of up to about ten columns, solved and sampled exactly by transfer matrices. */
export class IsingGrid {
  readonly model: PauliModel;
  readonly logZ: number;
  private readonly columns: number;
  /** For each row and each of its states, the weight of that row and all below it, up to a factor. */
  private readonly below: Float64Array[] = [];
  /** For each row but the last, the couplings to the next. */
  private readonly rungs: number[][] = [];

  /** Fields of about 0.2, and couplings of either sign from 0.2 to 0.6 times `strength`. */
  constructor(rows: number, columns: number, seed: number, strength = 1) {
    const random = new RandomState(seed);
    const qubits = rows * columns;
    const lattice = { shape: 'grid', rows } as const;
    const fields = firstSites(qubits).map(() => 0.2 * random.normal());
    const bonds = latticeBonds(lattice, qubits).map(([i, j]) => ({
      i,
      j,
      mu: strength * Math.sign(random.uniform() - 0.5) * (0.2 + 0.4 * random.uniform()),
    }));
    this.model = {
      kind: 'pauli',
      qubits,
      lattice,
      terms: [
        ...fields.map((mu, i) => ({ term: `Z${i}`, mu })),
        ...bonds.map(({ i, j, mu }) => ({ term: `Z${i} Z${j}`, mu })),
      ],
    };
    this.columns = columns;
    const spin = (state: number, site: number): number => 1 - 2 * ((state >> (site % columns)) & 1);
    let logZ = 0;
    for (let row = rows - 1; row >= 0; row--) {
      const own = bonds.filter(({ i }) => Math.floor(i / columns) === row);
      this.rungs[row] = own.filter(({ i, j }) => j === i + columns).map(({ mu }) => mu);
      const weights = new Float64Array(2 ** columns).map((_, state) => {
        const energy =
          sum(firstSites(columns).map((site) => fields[row * columns + site] * spin(state, site))) +
          sum(
            own.map(({ i, j, mu }) => (j < i + columns ? mu * spin(state, i) * spin(state, j) : 0)),
          );
        return Math.exp(-energy) * (row + 1 < rows ? (this.cumulative(row, state).at(-1) ?? 0) : 1);
      });
      logZ += Math.log(sum(weights));
      this.below[row] = scale(1 / sum(weights), weights);
    }
    this.logZ = logZ;
  }

  /** Independent shots, one bit string each. */
  sample(shots: number, seed: number): string[] {
    const random = new RandomState(seed);
    const texts = firstSites(2 ** this.columns).map((state) =>
      [...state.toString(2).padStart(this.columns, '0')].reverse().join(''),
    );
    const states = new Int32Array(shots);
    const byRow = this.below.map((_, row) => {
      const tables = new Map<number, Float64Array>();
      states.forEach((above, shot) => {
        const table = tables.get(above) ?? this.cumulative(row - 1, above);
        tables.set(above, table);
        const wanted = random.uniform() * table[table.length - 1];
        states[shot] = 0;
        for (let step = table.length >> 1; step > 0; step >>= 1)
          if (table[states[shot] + step - 1] <= wanted) states[shot] += step;
      });
      return states.slice();
    });
    return firstSites(shots).map((shot) => byRow.map((own) => texts[own[shot]]).join(''));
  }

  /** Running sums over the states of the next row, given this one's. */
  private cumulative(row: number, state: number): Float64Array {
    const factors = new Float64Array(2 ** this.columns).fill(1);
    this.rungs[row]?.forEach((mu, site) => {
      const aligned = Math.exp((state >> site) & 1 ? mu : -mu);
      for (let next = 0; next < 1 << site; next++) {
        factors[next + (1 << site)] = factors[next] / aligned;
        factors[next] *= aligned;
      }
    });
    for (let next = 0, total = 0; next < factors.length; next++)
      factors[next] = total += factors[next] * this.below[row + 1][next];
    return factors;
  }
}
