// What a file of curves shows before any model is written.
import { greatest, min } from 'd3-array';
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import type {
  FirstLook,
  MagneticQuantity,
  Sweep,
  SweepsData,
} from '../../../src-shared/contract/curves.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { IONS } from '../../../src-shared/model/ions.ts';
import { converted, isMagnetic } from '../../../src-shared/model/magnetic-quantities.ts';
import { MU_EFF_SQUARED_PER_CHI_T } from '../../../src-shared/model/units.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { describeSpins } from '../../../src-shared/runs/description.ts';
import { Reduction } from './reduction.ts';
import { describeSweep, sweptAxis, typicalValue } from './sweeps.ts';
import { unitNames } from './units.ts';

/** The Curie–Weiss law holds at the warm end, so it is fitted from this share of the highest temperature upwards. */
const WARM_SHARE = 1 / 3;
const LEAST_POINTS = 5;

/** Spins are suggested if they need a g in this range, and free ions if their Curie constant is right to this share. */
const PLAUSIBLE = { g: [1.93, 2.35], ion: 0.06, count: 8, shown: 6 };

const RADIOACTIVE = 'Pm3+';

export function firstLook(data: SweepsData): FirstLook {
  const reduction = new Reduction(data, {
    treatments: [data.treatment],
    conditions: {},
    energyUnit: null,
  });
  const kept = new Map(reduction.keptSweeps().map(({ number, sweep }) => [number, sweep]));
  const remarks = new Set<string>();
  const reduced = (sweep: Sweep): Sweep & { isMolar: boolean } => {
    try {
      if (sweep.quantity === 'E') return { ...sweep, isMolar: false };
      const { values, errors, quantity, T, B } = reduction.molar(sweep);
      return {
        values,
        errors,
        quantity,
        T,
        B,
        label: sweep.label,
        unit: unitNames(quantity)[0],
        isMolar: true,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      remarks.add(`There are no molar values, because ${error.message}.`);
      return { ...sweep, isMolar: false };
    }
  };
  const inRange = [...kept].map(([number, sweep]) => ({ number, ...reduced(sweep) }));
  const curieWeiss = curieWeissOf(inRange);
  if (curieWeiss)
    remarks.add(
      'The errors of the Curie–Weiss fit come from the scatter about its line. They leave out the mass, the diamagnetism, and any departure from that law.',
    );
  else if (inRange.some(({ quantity }) => isMagnetic(quantity)))
    remarks.add(
      'There is no Curie–Weiss fit, because no sweep of temperature has a susceptibility that falls as it warms.',
    );
  const highestMoment = highestMomentOf(inRange);
  return {
    sweeps: data.sweeps.map((sweep, s) => ({
      ...reduced(sweep),
      number: s + 1,
      description: describeSweep(sweep),
      isKept: kept.has(s + 1),
    })),
    sample: data.sample,
    steps: [...reduction.steps],
    curieWeiss,
    highestMoment,
    candidates: curieWeiss?.curieConstant
      ? candidatesFor(curieWeiss.curieConstant.value, highestMoment)
      : [],
    remarks: [...remarks],
  };
}

type Looked = Sweep & { number: number; isMolar: boolean };

/** A straight line through 1/χ = T/C − θ/C, in which each point has the same relative error. */
function curieWeissOf(sweeps: readonly Looked[]): FirstLook['curieWeiss'] {
  const [sweep] = sweeps
    .filter(
      (one) =>
        isMagnetic(one.quantity) && sweptAxis(one) === 'T' && one.values.length >= LEAST_POINTS,
    )
    .sort(
      (a, b) =>
        Math.round(maxAbs(b.T ?? []) / 10) - Math.round(maxAbs(a.T ?? []) / 10) ||
        b.values.length - a.values.length,
    );
  if (!sweep?.T) return null;
  const { T, values, quantity, isMolar } = sweep;
  const from = Math.min(WARM_SHARE * maxAbs(T), T.toSorted((a, b) => b - a)[LEAST_POINTS - 1]);
  const points = T.flatMap((x, k) => {
    const field = sweep.B?.[k] ?? sweep.label?.B;
    return x >= from
      ? [{ x, y: 1 / converted(values[k], quantity as MagneticQuantity, 'chi', x, field ?? 1) }]
      : [];
  });
  if (!points.every(({ y }) => y > 0 && y < Infinity)) return null;
  const total = (term: (x: number, y: number) => number): number =>
    sum(points.map(({ x, y }) => term(x, y) / y ** 2));
  const weight = total(() => 1);
  const [meanT, meanInverse] = [total((x) => x) / weight, total((_, y) => y) / weight];
  const spread = total((x) => (x - meanT) ** 2);
  const slope = total((x, y) => (x - meanT) * y) / spread;
  const variance =
    total((x, y) => (y - meanInverse - slope * (x - meanT)) ** 2) / (points.length - 2);
  const slopeShare = Math.sqrt(variance / spread) / slope;
  if (!(slope > 0 && slopeShare < 0.5)) return null;
  const muEff = Math.sqrt(MU_EFF_SQUARED_PER_CHI_T / slope);
  const isAbsolute = isMolar && (quantity !== 'M' || typicalValue(sweep, 'B') !== undefined);
  return {
    sweep: sweep.number,
    from: min(points, ({ x }) => x) as number,
    to: maxAbs(T),
    points: points.length,
    theta: {
      value: meanT - meanInverse / slope,
      error: Math.hypot(Math.sqrt(variance / weight), meanInverse * slopeShare) / slope,
    },
    curieConstant: isAbsolute ? { value: 1 / slope, error: slopeShare / slope } : null,
    muEff: isAbsolute ? { value: muEff, error: (muEff * slopeShare) / 2 } : null,
  };
}

function highestMomentOf(sweeps: readonly Looked[]): FirstLook['highestMoment'] {
  const points = sweeps.flatMap(({ quantity, values, T, B, label, isMolar, unit = '' }) =>
    values.flatMap((value, k) => {
      const [kelvin = null, tesla] = [T?.[k] ?? label?.T, B?.[k] ?? label?.B];
      if (!isMagnetic(quantity) || !tesla || (!isMolar && quantity !== 'M')) return [];
      const moment = Math.abs(converted(value, quantity, 'M', kelvin ?? NaN, tesla));
      return Number.isFinite(moment)
        ? [{ value: moment, unit: isMolar ? 'muB' : unit, T: kelvin, B: tesla }]
        : [];
    }),
  );
  return greatest(points, ({ value }) => value) ?? null;
}

/** n spins have C = n g² S(S+1) / 7.997, and their moment cannot exceed n g S. */
function candidatesFor(
  curieConstant: number,
  highest: FirstLook['highestMoment'],
): FirstLook['candidates'] {
  const gFor = (spin: number, count: number): number =>
    Math.sqrt((MU_EFF_SQUARED_PER_CHI_T * curieConstant) / (count * spin * (spin + 1)));
  return firstSites(PLAUSIBLE.count)
    .flatMap((k) => {
      const count = k + 1;
      const spins = [0.5, 1, 1.5, 2, 2.5, 3.5]
        .map((spin) => ({
          spin,
          count,
          g: gFor(spin, count),
          description: describeSpins(Array(count).fill(spin)),
        }))
        .filter(({ g }) => g > PLAUSIBLE.g[0] && g < PLAUSIBLE.g[1]);
      const ions = IONS.filter(
        ({ isLanthanide, name, spin, g }) =>
          isLanthanide &&
          name !== RADIOACTIVE &&
          count <= 4 &&
          Math.abs((gFor(spin, count) / g) ** 2 - 1) < PLAUSIBLE.ion,
      );
      return [
        ...spins,
        ...ions.map(({ name, spin }) => ({
          spin,
          count,
          g: gFor(spin, count),
          description: `${count} × ${name}`,
        })),
      ];
    })
    .filter(
      ({ spin, count, g }) => highest?.unit !== 'muB' || highest.value < 1.05 * count * g * spin,
    )
    .slice(0, PLAUSIBLE.shown);
}
