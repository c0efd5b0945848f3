/**
 * The indices worth drawing between two values of the ascending `x`: all if they are few, and else
 * the lowest and highest of each of `buckets` runs, so that no spike is lost.
 */
export function thin(
  x: ArrayLike<number>,
  y: ArrayLike<number | null>,
  [from, to]: [number, number],
  buckets: number,
): number[] {
  // One more on each side lets a line run to the edge.
  const first = Math.max(0, firstAtLeast(x, from) - 1);
  const end = Math.min(x.length, firstAtLeast(x, to) + 1);
  const size = Math.max(1, Math.floor((end - first) / buckets));
  const kept = new Set<number>();
  for (let start = first; start < end; start += size) {
    const stop = Math.min(start + size, end);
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

function firstAtLeast(x: ArrayLike<number>, value: number): number {
  let [low, high] = [0, x.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
