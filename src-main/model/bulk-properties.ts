// A magnet's magnetisation, susceptibility and heat capacity, for one formula unit and with the model's corrections.
import type { Vector } from '../../src-shared/algebra/vector.ts';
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
  startOf,
  stateCount,
} from '../../src-shared/model/scope.ts';
import {
  BOHR_KELVIN_PER_TESLA,
  CHI_PER_BOHR_PER_TESLA,
  GAS_CONSTANT,
  MU_EFF_SQUARED_PER_CHI_T,
} from '../../src-shared/model/units.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import type { FieldRequest, FieldResult, Magnet, Resolution } from '../engines/index.ts';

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
interface Group extends Pick<
  FieldRequest,
  'evaluate' | 'field' | 'axis' | 'needsMoment' | 'needsSlope' | 'states'
> {
  temperatures: Dual[];
  /** Once they are computed: the properties at each temperature, and the lowest states' energies in kelvin. */
  found?: PlainProperties[];
  energies?: Dual[];
}

/** Before any correction, and for the whole cluster. */
type PlainProperties = Record<Corrected | 'dMdB' | 'entropy', Dual>;

/**
 * In zero field the value of χ is exact. Its derivatives are those of M/B in a field whose Zeeman energy
 * is this share of the lowest temperature, and are right to about the square of that share.
 */
const PROBE_ZEEMAN_SHARE = 3e-4;

export const COARSEST: Resolution = { grid: 0, cut: 0, vectors: 0 };

export class BulkProperties {
  readonly magnet: Magnet;
  /** For each sweep, the number of each point's group. Each group has its own resolution. */
  readonly groupOf: number[][];
  private readonly model: SpinModel;
  private readonly sweeps: readonly BulkSweep[];
  /** What was found at the latest values with no slopes, by group and resolution. */
  private known = { values: '', results: new Map<string, FieldResult[]>() };

  constructor(model: SpinModel, magnet: Magnet, sweeps: readonly BulkSweep[]) {
    this.model = model;
    this.magnet = magnet;
    this.sweeps = sweeps;
    const { groups, points } = this.grouped(startOf(model));
    const numbers = new Map(groups.map((group, g) => [group, g]));
    this.groupOf = points.map((own) => own.map(({ group }) => numbers.get(group) as number));
  }

  /** The requests of each group. Its second, if it has one, is in a weak field, where χ in zero field needs derivatives. */
  requests(
    values: Vector,
    withSlopes: boolean,
    resolutions: readonly Resolution[],
    { groups, lowest } = this.grouped(values),
  ): FieldRequest[][] {
    const parameters = withSlopes ? values.length : 0;
    const weak =
      (PROBE_ZEEMAN_SHARE * lowest) / (BOHR_KELVIN_PER_TESLA * this.magnet.largestMoment);
    return groups.map((group, g) => {
      const { field, needsSlope } = group;
      const request = {
        ...group,
        parameters,
        lowestTemperature: lowest,
        isWeak: field.value === 0,
        resolution: resolutions[g] ?? COARSEST,
      };
      if (field.value !== 0 || !needsSlope || parameters === 0) return [request];
      return [
        request,
        { ...request, field: { ...field, value: weak }, needsSlope: false, states: 0 },
      ];
    });
  }

  /** For each sweep, each of its quantities at each of its points. A group with no resolution gets the coarsest. */
  async at(
    values: Vector,
    withSlopes: boolean,
    resolutions: readonly Resolution[] = [],
  ): Promise<Dual[][][]> {
    const grouped = this.grouped(values);
    const requests = this.requests(values, withSlopes, resolutions, grouped);
    if (!withSlopes && this.known.values !== values.join())
      this.known = { values: values.join(), results: new Map() };
    const results = withSlopes ? new Map<string, FieldResult[]>() : this.known.results;
    const keys = requests.map(
      (
        [
          {
            resolution: { grid, cut, vectors, replica },
          },
        ],
        g,
      ) => [g, grid, cut, vectors, replica].join(),
    );
    const unsolved = [...keys.keys()].filter((g) => !results.has(keys[g]));
    const solved = await this.magnet.solve(unsolved.flatMap((g) => requests[g]));
    let next = 0;
    for (const g of unsolved)
      results.set(keys[g], solved.slice(next, (next += requests[g].length)));

    grouped.groups.forEach((group, g) => {
      const [{ thermal, energies }, inWeakField] = results.get(keys[g]) as FieldResult[];
      group.energies = energies;
      group.found = thermal.map((found, t) =>
        plainProperties(
          group,
          found,
          inWeakField && {
            field: requests[g][1].field.value,
            moment: inWeakField.thermal[t].moment,
          },
        ),
      );
    });
    return this.sweeps.map(({ quantities }, s) =>
      quantities.map((quantity) =>
        grouped.points[s].map(({ group, place }) => this.corrected(quantity, group, place)),
      ),
    );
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
        const key = `${setKey} ${axis} ${B || !field.slopes ? own.value : conditions.field}`;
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
    if (!group.axis && group.field.value !== 0 && this.magnet.isAnisotropic)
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
    if (quantity === 'mu_eff') {
      const square = times(
        this.corrected('chiT', group, place),
        constant(MU_EFF_SQUARED_PER_CHI_T),
      );
      // A singlet's moment can vanish altogether, and the root has no finite slope there.
      return square.value === 0 ? constant(0) : power(square, 0.5);
    }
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

function plainProperties(
  { field, axis }: Group,
  { moment, slope, heatCapacity, entropy }: FieldResult['thermal'][number],
  weak?: { field: number; moment: Dual },
): PlainProperties {
  const perTesla =
    field.value !== 0
      ? times(moment, power(field, -1))
      : weak
        ? chain(slope, [weak.moment, moment], [1 / weak.field, -1 / weak.field])
        : constant(slope);
  return {
    M: field.value === 0 && !axis ? times(field, constant(slope)) : moment,
    chi: times(perTesla, constant(CHI_PER_BOHR_PER_TESLA)),
    dMdB: constant(slope),
    C: times(heatCapacity, constant(GAS_CONSTANT)),
    entropy: times(entropy, constant(GAS_CONSTANT)),
  };
}

/** The correction that a quantity follows, if the model has it. */
function correctedBy(quantity: BulkQuantity): Corrected {
  if (quantity === 'chiT' || quantity === 'mu_eff') return 'chi';
  return (quantity === 'dMdB' ? 'M' : quantity) as Corrected;
}
