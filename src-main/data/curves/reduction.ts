// Turns a file's sweeps into the molar curves that are fitted, and says in words what it did.
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import type {
  Curve,
  CurveQuantity,
  Sweep,
  SweepsData,
  Treatment,
} from '../../../src-shared/contract/curves.ts';
import type { Conditions } from '../../../src-shared/contract/data.ts';
import { flagOf } from '../../../src-shared/data/option-flags.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import { counted, parseNumber, significant } from '../../../src-shared/display.ts';
import { InputError, listed, quote } from '../../../src-shared/input-error.ts';
import {
  converted,
  isMagnetic,
  ROUGH_DIAMAGNETISM,
  QUANTITY_LABELS,
} from '../../../src-shared/model/magnetic-quantities.ts';
import { type EnergyUnit, KELVIN_PER_UNIT } from '../../../src-shared/model/units.ts';
import { describeSweep, pointsAt, sweptAxis } from './sweeps.ts';
import { type Unit, unitOf } from './units.ts';

/** What a model file adds to a file of curves. */
export interface Setting {
  /** Later ones override earlier ones, and all override what the file says. */
  treatments: readonly Treatment[];
  conditions: Conditions;
  energyUnit: EnergyUnit | null;
}

/** Fields that differ by less than this are one field: 1 Oe, or this share. A moment needs the closer agreement. */
const SAME_FIELD = { tesla: 1e-4, share: 2e-4, shareOfLargest: 1e-5 };

function unitOfSweep({ unit, quantity }: Sweep): Unit {
  const found =
    unit === undefined ? { name: '', factor: 1, per: 'mole' as const } : unitOf(unit, quantity);
  if (found) return found;
  throw new InputError(`${quote(unit ?? '')} is not a unit of ${quantity}`);
}

export function isRaw(sweep: Sweep): boolean {
  return unitOfSweep(sweep).per !== 'mole';
}

/** One curve for each quantity. */
export function curvesOf(data: SweepsData, setting: Setting): { curves: Curve[]; steps: string[] } {
  const reduction = new Reduction(data, setting);
  const kept = reduction
    .keptSweeps()
    .map(({ number, sweep }) => ({ number, ...reduction.molar(sweep) }));
  const groups = Map.groupBy(kept, ({ quantity, errors, T, B }) =>
    [quantity, !errors, !T, !B].join(),
  );
  const curves = [...groups.values()].map((group): Curve => {
    const [first] = group;
    const joined = (list: (sweep: typeof first) => number[] | undefined): number[] | undefined =>
      list(first) && group.flatMap((sweep) => list(sweep) ?? []);
    const shifts = joined((sweep) => sweep.massShifts);
    return {
      kind: 'curve',
      quantity: first.quantity,
      values: group.flatMap(({ values }) => values),
      errors: joined(({ errors }) => errors),
      T: joined(({ T }) => T),
      B: first.B && steadyFields(joined(({ B }) => B) as number[], first.quantity),
      levels: joined(({ levels }) => levels),
      sweeps:
        group.length > 1 ? joined(({ values, number }) => values.map(() => number)) : undefined,
      massError: shifts && { sample: reduction.sampleName, shifts },
    };
  });
  return { curves, steps: [...reduction.steps] };
}

export class Reduction {
  readonly steps = new Set<string>();
  private readonly data: SweepsData;
  private readonly setting: Setting;
  private readonly asked: Treatment;
  private readonly treatment: Treatment;

  constructor(data: SweepsData, setting: Setting) {
    this.data = data;
    this.setting = setting;
    this.asked = Object.assign({}, ...setting.treatments.map(definedOnly));
    this.treatment = { ...data.sample, ...this.asked };
  }

  /** Files that share a mass and its error are taken to be of one weighing. */
  get sampleName(): string {
    return `${this.treatment.mass ?? ''} ± ${this.treatment.massError}`;
  }

