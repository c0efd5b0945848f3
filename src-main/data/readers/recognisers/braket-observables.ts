// Braket rotates each qubit into the basis of its observable before it measures. So the
// observables of a circuit's result types are the basis of its shots.
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import type { ReadContext } from '../read-context.ts';
import { listedBases } from '../shots/bases.ts';
import type { Axis, Bases } from '../shots/bases.ts';
import { firstNumbers } from '../tree/as-array.ts';
import { cellOf, Dict, Text } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

/** An observable on one qubit, or on all of them if it names none. */
type Factor = [name: string, qubit: number | undefined];

/** The Hadamard observable is (X + Z)/√2. */
const AXES: Record<string, Axis | undefined> = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  h: [Math.SQRT1_2, 0, Math.SQRT1_2],
};
const PRAGMA = /^\s*#pragma braket result (?:expectation|variance|sample) +(.+)/gm;

/** The basis of the measured qubits, in their order. It is undefined if no observable is named. */
export function observedBasis(
  result: Tree,
  qubits: readonly number[],
  context: ReadContext,
): Bases | undefined {
  const factors = factorsIn(result).filter(([name]) => name !== 'i');
  if (factors.length === 0) return undefined;
  const names = qubits.map((qubit) => {
    const [name = 'z', other] = new Set(
      factors.filter(([, target = qubit]) => target === qubit).map(([observable]) => observable),
    );
    if (other)
      throw new InputError(
        `qubit ${qubit} has the observables ${quote(name)} and ${quote(other)}, which cannot share shots`,
      );
    if (!Object.hasOwn(AXES, name))
      throw new InputError(
        `qubit ${qubit} was measured in the basis of a matrix, and only the observables x, y, z and h are read`,
      );
    return name;
  });
  const letters = names.join('').toUpperCase();
  context.notice(
    `The basis ${letters} is taken from the observables that the result names. A qubit without one was measured in Z.`,
  );
  const basis = names.includes('h') ? names.map((name) => AXES[name] as Axis) : letters;
  return listedBases('the observables', 1, () => basis);
}

/** Observables stand in `resultTypes`, in a JAQCD program's `results`, or in OpenQASM's pragmas. */
function factorsIn(value: Tree): Factor[] {
  if (value instanceof Text)
    return [...value.text.matchAll(PRAGMA)].flatMap(([, product]) =>
      product.split('@').flatMap(pragmaFactors),
    );
  if (Array.isArray(value)) return value[0] instanceof Dict ? value.flatMap(factorsIn) : [];
  if (!(value instanceof Dict)) return [];
  const [observable, targets] = [value.get('observable'), value.get('targets')];
  if (!Array.isArray(observable)) return value.entries.flatMap(([, item]) => factorsIn(item));
  const names = observable.map((name) => cellOf(name).toLowerCase());
  if (!targets) return [[names[0], undefined]];
  // One observable beside several targets acts on each of them.
  return firstNumbers(targets).map((qubit, k) => [names[Math.min(k, names.length - 1)], qubit]);
}

/** Reads `x(q[0])`, `y($2)`, `z all` or `hermitian([[…]]) q[0], q[1]`. */
function pragmaFactors(text: string): Factor[] {
  const name = /[a-z]+/.exec(text)?.[0] ?? '';
  const qubits = [...text.matchAll(/\w\[(\d+)\]|\$(\d+)/g)].map(([, a, b]) => Number(a ?? b));
  return qubits.length > 0 ? qubits.map((qubit) => [name, qubit]) : [[name, undefined]];
}
