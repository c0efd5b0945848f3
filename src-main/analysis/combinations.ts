// Names the combinations of parameters that the data do not fix.
import { addScaled, maxAbs, type Vector } from '../../src-shared/algebra/vector.ts';

/** Parameters that can move together without changing a fit, and what of them is fixed, where that can be said simply. */
export interface UnfixedCombination {
  names: string[];
  fixed: string | null;
}

export function combinationsOf(
  directions: readonly Vector[],
  names: readonly string[],
  values: Vector,
): UnfixedCombination[] {
  return reduced(directions, values).map((direction) => {
    const moved = [...direction.keys()].filter((j) => direction[j] !== 0);
    const involved = moved.map((j) => names[j]);
    const [shifts, growths] = [
      moved.map((j) => direction[j]),
      moved.map((j) => direction[j] / values[j]),
    ];
    return {
      names: involved,
      fixed:
        moved.length < 2 ? null : (fixedRatios(involved, growths) ?? fixedSum(involved, shifts)),
    };
  });
}

/** Gauss–Jordan elimination, so that separate freedoms come out as separate directions. */
function reduced(directions: readonly Vector[], values: Vector): Vector[] {
  const rows = [...directions];
  const units = values.map((_, j) => maxAbs(directions.map((direction) => direction[j])) || 1);
  rows.forEach((_, k) => {
    const sizes = rows[k].map((entry, j) => Math.abs(entry) / units[j]);
    const pivot = sizes.indexOf(maxAbs(sizes));
    rows.forEach(
      (row, other) =>
        other !== k && (rows[other] = addScaled(row, -row[pivot] / rows[k][pivot], rows[k])),
    );
  });
  return rows.map((row) => {
    const largest = maxAbs(row.map((entry, j) => entry / units[j]));
    return row.map((entry, j) => (Math.abs(entry) / units[j] > 1e-5 * largest ? entry : 0));
  });
}

/** Where each parameter grows as a whole power of the last, such as J/T. */
function fixedRatios(names: readonly string[], growths: readonly number[]): string | null {
  const last = names[names.length - 1];
  const ratios = names.slice(0, -1).map((name, k) => {
    const [up, down] = [
      growths[k] / growths[names.length - 1],
      growths[names.length - 1] / growths[k],
    ].map(wholeNumber);
    const raised = (text: string, power: number): string =>
      Math.abs(power) === 1 ? text : `${text}^${Math.abs(power)}`;
    const power = up ?? down;
    return (
      power &&
      `${up ? name : raised(name, power)}${power > 0 ? '/' : '*'}${up ? raised(last, power) : last}`
    );
  });
  return ratios.every(Boolean) ? ratios.join(', ') : null;
}

/** Where two parameters trade off in a simple ratio, such as J1 + 2*J2. */
function fixedSum(
  [first, second, third]: readonly string[],
  [a, b]: readonly number[],
): string | null {
  const [onSecond, onFirst] = [-a / b, -b / a].map(wholeNumber);
  const weight = onSecond ?? onFirst;
  if (third || !weight) return null;
  const weighted = (name: string): string =>
    Math.abs(weight) === 1 ? name : `${Math.abs(weight)}*${name}`;
  return `${onSecond ? first : weighted(first)} ${weight > 0 ? '+' : '-'} ${onSecond ? weighted(second) : second}`;
}

function wholeNumber(value: number): number | undefined {
  const nearest = Math.round(value);
  return nearest !== 0 && Math.abs(nearest) <= 12 && Math.abs(value - nearest) < 1e-4
    ? nearest
    : undefined;
}
