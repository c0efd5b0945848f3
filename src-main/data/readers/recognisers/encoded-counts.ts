// Tools that write counts in an encoding of their own. Each result is turned into plain counts, and
// the file is then read like any other, so its bases may come from keys, names or --bases.
import { sum } from '../../../../src-shared/algebra/vector.ts';
import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import type { Conventions, Recogniser } from '../mapping/mapping.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { isCounts } from '../shots/labelled-shots.ts';
import { areDecimal } from '../shots/outcomes.ts';
import { shotsOfFrequency } from '../shots/settings.ts';
import { firstNumbers } from '../tree/as-array.ts';
import { cellOf, Dict, dictOf, Text } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { partsNamed } from './find.ts';
import { labelledMapping } from './labelled.ts';
import { counts } from './loose-parts.ts';

interface Result extends Pick<Conventions, 'width' | 'sites' | 'packing'> {
  counts: [outcome: string, count: Tree][];
}

interface Encoding {
  tool: Tool;
  needs: string;
  /** Every file of the tool has a part with one of these names. Other files are not searched. */
  marks: string[];
  /** Gives undefined for a record that is not one of the tool's results. */
  decode(record: Dict, root: Tree, context: ReadContext, forced: boolean): Result | undefined;
}

function recogniserOf({ tool, needs, marks, decode }: Encoding): Recogniser {
  return {
    needs,
    recognise(root, context, forced) {
      if (!forced && partsNamed(root, ...marks).length === 0) return undefined;
      const layouts: Omit<Result, 'counts'>[] = [];
      function plain(value: Tree): Tree {
        if (Array.isArray(value)) return value[0] instanceof Dict ? value.map(plain) : value;
        if (!(value instanceof Dict)) return value;
        const result = decode(value, root, context, forced);
        if (!result)
          return dictOf(
            value.entries.map(([{ text }, item]) => [text, plain(item)]),
            value.line,
          );
        const { counts: entries, ...layout } = result;
        layouts.push(layout);
        const remarks = value.entries
          .filter(([, item]) => item instanceof Text)
          .map(([{ text }, item]) => [text, item] as const);
        return dictOf([['counts', dictOf(entries, value.line)], ...remarks], value.line);
      }
      const decoded = plain(root);
      if (layouts.length === 0) return undefined;
      if (new Set(layouts.map((layout) => JSON.stringify(layout))).size > 1)
        throw new InputError(
          'the results in this file are of different qubits, so they cannot be read together',
        );
      const mapping =
        labelledMapping(decoded, context) ?? counts.recognise(decoded, context, false);
      if (!mapping || !('parts' in mapping)) return undefined;
      return { ...mapping, format: `${tool.name} result`, conventions: { tool, ...layouts[0] } };
    },
  };
}

/** `BackendResult.to_dict()`. An outcome is `numpy.packbits` of its bits, in the order of `bits`. */
export const pytket = recogniserOf({
  tool: { name: 'pytket', order: 'left' },
  needs: 'a BackendResult with counts or shots',
  marks: ['width'],
  decode(record, _, context) {
    const [counted, shots, bits] = ['counts', 'shots', 'bits'].map((key) => record.get(key));
    const field = (item: Tree, key: string): Tree =>
      (item instanceof Dict ? item.get(key) : null) ?? null;
    const arrays: [Tree, Tree][] =
      Array.isArray(counted) && counted.length > 0
        ? counted.map((item) => [field(item, 'outcome'), field(item, 'count')])
        : [[shots ?? null, 1]];
    const width = field(arrays[0][0], 'width');
    if (typeof width !== 'number' || !Array.isArray(bits)) return undefined;
    const counts = arrays.flatMap(([outcomes, count]) =>
      [field(outcomes, 'array')]
        .flat()
        .map((bytes): [string, Tree] => [unpacked(bytes, width), count]),
    );
    const units = bits.map((bit) => [bit].flat(2).map(cellOf));
    const isOneRegister = units.every((unit) => unit.length === 2 && unit[0] === units[0][0]);
    if (isOneRegister) return { counts, sites: units.map(([, index]) => Number(index)) };
    context.notice(
      `Qubits 0 and up are the bits ${listed(units.map(([name, ...index]) => `${name}[${index.join()}]`))}.`,
    );
    return { counts };
  },
});

