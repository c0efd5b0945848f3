import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type {
  BlochCountsData,
  CountsData,
  MeasuredData,
  StateData,
  ValuesData,
} from '../../../src-shared/contract/data.ts';
import { InputError, quote, withPlace } from '../../../src-shared/input-error.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import {
  formatString,
  LETTERS,
  qubitsSpanned,
  termKey,
} from '../../../src-shared/physics/pauli.ts';
import type { Letter, PauliString, Term } from '../../../src-shared/physics/pauli.ts';
import { checkState, stateValue } from './state.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { localStrings } from '../../../src-shared/physics/term-sets.ts';
import { BlochMoments } from './bloch-moments.ts';
import { CountMoments } from './count-moments.ts';
import type { Estimate } from './covariance.ts';
import { sitesOf } from './subsystem.ts';

/** What was measured directly, whatever form the data took. */
export interface Source {
  readonly qubits: number;
  /** The independent shots, or blocks of them, that the errors are estimated from; infinite where those were given. */
  readonly totalShots: number;
  /** Those that any qubit was measured in. */
  readonly letters: readonly Letter[];
  has(observable: Term): boolean;
  /** Of a table that holds more than plain strings: all its rows. */
  sums?(): PauliSystem;
  /** Of a string that it has, where its value is the mean of that many ±1; otherwise infinite. */
  shots(observable: Term): number;
  /** Of observables that it has. Without `correlated`, variances are enough. */
  estimate(observables: readonly Term[], correlated: boolean): Estimate;
  /** Of each of the first observables with each of the second. */
  crossCovariance(first: readonly Term[], second: readonly Term[]): Vector[];
  /** Observables worth testing a model on, with their names. The arguments are those of `localStrings`. */
  heldOut(layout: Layout, minWeight: number): { label: string; term: Term }[];
}

/** With fewer shots, a mean is too far from normal for its pull to mean much. */
const MIN_HELD_OUT_SHOTS = 30;

export function sourceOf(data: MeasuredData): Source {
  if (data.kind === 'values') return tableSource(data);
  if (data.kind === 'state') return stateSource(data);
  return shotsSource(data);
}

/** The chosen rows of a table, with their errors if every one has them. */
export function estimateRows(
  { values, covariance }: ValuesData,
  rows: readonly number[],
): Estimate {
  const variances = Float64Array.from(
    rows,
    (i) => covariance?.[i][i] ?? (values[i].error ?? NaN) ** 2,
  );
  const full = covariance
    ? rows.map((i) => Float64Array.from(rows, (j) => covariance[i][j]))
    : null;
  const known =
    variances.every((variance) => variance >= 0) && variances.some((variance) => variance > 0);
  return {
    values: Float64Array.from(rows, (i) => values[i].value),
    covariance: known ? { variances, rows: full } : null,
  };
}

function tableSource(data: ValuesData): Source {
  const listed = data.values.map(({ term: label }, i) => ({
    label,
    term: withPlace(`value ${i + 1}`, () => parseTerm(label)),
  }));
  const rows = new Map<string, number>();
  listed.forEach(({ label, term }, i) => {
    const key = termKey(term);
    if (rows.has(key)) throw new InputError(`${quote(label)} has two values`);
    rows.set(key, i);
  });
  const rowOf = (observable: Term): number => rows.get(termKey(observable)) as number;
  const terms = listed.map(({ term }) => term);
  const qubits = Math.max(qubitsSpanned(terms), data.qubits ?? 0);
  let sums: PauliSystem | undefined;
  return {
    qubits,
    totalShots: Infinity,
    letters: LETTERS.filter((own) =>
      terms.some((term) =>
        term.some(({ factors }) => factors.some(({ letter }) => letter === own)),
      ),
    ),
    has: (observable) => rows.has(termKey(observable)),
    ...(!terms.every(isPlainString) && { sums: () => (sums ??= new PauliSystem(qubits, terms)) }),
    shots: () => Infinity,
    estimate: (observables) => estimateRows(data, observables.map(rowOf)),
    crossCovariance(first, second) {
      const columns = second.map(rowOf);
      return first
        .map(rowOf)
        .map((i) =>
          Float64Array.from(
            columns,
            (j) => data.covariance?.[i][j] ?? (i === j ? (data.values[i].error ?? 0) ** 2 : 0),
          ),
        );
    },
    heldOut: () => listed,
  };
}

function shotsSource(data: CountsData | BlochCountsData): Source {
  const moments = data.kind === 'counts' ? new CountMoments(data) : new BlochMoments(data);
  const inBlocks = data.kind === 'counts' && !!data.block;
  const letters = LETTERS.filter(
    (letter) => data.kind !== 'counts' || data.settings.some(({ basis }) => basis.includes(letter)),
  );
  return {
    qubits: data.qubits,
    letters,
    totalShots: inBlocks
      ? data.settings.length
      : sum(data.settings.map(({ counts }) => sum(counts))),
    shots: (observable) =>
      moments instanceof CountMoments && !inBlocks
        ? moments.shotsOf(stringOf(observable))
        : Infinity,
    has: (observable) => isPlainString(observable) && moments.measures(observable[0].factors),
    estimate: (observables, correlated) => moments.estimate(observables.map(stringOf), correlated),
    crossCovariance: (first, second) =>
      moments.crossCovariance(first.map(stringOf), second.map(stringOf)),
    heldOut: (layout, minWeight) =>
      labelled(
        localStrings(layout, letters, minWeight).filter((own) =>
          moments.measures(own, MIN_HELD_OUT_SHOTS),
        ),
      ),
  };
}

function stateSource(data: StateData): Source {
  const qubits = sitesOf(data).length;
  checkState(data, 'the density matrix');
  return {
    qubits,
    totalShots: Infinity,
    letters: LETTERS,
    shots: () => Infinity,
    has: (observable) => isPlainString(observable) && qubitsSpanned([observable]) <= qubits,
    estimate: (observables) => ({
      values: Float64Array.from(observables, ([{ factors }]) => stateValue(data, factors)),
      covariance: null,
    }),
    crossCovariance: (first, second) => first.map(() => new Float64Array(second.length)),
    heldOut: (layout, minWeight) => labelled(localStrings(layout, LETTERS, minWeight)),
  };
}

function isPlainString(observable: Term): boolean {
  return observable.length === 1 && observable[0].weight === 1;
}

function stringOf([{ factors }]: Term): PauliString {
  return factors;
}

function labelled(strings: readonly PauliString[]): ReturnType<Source['heldOut']> {
  return strings.map((factors) => ({
    label: formatString(factors),
    term: [{ weight: 1, factors }],
  }));
}
