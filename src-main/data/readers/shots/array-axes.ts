// Which axes of an array run over qubits, settings and shots.
import { counted } from '../../../../src-shared/display.ts';
import { attempt, InputError } from '../../../../src-shared/input-error.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import type { Conventions } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import type { Bases } from './bases.ts';

/** A picture of an atom array is at most this many sites across, and far more shots deep. */
const MAX_PICTURE_SIDE = 32;

export function withSitesLast(
  array: NdArray,
  { columns, fixedLayout }: Conventions,
  widthOf: (settings: number) => number | undefined,
  bases: Bases | undefined,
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
  if (siteAxis !== undefined) return withAxesLast(array, [siteAxis].flat(), context);
  if (transpose !== undefined) return array.withLast(last - Number(transpose));
  if (fixedLayout) return array;
  const [rows, cells] = shape.slice(-2);
  const known =
    last > 1 || rows < cells ? attempt(() => widthOf(last > 1 ? shape[0] : 1)) : undefined;
  if (last > 1) return known === cells ? array : withLikelyAxisLast(array, known, context);
  const isFlat = cells > 32 && rows > 1 && cells >= (rows > 32 ? 20 : 4) * rows;
  // Bases of the same shape as the outcomes say nothing, for both may have a row for each qubit.
  if (known === cells && (rows < 2 || bases?.length(cells) !== rows)) return array;
  if (known === rows || isFlat)
    throw new Question(`${name} has ${rows} rows of ${cells}, so its rows may be qubits or shots`, [
      { options: { transpose: true }, assumes: 'each row is a qubit' },
      { options: { transpose: false }, assumes: 'each row is a shot' },
    ]);
  if (cells > Math.max(rows, 8))
    context.notice(
      `These are taken as ${counted(rows, 'shot')} of ${cells} qubits. If each row is a qubit, use --transpose.`,
    );
  return array;
}

function withAxesLast(array: NdArray, axes: readonly number[], context: ReadContext): NdArray {
  const { name, shape } = array;
  const areValid = new Set(axes).size === axes.length && axes.every((axis) => axis < shape.length);
  if (!areValid || axes.length === shape.length)
    throw new InputError(
      `--site-axis is ${axes.join()}, but ${name} has the shape ${formatShape(shape)}; name each axis once, counting from 0, and leave one for the shots`,
    );
  const [axis] = axes;
  const twin = [axis - 1, axis + 1].find(
    (other) => shape.length > 2 && shape[other] === shape[axis] && shape[axis] > 1,
  );
  if (axes.length === 1 && twin !== undefined)
    context.notice(
      `Axis ${twin} is as long as axis ${axis}. If together they are a picture of the sites, use --site-axis ${[axis, twin].sort().join()}.`,
    );
  if (axes.length === 1) return array.withLast(axis);
  const lengths = axes.map((axis) => shape[axis]);
  context.notice(
    `The ${lengths.join(' × ')} sites are numbered from 0 with axis ${axes.at(-1)} running fastest, as a picture is read row by row.`,
  );
  return array.withJoined(axes);
}

export function suggestPicture(siteAxis: number[], shape: readonly number[]): Suggestion {
  const sides = siteAxis.map((axis) => shape[axis]).join(' × ');
  return { options: { siteAxis }, assumes: `each shot is a picture of ${sides} sites` };
}

/** Chooses among three or more axes. `known` is the number of qubits, if the bases give it. */
function withLikelyAxisLast(
  array: NdArray,
  known: number | undefined,
  context: ReadContext,
): NdArray {
  const { name, shape } = array;
  const last = shape.length - 1;
  const isKnown = known !== undefined && shape.includes(known);
  const axis = shape.lastIndexOf(isKnown ? known : Math.min(...shape));
  const isSide = (length: number): boolean =>
    length > 1 && length <= MAX_PICTURE_SIDE && 2 * length < Math.max(...shape);
  const pictures = firstSites(last)
    .filter((k) =>
      known ? shape[k] * shape[k + 1] === known : isSide(shape[k]) && isSide(shape[k + 1]),
    )
    .map((k) => [k, k + 1]);
  const isPicture = pictures.some(([k]) => known || k === last - 1 || shape[k] === shape[k + 1]);
  if (!isKnown && (axis < last - 1 || isPicture)) {
    const singles = firstSites(last + 1)
      .filter((k) => shape[k] > 1)
      .sort((a, b) => shape[a] - shape[b] || b - a);
    throw new Question(
      `${name} has the shape ${formatShape(shape)}, and does not say which axes run over the qubits`,
      [
        ...pictures.map((axes) => suggestPicture(axes, shape)),
        ...singles.map((siteAxis) => ({ options: { siteAxis } })),
      ],
    );
  }
  const asPicture =
    pictures.length > 0 ? `, and --site-axis ${pictures[0].join()} takes two as a picture` : '';
  context.notice(
    `${name} has the shape ${formatShape(shape)}, and is taken to hold ${counted(shape[axis], 'qubit')}; --site-axis names the axis of the qubits, from 0 to ${last}${asPicture}.`,
  );
  return array.withLast(axis);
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
