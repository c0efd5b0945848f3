import type { FileContent } from '../../contract/reading.ts';
import { InputError } from '../../input-error.ts';
import { listSome } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { densityMatrix, reverseQubits, showMatrix } from './matrices.ts';
import { formatShape, sizeOf, subArray } from './number-array.ts';
import type { NumberArray } from './number-array.ts';
import { readOperators } from './operators.ts';
import { readSampleArray, readShadowArrays } from './shot-arrays.ts';

const NAMES = [
  'bits',
  'recipes',
  'samples',
  'f',
  'values',
  'errors',
  'sigma0',
  'rho0',
  'rho',
  'density_matrix',
  're',
  'im',
] as const;
const ENTRIES_LOOKED_AT = 65_536;

export function isArrayName(name: string): boolean {
  return NAMES.some((known) => known === name.toLowerCase());
}

/** Tells from their names and shapes what arrays hold, and reads them. */
export function readArrays(
  arrays: readonly NumberArray[],
  source: string,
  context: ReadContext,
): FileContent {
  const named: Partial<Record<(typeof NAMES)[number], NumberArray>> = Object.fromEntries(
    arrays.map((array) => [array.name.toLowerCase(), array]),
  );
  if (Object.keys(named).length < arrays.length)
    throw new InputError('two arrays have the same name');
  const detected = (format: string): void =>
    void (context.preview.format = `${format} (${source})`);
  const { bits, recipes, f, re, im } = named;
  const state = named.rho0 ?? named.rho ?? named.density_matrix;
  if (f) {
    detected('Operators and their values');
    return readOperators({ ...named, f, rho0: state }, context);
  }
  const [only] = arrays;
  const isStack =
    arrays.length === 1 && only.shape.length === 3 && only.shape[0] === 2 && holdsIntegers(only);
  if (recipes || isStack) {
    detected('Classical shadow, PennyLane');
    if (isStack)
      return readShadowArrays(subArray(only, 0, 'bits'), subArray(only, 1, 'recipes'), context);
    if (!bits || !recipes)
      throw new InputError('a shadow needs an array named bits beside its recipes');
    return readShadowArrays(bits, recipes, context);
  }
  if (re && im && arrays.length === 2 && re.shape.join() === im.shape.join()) {
    detected('Density matrix');
    return readState({ ...re, name: 'the matrix', im: im.re }, context);
  }
  if (arrays.length > 1) {
    throw new InputError(
      `the arrays ${listSome(arrays.map(({ name }) => name))} do not belong together without operators F or recipes`,
    );
  }
  if (only.shape.length !== 2) {
    throw new InputError(
      `${only.name} has the shape ${formatShape(only.shape)}; a density matrix is (d, d), samples are (shots, qubits), and a shadow is (2, shots, qubits)`,
    );
  }
  if (named.samples || bits || (!state && holdsSamples(only))) {
    detected('Classical samples');
    return readSampleArray(only, context);
  }
  detected('Density matrix');
  return readState(only, context);
}

function holdsIntegers({ shape, re, im }: NumberArray): boolean {
  const length = Math.min(sizeOf(shape), ENTRIES_LOOKED_AT);
  return Array.from({ length }).every((_, index) => Number.isInteger(re(index)) && im(index) === 0);
}

/** A square array of integers is far more often a state, right or wrong, than a few samples. */
function holdsSamples(array: NumberArray): boolean {
  return array.shape[0] !== array.shape[1] && holdsIntegers(array);
}

function readState(array: NumberArray, context: ReadContext): FileContent {
  const matrix = densityMatrix(array, context);
  const qubits = Math.log2(matrix.re.length);
  const reversed = Number.isInteger(qubits) && qubits > 1 && context.qubitOrder() === 'right';
  const state = reversed ? reverseQubits(matrix) : matrix;
  showMatrix(state, context);
  return { kind: 'data', data: { kind: 'state', ...state } };
}
