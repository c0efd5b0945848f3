// Tallied settings: their totals, their form as data, and how they are shown.
import { sum } from '../../../../src-shared/algebra/vector.ts';
import type {
  BlochCountsData,
  CountsData,
  Outcomes,
} from '../../../../src-shared/contract/data.ts';
import { significant } from '../../../../src-shared/display.ts';
import { InputError, listed } from '../../../../src-shared/input-error.ts';
import { LETTERS } from '../../../../src-shared/physics/pauli.ts';
import { pooledSettings } from '../../statistics/pooling.ts';
import { SAMPLE_ROWS } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import type { Axis } from './bases.ts';

export type Setting = Outcomes & { basis: string | Axis[] };

/** Rotations that all end on ±X, ±Y or ±Z are Pauli bases. */
export function rotatedData(
  qubits: number,
  settings: BlochCountsData['settings'],
): CountsData | BlochCountsData {
  const letterOf = (axis: Axis): number => axis.findIndex((x) => Math.abs(x) > 1 - 1e-12);
  if (settings.some(({ axes }) => axes.some((axis) => letterOf(axis) < 0)))
    return { kind: 'bloch-counts', qubits, settings };
  const pauli = settings.map(({ axes, outcomes, counts }) => ({
    basis: axes.map((axis) => LETTERS[letterOf(axis)]).join(''),
    outcomes: outcomes.map((bits) =>
      axes.map((axis, k) => Number(bits[k]) ^ Number(sum(axis) < 0)).join(''),
    ),
    counts,
  }));
  return { kind: 'counts', qubits, settings: pooledSettings(pauli) };
}

function nameOf({ basis }: Pick<Setting, 'basis'>): string {
  return typeof basis === 'string'
    ? basis
    : basis
        .slice(0, 3)
        .map((axis) => `(${axis.map((x) => significant(x, 2)).join(', ')})`)
        .join(' ') + (basis.length > 3 ? ' …' : '');
}

/** A frequency is printed with few digits, and that rounding is no fraction of a shot. */
export function shotsOfFrequency(frequency: number, shots: number): number {
  const count = frequency * shots;
  return Math.abs(count - Math.round(count)) < 1e-6 * shots ? Math.round(count) : count;
}

/** The settings that have shots, with frequencies turned into counts where the shots are given. */
export function withShots(settings: Setting[], context: ReadContext): Setting[] {
  const empty = settings.filter(({ counts }) => counts.length === 0).map(nameOf);
  if (empty.length === settings.length) throw new InputError('there are no shots');
  if (empty.length > 0) context.notice(`Bases without shots are left out: ${listed(empty)}.`);
  const { shotsEach } = context.options;
  return settings
    .filter(({ counts }) => counts.length > 0)
    .map((setting) => {
      const { counts } = setting;
      const total = sum(counts);
      if (!(total > 0 && total < Infinity)) {
        throw new InputError(
          `the counts of the basis ${nameOf(setting)} add up to ${total}, which is no number of shots`,
        );
      }
      const areWhole = counts.every((count) => Number.isInteger(count) && count >= 0);
      if (shotsEach && (total < 1.5 || !areWhole) && Math.abs(total - Math.round(total)) < 0.1) {
        context.offer('shotsEach');
        context.notice(`Frequencies are multiplied by ${shotsEach} shots.`);
        return { ...setting, counts: counts.map((count) => shotsOfFrequency(count, shotsEach)) };
      }
      if (areWhole) return setting;
      context.notice(
        'Some counts are fractional or negative, as after readout mitigation. They are used as they are, and error bars from them may be too small.',
      );
      if (total < 1.5) {
        context.offer('shotsEach');
        context.notice(
          'Counts that add up to 1 are probabilities, and do not say how many shots were taken. Give that with --shots-each N to get meaningful error bars.',
        );
      }
      return setting;
    });
}

export function showShots({ settings }: CountsData | BlochCountsData, context: ReadContext): void {
  const rows = settings.slice(0, SAMPLE_ROWS).flatMap((setting) => {
    const basis = nameOf('axes' in setting ? { basis: setting.axes } : setting);
    return setting.outcomes
      .slice(0, SAMPLE_ROWS)
      .map((bits, at) => [basis, bits, setting.counts[at]]);
  });
  context.show(
    ['basis', 'bits', 'count'],
    rows,
    sum(settings.map(({ outcomes }) => outcomes.length)),
  );
}
