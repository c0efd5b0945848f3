import { tickStep } from 'd3-array';
import { clamp } from '../../algebra/vector.ts';
import { decimals, significant } from '../../display.ts';
import { powerOfTen, typeset } from '../../notation.ts';
import type { Span } from './figure.ts';
import type { Axis } from '../plot.ts';

export interface Ticks {
  major: { at: number; text: string }[];
  minor: number[];
}

/** A log axis is drawn as a linear axis of exponents, which zooms evenly. */
export const toDrawn = ({ log }: Axis, value: number): number => (log ? Math.log10(value) : value);
export const fromDrawn = ({ log }: Axis, drawn: number): number => (log ? 10 ** drawn : drawn);

/** About `count` labels over the range. */
export function ticksOf(axis: Axis, range: Span, count: number): Ticks {
  const [min, max] = range;
  const { names, log, whole } = axis;
  const crowding = (max - min) / count;
  if (names?.orNumbers && crowding > 1.5)
    return ticksOf({ label: '', whole: true }, range, count / 4);
  if (names) {
    const stride = crowding > 2 ? tickStep(0, 1.6 * crowding, 1) : Math.ceil(crowding);
    const major = multiples(stride, min, max).filter((k) => k in names.plain);
    return { major: major.map((k) => ({ at: k, text: names.shown(k) })), minor: [] };
  }
  if (log && max - min >= 0.7) return logTicks(min, max, count);
  const [low, high] = [fromDrawn(axis, min), fromDrawn(axis, max)];
  const steps = [1, 1.5, 2].map((more) =>
    Math.max(tickStep(low, high, more * Math.max(count, 2.5)), whole ? 1 : 0),
  );
  // One label alone would not give the scale.
  const step = steps.find((size) => multiples(size, low, high).length > 1) ?? steps[0];
  const fine = Math.max(step / (step.toExponential().startsWith('2') ? 4 : 5), whole ? 1 : 0);
  return {
    major: multiples(step, low, high).map((value) => ({
      at: toDrawn(axis, value),
      text: tickText(value, step, Math.max(-low, high)),
    })),
    minor: multiples(fine, low, high).map((value) => toDrawn(axis, value)),
  };
}

/** Decades, with 2 and 5 too where they are few. */
function logTicks(min: number, max: number, count: number): Ticks {
  const within = (leads: number[]): number[] =>
    multiples(1, min - 1, max)
      .flatMap((decade) => leads.map((lead) => decade + Math.log10(lead)))
      .filter((exponent) => exponent >= min && exponent <= max);
  const stride = Math.ceil((max - min) / Math.max(count, 2));
  const decades = multiples(stride, min, max);
  const isShort = decades.length < 2 || (max - min < 2.2 && 3 * (max - min) <= count);
  return {
    major: (isShort ? within([1, 2, 5]) : decades).map((exponent) => ({
      at: exponent,
      text:
        isShort && min > -3.1 && max < 4.1
          ? significant(10 ** exponent, 1)
          : scientific(10 ** exponent, 0),
    })),
    minor:
      max - min < 12 ? within([1, 2, 3, 4, 5, 6, 7, 8, 9]) : max - min < 100 ? within([1]) : [],
  };
}

function tickText(value: number, step: number, largest: number): string {
  const place = Math.floor(Math.log10(step) + 1e-9);
  if (largest >= 1e-3 && largest < 1e6) return typeset(decimals(value, clamp(-place, 0, 16)));
  return value === 0
    ? '0'
    : scientific(value, clamp(Math.floor(Math.log10(Math.abs(value)) + 1e-9) - place, 0, 16));
}

function scientific(value: number, places: number): string {
  const [lead, exponent] = value.toExponential(places).split('e').map(Number);
  return (lead === 1 ? '' : lead === -1 ? '−' : `${typeset(lead)}×`) + powerOfTen(exponent);
}

function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length: length < 1e4 ? length : 0 }, (_, k) => (first + k) * step || 0);
}
