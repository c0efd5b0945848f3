import type { FileContent } from '../../contract/reading.ts';
import { InputError, withPlace } from '../../input-error.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { PENNYLANE } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { SampleTally } from '../shots/samples.ts';
import { ShotTally } from '../shots/shot-tally.ts';
import { formatShape } from './number-array.ts';
import type { NumberArray } from './number-array.ts';

/** PennyLane's shadow: recipes 0, 1 and 2 are X, Y and Z, and bit 0 is eigenvalue +1. */
export function readShadowArrays(
  bits: NumberArray,
  recipes: NumberArray,
  context: ReadContext,
): FileContent {
  const [shots, qubits] = shotsAndQubits(bits);
  if (recipes.shape.join() !== bits.shape.join()) {
    throw new InputError(
      `bits has the shape ${formatShape(bits.shape)}, but recipes has ${formatShape(recipes.shape)}`,
    );
  }
  const tally = new ShotTally(context, PENNYLANE);
  const codes = new Array<number>(qubits);
  function spell(array: NumberArray, shot: number, alphabet: string, allowed: string): string {
    for (let qubit = 0; qubit < qubits; qubit++) {
      const value = array.re(shot * qubits + qubit);
      if (!Number.isInteger(value) || value < 0 || value >= alphabet.length) {
        throw new InputError(
          `${array.name}[${shot}, ${qubit}] is ${value}, and must be ${allowed}`,
        );
      }
      codes[qubit] = alphabet.charCodeAt(value);
    }
    return String.fromCharCode(...codes);
  }
  context.stage(1);
  for (let shot = 0; shot < shots; shot++) {
    tally.add(spell(recipes, shot, 'XYZ', '0, 1 or 2'), spell(bits, shot, '01', '0 or 1'), 1);
    context.progress(shot / shots);
  }
  return tally.finish('bits');
}

export function readSampleArray(array: NumberArray, context: ReadContext): FileContent {
  const [shots, qubits] = shotsAndQubits(array);
  const samples = new SampleTally(context);
  const row = new Array<number>(qubits);
  context.stage(1);
  for (let shot = 0; shot < shots; shot++) {
    for (let qubit = 0; qubit < qubits; qubit++) row[qubit] = array.re(shot * qubits + qubit);
    withPlace(`row ${shot}`, () => samples.addNumbers(row));
    context.progress(shot / shots);
  }
  return samples.finish();
}

function shotsAndQubits({ name, shape }: NumberArray): number[] {
  if (shape.length !== 2 || shape.includes(0)) {
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}, and must be (shots, qubits)`,
    );
  }
  checkQubitCount(shape[1]);
  return shape;
}
