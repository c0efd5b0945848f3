// A magnet's magnetisation, susceptibility and heat capacity, for one formula unit and with the model's corrections.
import { dot, subtract, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { CurveQuantity } from '../../src-shared/contract/curves.ts';
import type { Conditions } from '../../src-shared/contract/data.ts';
import { InputError } from '../../src-shared/input-error.ts';
import {
  chain,
  constant,
  type Dual,
  evaluator,
  namesIn,
  power,
  times,
} from '../../src-shared/model/expression.ts';
import { checkedTemperature } from '../../src-shared/model/hamiltonian.ts';
import { CORRECTED, type Corrected, type SpinModel } from '../../src-shared/model/model-file.ts';
import {
  axisOf,
  type Evaluate,
  kelvinOf,
  Scope,
  stateCount,
} from '../../src-shared/model/scope.ts';
import {
  BOHR_KELVIN_PER_TESLA,
  CHI_PER_BOHR_PER_TESLA,
  GAS_CONSTANT,
  MU_EFF_SQUARED_PER_CHI_T,
} from '../../src-shared/model/units.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import type { FieldRequest, Magnet, MagnetLevels, ThermalProperties } from '../engines/index.ts';
import { type Orientation, POWDER_ORDERS, powderGrid, THREE_AXES } from './powder.ts';

export type BulkQuantity = CurveQuantity | 'dMdB' | 'entropy' | 'groundEnergy';

/** Points at which some quantities are wanted. Where `T` or `B` is absent, the conditions give it. */
export interface BulkSweep {
  conditions: Conditions;
  quantities: readonly BulkQuantity[];
  T?: readonly number[];
  B?: readonly number[];
  /** For energies, the number of each point's state. These points have no temperature. */
  levels?: readonly number[];
  count: number;
}

/** The points that share a Hamiltonian, a field and a direction, and so a spectrum. */
interface Group {
  evaluate: Evaluate;
  field: Dual;
  axis: number[] | null;
  needsMoment: boolean;
  needsSlope: boolean;
  temperatures: Dual[];
  /** For each temperature, once they are computed. */
  found?: PlainProperties[];
  /** How many of the lowest states are wanted, and their energies in kelvin once they are computed. */
  states: number;
  energies?: Dual[];
}

/** Before any correction, and for the whole cluster. */
type PlainProperties = Record<Corrected | 'dMdB' | 'entropy', Dual>;

/**
 * In zero field the value of χ is exact. Its derivatives are those of M/B in a field whose Zeeman energy
 * is this share of the lowest temperature, and are right to about the square of that share.
 */
const PROBE_ZEEMAN_SHARE = 3e-4;

/** The requests of one lot hold about this many levels, which bounds the memory that their results take. */
const REQUESTS_AT_ONCE = 2000;

export class BulkProperties {
  /** The place in `POWDER_ORDERS` of the grid that powders are averaged on. */
  level = 1;
  private readonly model: SpinModel;
  private readonly magnet: Magnet;
  private readonly sweeps: readonly BulkSweep[];

  constructor(model: SpinModel, magnet: Magnet, sweeps: readonly BulkSweep[]) {
    this.model = model;
    this.magnet = magnet;
    this.sweeps = sweeps;
  }

  get detail(): string {
    return this.magnet.detail;
  }

  /** Rough seconds for `at`, with derivatives. */
  cost(values: Vector): number {
    const { groups, lowest } = this.grouped(values);
    const requests = groups.flatMap((group) =>
      this.requestsOf(group, lowest, values.length, this.level),
    );
    const sums = sum(
      groups.map(
        (group) => group.temperatures.length * this.orientationsOf(group, this.level).length,
      ),
    );
    return this.magnet.cost(requests) + sums * (2e-5 + 2e-8 * stateCount(this.model.spins));
  }

  /** For each sweep, each of its quantities at each of its points. */
  async at(values: Vector, withSlopes: boolean, level = this.level): Promise<Dual[][][]> {
    const { groups, points, lowest } = this.grouped(values);
    const parameters = withSlopes ? values.length : 0;
    const requests = groups.map((group) => this.requestsOf(group, lowest, parameters, level));
    for (let first = 0; first < groups.length;) {
      let [end, count] = [first, 0];
      while (end < groups.length && count < REQUESTS_AT_ONCE) count += requests[end++].length;
      const solved = await this.magnet.solve(requests.slice(first, end).flat());
      for (; first < end; first++)
        groups[first].found = this.averaged(
          groups[first],
          requests[first],
          solved.splice(0, requests[first].length),
          level,
        );
    }
    return this.sweeps.map(({ quantities }, s) =>
      quantities.map((quantity) =>
        points[s].map(({ group, place }) => this.corrected(quantity, group, place)),
      ),
    );
  }

  /**
   * Takes finer powder grids until the last step changed no value by more than `allowed` says, and returns
   * those changes as the values' errors. They are null where no grid is needed.
   */
  async refine(
    values: Vector,
    allowed: (curve: Vector, sweep: number, quantity: BulkQuantity) => Vector,
  ): Promise<Vector[][] | null> {
    if (!this.grouped(values).groups.some((group) => this.needsGrid(group))) return null;
    const curvesAt = async (level: number): Promise<Vector[][]> =>
      (await this.at(values, false, level)).map((curves) =>
        curves.map((curve) => Float64Array.from(curve, ({ value }) => value)),
      );
    for (let coarse = await curvesAt(this.level - 1); ; this.level++) {
      const fine = await curvesAt(this.level);
      const errors = fine.map((curves, s) =>
        curves.map((curve, q) => subtract(curve, coarse[s][q]).map(Math.abs)),
      );
      const isEnough = fine.every((curves, s) =>
        curves.every((curve, q) =>
          allowed(curve, s, this.sweeps[s].quantities[q]).every(
            (most, k) => errors[s][q][k] <= most,
          ),
        ),
      );
      if (isEnough || this.level === POWDER_ORDERS.length - 1) return errors;
      coarse = fine;
    }
  }

  private grouped(values: Vector): {
    groups: Group[];
    points: { group: Group; place: number }[][];
    lowest: number;
  } {
    const evaluators = new Map<string, Evaluate>();
    const groups = new Map<string, Group>();
    let lowest = Infinity;
    const points = this.sweeps.map(({ conditions, quantities, T, B, levels, count }) => {
      const scope = new Scope(this.model, values, conditions);
      const { temperature = constant(1), field } = scope;
      const setKey = JSON.stringify(conditions.set ?? {});
      const evaluate = evaluators.get(setKey) ?? scope.evaluate;
      evaluators.set(setKey, evaluate);
      const axis = axisOf(conditions.direction);
      const needs = new Set(quantities.flatMap((quantity) => this.ingredientsOf(quantity)));
      return firstSites(count).map((k) => {
        const own = B ? constant(B[k]) : field;
        const key = `${setKey} ${axis} ${own.value} ${own.slopes}`;
        const group = groups.get(key) ?? {
          evaluate,
          field: own,
          axis,
          needsMoment: false,
          needsSlope: false,
          temperatures: [],
          states: 0,
        };
        group.needsMoment ||= ['M', 'chi', 'dMdB'].some((name) => needs.has(name));
        group.needsSlope ||= needs.has('dMdB') || (needs.has('chi') && own.value === 0);
        groups.set(key, group);
        if (levels) {
          this.checkLevel(group, levels[k]);
          group.states = Math.max(group.states, levels[k] + 1);
          return { group, place: levels[k] };
        }
        const kelvin = checkedTemperature(T ? constant(T[k]) : temperature);
        lowest = Math.min(lowest, kelvin.value);
        return { group, place: group.temperatures.push(kelvin) - 1 };
      });
    });
    return { groups: [...groups.values()], points, lowest };
  }

  private checkLevel(group: Group, level: number): void {
    const states = stateCount(this.model.spins);
    if (level >= states)
      throw new InputError(
        `there is no level ${level}, because the model has ${states} states, numbered from 0`,
      );
    if (this.needsGrid(group))
      throw new InputError(
        "in a field the levels of this model depend on the field's direction, which cannot be a powder; set direction to x, y, z or a vector",
      );
  }

  /** The plain properties that a quantity is made of. */
  private ingredientsOf(quantity: BulkQuantity): string[] {
    const plain = correctedBy(quantity);
    const correction = this.model.corrections[plain];
    return [quantity, ...(correction ? namesIn([correction]) : [plain])];
  }

  private needsGrid({ axis, field }: Group): boolean {
    return !axis && !this.magnet.isIsotropic && field.value !== 0;
  }

  private orientationsOf(group: Group, level: number): Orientation[] {
    if (this.needsGrid(group))
      return powderGrid(POWDER_ORDERS[level], this.magnet.keepsTimeReversal);
    if (!group.axis && group.needsMoment && !this.magnet.isIsotropic) return THREE_AXES;
    return [{ axis: group.axis ?? [0, 0, 1], weight: 1 }];
  }

  /** One request for each orientation, and then the same in a weak field if χ needs derivatives in zero field. */
  private requestsOf(
    group: Group,
    lowestTemperature: number,
    parameters: number,
    level: number,
  ): FieldRequest[] {
    const { evaluate, field, needsMoment, needsSlope } = group;
    const requests = this.orientationsOf(group, level).map(({ axis }) => ({
      evaluate,
      field,
      axis,
      parameters,
      needsMoment,
      needsSlope,
      lowestTemperature,
    }));
    if (field.value !== 0 || !needsSlope || parameters === 0) return requests;
    const weak =
      (PROBE_ZEEMAN_SHARE * lowestTemperature) /
      (BOHR_KELVIN_PER_TESLA * this.magnet.largestMoment);
    return [
      ...requests,
      ...requests.map((request) => ({
        ...request,
        field: { ...field, value: weak },
        needsSlope: false,
      })),
    ];
  }

  private averaged(
    group: Group,
    requests: readonly FieldRequest[],
    solved: readonly (() => MagnetLevels)[],
    level: number,
  ): PlainProperties[] {
    const { field, temperatures, axis } = group;
    const orientations = this.orientationsOf(group, level);
    const weights = orientations.map(({ weight }) => weight);
    const byRequest = solved.map((levelsOf) => {
      const levels = levelsOf();
      group.energies ??= levels.lowest(group.states);
      return temperatures.map((temperature) => levels.at(temperature));
    });
    return temperatures.map((_, t) => {
      const mean = (part: (found: ThermalProperties) => Dual, offset = 0): Dual => {
        const parts = weights.map((__, o) => part(byRequest[offset + o][t]));
        return chain(
          dot(
            weights,
            parts.map(({ value }) => value),
          ),
          parts,
          weights,
        );
      };
      const moment = mean((found) => found.moment);
      const slope = mean((found) => constant(found.slope));
      const weak = requests[weights.length]?.field.value;
      const perTesla =
        field.value !== 0
          ? times(moment, power(field, -1))
          : weak
            ? chain(
                slope.value,
                [mean((found) => found.moment, weights.length), moment],
                [1 / weak, -1 / weak],
              )
            : slope;
      return {
        M: field.value === 0 && !axis ? times(field, slope) : moment,
        chi: times(perTesla, constant(CHI_PER_BOHR_PER_TESLA)),
        dMdB: slope,
        C: times(
          mean((found) => found.heatCapacity),
          constant(GAS_CONSTANT),
        ),
        entropy: times(
          mean((found) => found.entropy),
          constant(GAS_CONSTANT),
        ),
      };
    });
  }

  private corrected(quantity: BulkQuantity, group: Group, place: number): Dual {
    const { corrections, formulaUnits } = this.model;
    if (quantity === 'E' || quantity === 'groundEnergy') {
      const [ground, state] = [0, place].map((n) => (group.energies as Dual[])[n]);
      const energy =
        quantity === 'E' ? chain(state.value - ground.value, [state, ground], [1, -1]) : ground;
      return times(energy, constant(1 / kelvinOf(this.model)));
    }
    const T = group.temperatures[place];
    if (quantity === 'chiT') return times(this.corrected('chi', group, place), T);
    if (quantity === 'mu_eff')
      return power(
        times(this.corrected('chiT', group, place), constant(MU_EFF_SQUARED_PER_CHI_T)),
        0.5,
      );
    const plain = (name: keyof PlainProperties): Dual =>
      times((group.found as PlainProperties[])[place][name], constant(1 / formulaUnits));
    const correction = corrections[correctedBy(quantity)];
    if (!correction) return plain(quantity);
    const lookUp = (name: string): Dual => {
      if (name === 'T' || name === 'B') return name === 'T' ? T : group.field;
      return CORRECTED.includes(name as Corrected)
        ? plain(name as Corrected)
        : group.evaluate(this.model.formula(name));
    };
    if (quantity !== 'dMdB') return evaluator(lookUp)(correction);

    // The corrected M is differentiated by the field, which stands in for the only parameter.
    const slope = plain('dMdB').value;
    const rates = new Map([
      ['B', 1],
      ['M', slope],
      [
        'chi',
        group.field.value &&
          (CHI_PER_BOHR_PER_TESLA * slope - plain('chi').value) / group.field.value,
      ],
    ]);
    const { slopes } = evaluator((name) => ({
      value: lookUp(name).value,
      slopes: rates.has(name) ? Float64Array.of(rates.get(name) as number) : null,
    }))(correction);
    return constant(slopes?.[0] ?? 0);
  }
}

/** The correction that a quantity follows, if the model has it. */
function correctedBy(quantity: BulkQuantity): Corrected {
  if (quantity === 'chiT' || quantity === 'mu_eff') return 'chi';
  return (quantity === 'dMdB' ? 'M' : quantity) as Corrected;
}