  /** The sweeps that `sweeps` and `range` keep, with the labels of their columns made into points. */
  keptSweeps(): { number: number; sweep: Sweep }[] {
    const { sweeps: all } = this.data;
    const { sweeps: wanted, range = {} } = this.treatment;
    const absent = wanted?.find((number) => number > all.length);
    if (absent)
      throw new InputError(
        `sweeps names sweep ${absent}, and the file has ${all.length}; \`gibbs-lab preview\` lists them`,
      );
    const chosen = all
      .map((sweep, s) => ({ number: s + 1, sweep: this.withLabels(sweep) }))
      .filter(({ number }) => wanted?.includes(number) ?? true);
    const kept = chosen.flatMap(({ number, sweep }) => {
      const isInside = (axis: 'T' | 'B', k: number): boolean => {
        const [low, high] = range[axis] ?? [-Infinity, Infinity];
        const value = this.conditionAt(sweep, axis, k);
        // A field that was set to 1 T and measured as 0.99999 T belongs to a range that starts at 1 T.
        const slack =
          axis === 'B' && value !== undefined
            ? Math.max(SAME_FIELD.tesla, SAME_FIELD.share * Math.abs(value)) / 2
            : 0;
        return value === undefined || (value >= low - slack && value <= high + slack);
      };
      const inside = [...sweep.values.keys()].filter(
        (k) => isInside('T', k) && isInside('B', k) && sweep.levels?.[k] !== 0,
      );
      return inside.length > 0 ? [{ number, sweep: pointsAt(sweep, inside) }] : [];
    });
    const count = (sweeps: readonly { sweep: Sweep }[]): number =>
      sum(sweeps.map(({ sweep }) => sweep.values.length));
    if (kept.length === 0)
      throw new InputError(
        `no point lies within the key range, which is in kelvin and tesla. The data cover ${listed(
          chosen.map(({ sweep }) => describeSweep(sweep)),
          4,
        )}`,
      );
    if (wanted || this.treatment.range)
      this.steps.add(
        `The fit takes ${count(kept)} of the file's ${counted(count(all.map((sweep) => ({ sweep }))), 'point')}.`,
      );
    return kept;
  }

  /** A sweep for one mole, in the default unit of its quantity. */
  molar(sweep: Sweep): Sweep & { massShifts?: number[] } {
    const { valueError: error, massError, mass } = this.treatment;
    const unit = unitOfSweep(sweep);
    const from = sweep.quantity;
    const factor =
      from === 'E'
        ? sweep.unit
          ? unit.factor / KELVIN_PER_UNIT[this.setting.energyUnit ?? 'K']
          : 1
        : unit.factor / this.amount(unit);
    const to = this.fittedQuantity(sweep);
    const background = isMagnetic(from) ? this.background(sweep) : { diamagnetism: 0, holder: 0 };
    /** `heavier` is the share by which the true mass exceeds the stated one. */
    const reduce = (value: number, k: number, heavier = 0): number => {
      const plain =
        (value * factor) / (1 + heavier) ** (from === 'E' ? 0 : from === 'mu_eff' ? 0.5 : 1);
      const chi = background.diamagnetism + background.holder / (1 + heavier);
      if (!isMagnetic(from) || !isMagnetic(to) || (from === to && chi === 0)) return plain;
      const [T, B] = (['T', 'B'] as const).map((axis) => this.conditionAt(sweep, axis, k) ?? NaN);
      const found =
        from === 'M'
          ? converted(plain - converted(chi, 'chi', 'M', T, B), 'M', to, T, B)
          : converted(converted(plain, from, 'chi', T, B) - chi, 'chi', to, T, B);
      if (Number.isFinite(found)) return found;
      const lacks =
        Number.isNaN(B) && (from === 'M' || to === 'M')
          ? 'field'
          : Number.isNaN(T)
            ? 'temperature'
            : null;
      throw new InputError(
        lacks
          ? `the reduction to ${to} needs the ${lacks} as a number; name its column, or set the block's ${lacks}`
          : `${to} has no value at ${significant(T)} K and ${significant(B)} T; set quantity = "M", or leave that point out with range`,
      );
    };
    const values = sweep.values.map((value, k) => reduce(value, k));
    if (to !== from)
      this.steps.add(
        `${symbolOf(from)} is fitted as ${symbolOf(to)}${[from, to].includes('M') ? ', with χ = M/H at the measured field' : ''}.`,
      );

    const absolute = typeof error === 'number' ? sweep.values.map(() => error) : sweep.errors;
    const errors =
      typeof error === 'string'
        ? values.map((value) => (Math.abs(value) * parseFloat(error)) / 100)
        : absolute?.map((size, k) =>
            from === to && from !== 'mu_eff'
              ? size * factor
              : Math.abs(reduce(sweep.values[k] + 1e-4 * size, k) - values[k]) * 1e4,
          );
    if (errors?.includes(0))
      throw new InputError(
        `a value of zero would have no error, if error is a share; give error as a number, or leave that point out with range`,
      );

    if (typeof massError === 'number' && !mass)
      throw new InputError(
        'mass_error is in mg, so it needs the mass; set mass, or give a share such as "2%"',
      );
    const share =
      typeof massError === 'string' ? parseFloat(massError) / 100 : (massError ?? 0) / (mass ?? 1);
    if (share > 0 && from !== 'E')
      this.steps.add(
        `The mass has an error of ${significant(100 * share, 2)}%, which is carried into the parameters' errors.`,
      );
    const massShifts =
      share > 0 && from !== 'E'
        ? sweep.values.map((value, k) => (reduce(value, k, 1e-4 * share) - values[k]) * 1e4)
        : undefined;
    return { ...sweep, quantity: to, unit: undefined, values, errors, massShifts };
  }

