import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import type { ValuesData } from '../../../../src-shared/contract/data.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import { normBound, qubitsSpanned, termKey } from '../../../../src-shared/physics/pauli.ts';
import { LineError, SAMPLE_ROWS } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import type { QubitRegister } from './qubit-register.ts';
import { isIdentity } from './term-cell.ts';
import type { NamedTerm } from './term-cell.ts';

type Value = ValuesData['values'][number];

export interface Measurement extends NamedTerm {
  value: number;
  error?: number;
  raw?: number;
  line: number;
}

/** Repeats that lie further than this many errors from their mean are pointed out. */
const DISAGREEMENT = 4;

/**
 * √((N² − v²) / shots): exact for one string, an upper bound for a sum. Where every shot agreed,
 * the chance of the other outcome is taken as 1 / (shots + 2), so that the error is not zero.
 */
export function shotError({ term }: Pick<NamedTerm, 'term'>, value: number, shots: number): number {
  const bound = normBound(term);
  const rare = 1 / (shots + 2);
  return Math.sqrt(Math.max(bound ** 2 - value ** 2, 4 * rare * (1 - rare) * bound ** 2) / shots);
}

/** Measured values in the order of their first rows, one for each distinct term. */
export function collectValues(
  measurements: Iterable<Measurement>,
  register: QubitRegister,
  context: ReadContext,
): FileContent {
  const byTerm = new Map<string, Measurement[]>();
  let rows = 0;
  for (const measurement of measurements) {
    const { term, error, line } = measurement;
    if (error !== undefined && error < 0)
      throw new LineError(line, `the error ${error} is negative`);
    if (++rows > 10 * MAX_TERMS || byTerm.size > MAX_TERMS) {
      throw new LineError(line, `past the limit of ${MAX_TERMS} terms in ${10 * MAX_TERMS} rows`);
    }
    if (isIdentity(term)) {
      context.notice('The identity is left out: its value is 1 in every state.');
      continue;
    }
    const key = termKey(term);
    const repeats = byTerm.get(key);
    if (repeats) repeats.push(measurement);
    else byTerm.set(key, [measurement]);
  }
  const groups = [...byTerm.values()];
  if (groups.length === 0) throw new InputError('there are no measured values');
  const values = groups.map((group) => combine(group, context));
  noticeGaps(groups, values, context);
  const wider = register.qubits > qubitsSpanned(groups.map(([{ term }]) => term));
  return {
    kind: 'data',
    data: { kind: 'values', values, ...(wider && { qubits: register.qubits }) },
  };
}

export function showValues(values: readonly Value[], context: ReadContext): void {
  const keys = (['term', 'value', 'error', 'raw'] as const).filter((key) =>
    values.some((value) => value[key] !== undefined),
  );
  context.show(
    keys,
    values.slice(0, SAMPLE_ROWS).map((value) => keys.map((key) => value[key])),
    values.length,
  );
}

function noticeGaps(groups: Measurement[][], values: Value[], context: ReadContext): void {
  const repeated = groups.filter((group) => group.length > 1).map(([first]) => first);
  if (repeated.length > 0) {
    const how = repeated.some(({ error }) => error !== undefined)
      ? 'combined, each weighted by 1/error²'
      : 'combined by their plain mean, since they have no errors';
    context.notice(
      `Repeated measurements of ${listed(repeated.map(({ text }) => text))} were ${how}.`,
    );
  }
  const without = values.filter(({ error }) => error === undefined).map(({ term }) => term);
  if (without.length > 0 && without.length < values.length) {
    context.notice(`No error is given for ${listed(without)}.`);
  }
}

/** The inverse-variance mean. Values without error, or with an error of zero, count equally. */
function combine(group: Measurement[], context: ReadContext): Value {
  const [first] = group;
  const odd = group.find(({ error }) => (error === undefined) !== (first.error === undefined));
  if (odd) {
    throw new LineError(
      odd.line,
      `${quote(first.text)} is also on line ${first.line}, and only one of the two has an error, so they cannot be combined`,
    );
  }
  const least = group.reduce((min, { error = 0 }) => Math.min(min, error), Infinity);
  const weights = group.map(({ error = 0 }) => (error === least ? 1 : (least / error) ** 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (of: (row: Measurement) => number): number =>
    group.reduce((sum, row, index) => sum + (weights[index] / total) * of(row), 0);
  const value = mean((row) => row.value);
  const outlier = group.find(
    (row) => row.error && Math.abs(row.value - value) > DISAGREEMENT * row.error,
  );
  if (outlier) {
    context.notice(
      `The measurements of ${first.text} disagree by more than ${DISAGREEMENT} errors (line ${outlier.line}).`,
    );
  }
  return {
    term: first.text,
    value,
    ...(first.error !== undefined && { error: least / Math.sqrt(total) }),
    ...(group.every(({ raw }) => raw !== undefined) && { raw: mean(({ raw = 0 }) => raw) }),
  };
}
