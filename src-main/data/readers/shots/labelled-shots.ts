import { InputError } from '../../../../src-shared/input-error.ts';
import { atLine, QISKIT } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { NumberReader } from '../text/numbers.ts';
import { cellOf, Dict, isNested, Text } from '../tree/tree.ts';
import type { Entry, Tree } from '../tree/tree.ts';
import { areDecimal, isQiskitOutcome, looksLikeOutcome, readOutcome } from './outcomes.ts';
import type { Group, Shots } from './read-shots.ts';

/** `{"010": 480}`, or the same with whole numbers for keys. */
export function isCounts(value: Tree | undefined): boolean {
  if (!(value instanceof Dict)) return false;
  const [[key, count] = []] = value.entries;
  return !!key && (looksLikeOutcome(key.text.trim()) || /^\d+$/.test(key.text)) && !isNested(count);
}

export function isBitStrings(value: Tree | undefined): boolean {
  return Array.isArray(value) && value[0] instanceof Text && looksLikeOutcome(value[0].text.trim());
}

/** Outcomes written as text: for each setting, counts by outcome or a list of single shots. */
export function labelledShots(
  settings: readonly Tree[],
  widthOf: (settings: number) => number | undefined,
  areIntegers: boolean,
  context: ReadContext,
): Shots {
  const lists = settings.map(entriesOf);
  const labels = lists.flatMap((entries) =>
    entries.slice(0, 1000).map(([{ text }]) => text.trim()),
  );
  if (labels.length === 0) throw new InputError('there are no shots');
  const decimal = areIntegers || context.options.unpack === 'integers' || areDecimal(labels);
  if (decimal) context.offer('unpack');
  const tool = labels.some(isQiskitOutcome) ? QISKIT : undefined;
  const areNumbers = decimal || labels.some((label) => /^0[xb]/i.test(label));
  const form = {
    decimal,
    examples: labels,
    width: areNumbers ? widthOf(settings.length) : undefined,
  };
  const numbers = new NumberReader('point', [], false);
  const groups = lists.map((entries, index): Group => ({
    rows: entries.length,
    counted: settings[index] instanceof Dict,
    add(tally, settingAt, countAt) {
      entries.forEach(([{ text, line }, count], row) =>
        atLine(line, () => {
          const bits = readOutcome(text.trim(), form, context);
          tally.begin(bits.length, bits);
          tally.addBits(settingAt(row), bits, countAt(row) * numbers.count(cellOf(count), 'count'));
        }),
      );
    },
  }));
  const width = areNumbers
    ? form.width
    : readOutcome(labels.find(looksLikeOutcome) ?? '0', form, context).length;
  return { width, groups, tool, encoding: 'bits', packing: decimal ? 'integers' : undefined };
}

function entriesOf(shots: Tree, index: number): Entry[] {
  if (shots instanceof Dict) return shots.entries;
  if (Array.isArray(shots) && shots.every((shot) => shot instanceof Text))
    return shots.map((shot) => [shot, 1]);
  throw new InputError(
    `setting ${index + 1} needs counts such as {"010": 480}, or a list of bit strings`,
  );
}
