// Which axes of an array run over qubits, settings and shots.
import { counted } from '../../display.ts';
import { attempt, InputError } from '../../input-error.ts';
import { firstSites } from '../../physics/sites.ts';
import { Question } from '../advice/question.ts';
import type { Conventions } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import type { Bases } from './bases.ts';

export function withSitesLast(
  array: NdArray,
  { columns, fixedLayout }: Conventions,
  widthOf: (settings: number) => number | undefined,
  context: ReadContext,
): NdArray {
  const { name, shape } = array;
  const last = shape.length - 1;
  if (last < 1 || shape.includes(0))
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}, and must be (shots, qubits)`,
    );
  if (columns) return array;
  const { transpose, siteAxis } = context.options;
  context.offer('transpose');
  if (last > 1 || siteAxis !== undefined) context.offer('siteAxis');
  if (siteAxis !== undefined && siteAxis > last)
    throw new InputError(
      `--site-axis is ${siteAxis}, but ${name} has the shape ${formatShape(shape)}`,
    );
  const asked = siteAxis ?? (transpose === undefined ? undefined : last - Number(transpose));
  if (asked !== undefined) return array.withLast(asked);
  const [rows, cells] = shape.slice(-2);
  if (fixedLayout) return array;
  const known =
    last > 1 || rows < cells ? attempt(() => widthOf(last > 1 ? shape[0] : 1)) : undefined;
  if (known === cells) return array;
  if (last > 1) {
    const axis = shape.lastIndexOf(
      known !== undefined && shape.includes(known) ? known : Math.min(...shape),
    );
    const choices = `--site-axis names the axis of the qubits, from 0 to ${last}`;
    if (axis < last - 1 && shape[axis] !== known)
      throw new Question(
        `${name} has the shape ${formatShape(shape)}, and does not say which axes run over the qubits`,
        firstSites(last + 1)
          .sort((a, b) => shape[a] - shape[b])
          .map((siteAxis) => ({ options: { siteAxis } })),
      );
    context.notice(
      `${name} has the shape ${formatShape(shape)}, and is taken to hold ${counted(shape[axis], 'qubit')}; ${choices}.`,
    );
    return array.withLast(axis);
  }
  const reading = `${counted(rows, 'shot')} of ${cells} qubits`;
  if (known === rows || (cells > 32 && rows > 1 && cells >= (rows > 32 ? 20 : 4) * rows)) {
    throw new Question(`${name} has ${rows} rows of ${cells}, so its rows may be qubits or shots`, [
      { options: { transpose: true }, assumes: 'each row is a qubit' },
      { options: { transpose: false }, assumes: 'each row is a shot' },
    ]);
  }
  if (cells > Math.max(rows, 8))
    context.notice(`These are taken as ${reading}. If each row is a qubit, use --transpose.`);
  return array;
}

/** MATLAB's arrays more often end with the axis of the settings. */
export function withSettingsFirst(stack: NdArray, bases: Bases | undefined): NdArray {
  const [outer, inner, width] = stack.shape;
  const settings = stack.shape.length === 3 ? bases?.length(width) : undefined;
  return settings === inner && settings !== outer ? stack.withLast(0).withLast(1) : stack;
}

/** Where the order of the shots does not matter, neighbours in memory are read together. */
export function inStorageOrder(stack: NdArray): NdArray {
  const last = stack.shape.length - 1;
  const order = [...firstSites(last).sort((a, b) => stack.strides[b] - stack.strides[a]), last];
  return stack.view({
    shape: order.map((axis) => stack.shape[axis]),
    strides: order.map((axis) => stack.strides[axis]),
  });
}

export function matrices(stack: NdArray): NdArray[] {
  if (stack.shape.length < 2) throw new InputError(`${stack.name} must have a row for each shot`);
  return stack.shape.length === 2
    ? [stack]
    : firstSites(stack.shape[0]).flatMap((k) => matrices(stack.at(k)));
}
