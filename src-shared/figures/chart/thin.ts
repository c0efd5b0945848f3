/**
 * The indices worth drawing between two values of the ascending `x`: all if they are few, and else
 * the lowest and highest of each of `buckets` runs, so that no spike is lost. A `logarithmic`
 * axis spreads the first points out, so there the runs start short.
 */
export function thin(
  x: ArrayLike<number>,
  y: ArrayLike<number | null>,
  span: [number, number],
  buckets: number,
  logarithmic = false,
): number[] {
  const [first, end] = inSight(x, span);
  const size = Math.max(1, Math.floor((end - first) / buckets));
  const kept = new Set<number>();
  for (let start = first, stop: number; start < end; start = stop) {
    stop = Math.min(end, start + (logarithmic ? Math.min(size, 1 + (start >> 5)) : size));
    let lowest = start;
    let highest = start;
    for (let k = start + 1; k < stop; k++) {
      if ((y[k] ?? Infinity) < (y[lowest] ?? Infinity)) lowest = k;
      if ((y[k] ?? -Infinity) > (y[highest] ?? -Infinity)) highest = k;
    }
    if (start === first) kept.add(first);
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
    if (stop === end) kept.add(end - 1);
  }
  return [...kept];
}

/** Every `stride`-th index in sight. Dots are sampled so, since their extremes alone would mislead. */
export function sample(
  x: ArrayLike<number>,
  span: [number, number],
  most: number,
): { kept: number[]; stride: number } {
  const [first, end] = inSight(x, span);
  let stride = Math.max(1, Math.ceil((end - first) / most));
  // Terms come in runs of three and nine, and a stride that shares a factor would see one kind alone.
  while (stride > 1 && (stride % 2 === 0 || stride % 3 === 0)) stride++;
  return {
    kept: Array.from({ length: Math.ceil((end - first) / stride) }, (_, k) => first + k * stride),
    stride,
  };
}

/** One more on each side lets a line run to the edge. */
function inSight(x: ArrayLike<number>, [from, to]: [number, number]): [first: number, end: number] {
  return [Math.max(0, firstAtLeast(x, from) - 1), Math.min(x.length, firstAtLeast(x, to) + 1)];
}

function firstAtLeast(x: ArrayLike<number>, value: number): number {
  let [low, high] = [0, x.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
