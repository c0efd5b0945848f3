import type { MatrixData, MeasuredData } from '../../../../src-shared/contract/data.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { showValues } from './values.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { isRounding } from '../text/numbers.ts';
import { densityMatrix, hermitianMatrix, showMatrix } from './matrices.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';

const MAX_OPERATORS = 65_536;

export type OperatorArrays = { f: NdArray } & Partial<
  Record<'values' | 'errors' | 'rho0' | 'sigma0', NdArray>
>;

/** The inputs of Algorithms 1 and 2: operators F, their values or a state ρ0, and a prior σ0. */
export function readOperators(
  { f, values, errors, rho0, sigma0 }: OperatorArrays,
  context: ReadContext,
): FileContent {
  const [count, dimension] = f.shape;
  const operators = within(f, () => {
    if (f.shape.length !== 3 || count === 0 || dimension !== f.shape[2]) {
      throw new InputError(
        `F has the shape ${formatShape(f.shape)}, and must be (operators, d, d)`,
      );
    }
    if (count > MAX_OPERATORS)
      throw new InputError(`F has ${count} operators, past the limit of ${MAX_OPERATORS}`);
    return Array.from({ length: count }, (_, index) => {
      const name = `F${index + 1}`;
      return { name, ...hermitianMatrix(f.at(index).view({ name })) };
    });
  });
  const state = (array: NdArray): MatrixData =>
    within(array, () => {
      checkShape(array, [dimension, dimension]);
      return densityMatrix(array, context);
    });

  let data: MeasuredData;
  if (values) {
    if (rho0) context.notice('The file has both values and rho0; the values are fitted.');
    const [means, spreads] = [realList(values, count), errors && realList(errors, count)];
    if (spreads?.some((error) => error < 0)) throw new InputError('an error is negative');
    const rows = operators.map(({ name }, at) => ({
      term: name,
      value: means[at],
      ...(spreads && { error: spreads[at] }),
    }));
    data = { kind: 'values', values: rows };
    showValues(rows, context);
  } else if (rho0) {
    data = { kind: 'state', ...state(rho0) };
    showMatrix(data, context);
  } else {
    throw new InputError('the operators F need values: add an array named values or rho0');
  }
  return {
    kind: 'operators',
    model: { kind: 'operators', operators, ...(sigma0 && { prior: state(sigma0) }) },
    data,
  };
}

function within<T>({ line }: NdArray, read: () => T): T {
  return line === undefined ? read() : atLine(line, read);
}

function checkShape({ name, shape }: NdArray, wanted: readonly number[]): void {
  if (shape.join() === wanted.join()) return;
  throw new InputError(
    `${name} has the shape ${formatShape(shape)}, but F needs ${formatShape(wanted)}`,
  );
}

function realList(array: NdArray, count: number): number[] {
  return within(array, () => {
    checkShape(array, [count]);
    return Array.from({ length: count }, (_, index) => {
      const value = array.re(index);
      if (Number.isFinite(value) && isRounding(array.im(index), Math.max(Math.abs(value), 1)))
        return value;
      throw new InputError(`entry ${index} of ${array.name} is not a finite real number`);
    });
  });
}