function unpacked(row: Tree, width: number): string {
  const bytes = firstNumbers(row);
  const bits = bytes.map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const isValid =
    /^[01]+$/.test(bits) && bits.length === 8 * Math.ceil(width / 8) && !bits.includes('1', width);
  if (isValid) return bits.slice(0, width);
  throw new InputError(`the bytes ${quote(bytes.join())} are not an outcome of ${width} bits`);
}

/**
 * The output of a QIR program. In version 1 of the format, outcomes such as "[1, 0]" alternate with
 * their probabilities in one list. Version 2 has a record of `Display` and `Count` for each.
 */
export const azure = recogniserOf({
  tool: { name: 'Azure Quantum', order: 'left' },
  needs: 'a Histogram list',
  marks: ['histogram', 'display'],
  decode(record) {
    const histogram = record.get('histogram');
    if (!Array.isArray(histogram)) return undefined;
    const pairs = histogram.flatMap((item, at): [Tree | undefined, Tree | undefined][] => {
      if (item instanceof Dict) return [[item.get('display'), item.get('count')]];
      return at % 2 === 0 ? [[item, histogram[at + 1]]] : [];
    });
    if (!(pairs[0]?.[0] instanceof Text) || typeof pairs[0][1] !== 'number') return undefined;
    const bitsOf = (display: string): string => {
      const digits = display.replaceAll('Zero', '0').replaceAll('One', '1');
      return /^[\s()[\],01]+$/.test(digits) && !/\d\d/.test(digits)
        ? digits.replace(/\D/g, '')
        : display;
    };
    return { counts: pairs.map(([display, count = null]) => [bitsOf(cellOf(display)), count]) };
  },
});

/** Probabilities under decimal keys, in which qubit 0 is the lowest bit. */
export const ionq = recogniserOf({
  tool: { name: 'IonQ', order: 'right' },
  needs: 'a histogram of probabilities under whole numbers',
  marks: ['histogram', 'probabilities'],
  decode(record, root, context, forced) {
    const histogram =
      forced && isCounts(record) ? record : record.get('histogram', 'probabilities');
    if (!(histogram instanceof Dict) || !isCounts(histogram)) return undefined;
    const keys = histogram.entries.map(([{ text }]) => text);
    if (!keys.every((key) => /^(?:0|[1-9]\d*)$/.test(key))) return undefined;
    const stated = (...names: string[]): Tree[] =>
      partsNamed(root, ...names).flatMap(({ value }) => value);
    const numberStated = (...names: string[]): number | undefined => {
      const [number, other] = new Set(
        stated(...names)
          .map((value) => Number(cellOf(value)))
          .filter((value) => Number.isInteger(value) && value > 0),
      );
      return other === undefined ? number : undefined;
    };
    const namesIonq = stated('target', 'backend', 'provider').some((value) =>
      /ionq|^qpu\b|^simulator$/i.test(cellOf(value)),
    );
    const total = sum(histogram.entries.map(([, value]) => Number(value)));
    const areProbabilities = Math.abs(total - 1) < 0.01;
    // Cirq's histograms look the same, but hold counts and have qubit 0 as the highest bit.
    const areNumbers =
      areDecimal(keys) ||
      new Set(keys.map(({ length }) => length)).size > 1 ||
      keys[0].length === 1;
    if (!forced && !namesIonq && !(record.find('histogram') && areProbabilities && areNumbers))
      return undefined;
    const width = numberStated('qubits', 'numqubits');
    const shots =
      areProbabilities && !context.options.shotsEach ? numberStated('shots') : undefined;
    if (shots)
      context.notice(
        `The probabilities are multiplied by the ${shots} shots that the file states.`,
      );
    const counts = histogram.entries.map(([{ text }, value]): [string, Tree] => [
      text,
      shots && typeof value === 'number' ? shotsOfFrequency(value, shots) : value,
    ]);
    return { counts, width, packing: 'integers' };
  },
});
