// What the first rows of a table say about whether a column counts its outcomes.

/** A table of counts lists each outcome once, and a list of single shots repeats them. */
export function repeatOften(outcomes: readonly string[]): boolean {
  return new Set(outcomes).size < 0.8 * outcomes.length;
}

/** Whether the numbers go 1, 2, 3, perhaps starting again now and then, as those of shots do. */
export function isSerial(numbers: readonly number[]): boolean {
  const steps = numbers.slice(1).filter((number, at) => number === numbers[at] + 1);
  return numbers.length > 4 && steps.length >= 0.8 * (numbers.length - 1);
}

/**
 * Serial numbers, flags and energies are no counts. A few numbers may be negative all the same,
 * since readout mitigation makes them so.
 */
export function mayBeCounts(numbers: readonly number[], outcomesRepeat: boolean): boolean {
  const negative = numbers.filter((number) => number < 0).length;
  const isFlag = numbers.includes(0) && numbers.every((number) => number === 0 || number === 1);
  const rises =
    numbers.length > 4 && numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
  if (isSerial(numbers) || !numbers.some((number) => number > 0)) return false;
  return outcomesRepeat
    ? !isFlag && !rises && 10 * negative < numbers.length
    : 2 * negative < numbers.length;
}