  private withLabels({ label, ...sweep }: Sweep): Sweep {
    const { temperature, field } = this.setting.conditions;
    const filled = (
      value: number | undefined,
      override: string | undefined,
    ): number[] | undefined =>
      value === undefined || override !== undefined ? undefined : sweep.values.map(() => value);
    return {
      ...sweep,
      T: sweep.T ?? filled(label?.T, temperature),
      B: sweep.B ?? filled(label?.B, field),
    };
  }

  /** Undefined where neither the file nor the block gives a plain number. */
  private conditionAt(sweep: Sweep, axis: 'T' | 'B', k: number): number | undefined {
    const { temperature, field } = this.setting.conditions;
    const value = sweep[axis]?.[k] ?? parseNumber((axis === 'T' ? temperature : field) ?? '');
    return Number.isNaN(value) ? undefined : value;
  }

  private fittedQuantity(sweep: Sweep): CurveQuantity {
    const { quantity } = sweep;
    if (!isMagnetic(quantity)) return quantity;
    const isAgainstTemperature =
      sweptAxis(sweep) === 'T' &&
      Math.abs(this.conditionAt(sweep, 'B', 0) ?? 0) > 5 * SAME_FIELD.tesla;
    return (
      this.treatment.quantity ??
      (quantity === 'M' && isRaw(sweep) && isAgainstTemperature ? 'chiT' : quantity)
    );
  }

  /** The moles that a value in this unit belongs to. */
  private amount({ name, per }: Unit): number {
    if (per === 'mole') return 1;
    const needed = (['mass', 'molarMass'] as const).filter(
      (key) => !this.treatment[key] && (per === 'sample' || key !== 'mass'),
    );
    if (needed.length > 0)
      throw new InputError(
        `the values are in ${name}, and nothing gives the sample's ${needed.map((key) => (key === 'mass' ? 'mass' : 'molar mass')).join(' or its ')}. Set ${needed.map((key) => (key === 'mass' ? 'mass (mg)' : 'molar_mass (g/mol)')).join(' and ')} under [sample], or give ${needed.map(flagOf).join(' and ')}`,
      );
    const { mass = 0, molarMass = 0 } = this.treatment;
    const told = (key: 'mass' | 'molarMass', unit: string): string =>
      `${this.treatment[key]} ${unit}${this.asked[key] ? '' : ' (from the file)'}`;
    const moles = (per === 'gram' ? 1 : mass / 1000) / molarMass;
    this.steps.add(
      per === 'gram'
        ? `The values in ${name} are multiplied by the molar mass, ${told('molarMass', 'g/mol')}.`
        : `A mass of ${told('mass', 'mg')} at ${told('molarMass', 'g/mol')} is n = ${significant(moles, 6)} mol. The values in ${name} are divided by n.`,
    );
    return moles;
  }

  /** The two susceptibilities that are subtracted, in cm³/mol. */
  private background(sweep: Sweep): { diamagnetism: number; holder: number } {
    const { diamagnetism, holder, molarMass } = this.treatment;
    if (diamagnetism !== undefined)
      this.steps.add(
        `A diamagnetic susceptibility of ${significant(diamagnetism)} cm³/mol is subtracted.`,
      );
    else if (isRaw(sweep) && molarMass)
      this.steps.add(
        `No diamagnetism is subtracted. A rough value for this molar mass is ${significant(ROUGH_DIAMAGNETISM * molarMass, 2)} cm³/mol; to subtract it, set diamagnetism.`,
      );
    if (diamagnetism && diamagnetism > 0)
      this.steps.add('Diamagnetism is negative, and this value is positive; check its sign.');
    if (!holder) return { diamagnetism: diamagnetism ?? 0, holder: 0 };
    const molar = holder / this.amount({ name: 'emu', factor: 1, per: 'sample' });
    this.steps.add(
      `The holder's ${significant(holder)} emu/Oe, which is ${significant(molar)} cm³/mol, is subtracted.`,
    );
    return { diamagnetism: diamagnetism ?? 0, holder: molar };
  }
}

/** A measured field wanders a little. Each group of nearly equal fields gets its median, and so one diagonalisation. */
function steadyFields(fields: readonly number[], quantity: CurveQuantity): number[] {
  const least = quantity === 'M' ? SAME_FIELD.shareOfLargest * maxAbs(fields) : SAME_FIELD.tesla;
  const sorted = fields.toSorted((a, b) => a - b);
  const steady = new Map<number, number>();
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (
      sorted[end] - sorted[start] <=
      Math.max(least, SAME_FIELD.share * Math.abs(sorted[start]))
    )
      end++;
    const middle = sorted[(start + end - 1) >> 1];
    for (const field of sorted.slice(start, end))
      steady.set(field, Math.abs(middle) < least ? 0 : middle);
  }
  return fields.map((field) => steady.get(field) as number);
}

function symbolOf(quantity: CurveQuantity): string {
  return QUANTITY_LABELS[quantity].symbol.replace(/[{}]/g, '');
}
