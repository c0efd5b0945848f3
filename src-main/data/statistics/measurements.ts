import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { MeasuredData } from '../../../src-shared/contract/data.ts';
import type { Readout } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { termKey } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Covariance, Estimate } from './covariance.ts';
import { inModelTerms } from './dependence.ts';
import { beforeReadout } from './readout.ts';
import { sourceOf } from './source.ts';
import type { Source } from './source.ts';

/** Past this many observables, their covariance is too large to hold, and only variances are kept. */
export const MAX_CORRELATED = 4200;

/** A term as a constant plus weights on directly measured observables. */
interface Recipe {
  constant: number;
  parts: { observable: Term; weight: number }[];
}

/** Estimates any term that the data measure, directly or as a sum, correcting for readout. */
export class Measurements {
  readonly source: Source;
  private readonly readout: readonly Readout[] | undefined;

  constructor(data: MeasuredData, readout?: readonly Readout[]) {
    if (readout && data.kind === 'state') {
      throw new InputError(
        'readout correction applies to counts and values, not to a density matrix',
      );
    }
    this.source = sourceOf(data);
    this.readout = readout;
  }

  measures(term: Term): boolean {
    return this.recipe(term, this.readout) !== null;
  }

  /** The shots behind a single string that it `measures`; infinite for a sum, or where none are counted. */
  shots(term: Term): number {
    return term.length === 1 ? this.source.shots([{ ...term[0], weight: 1 }]) : Infinity;
  }

  /** Of terms that it `measures`. */
  estimate(terms: readonly Term[], correlated = true): Estimate {
    return this.combine(
      terms.map((term) => this.recipe(term, this.readout) as Recipe),
      correlated,
    );
  }

  /** Of each of the first terms' estimates with each of the second's. */
  crossCovariance(first: readonly Term[], second: readonly Term[]): Float64Array[] {
    const [a, b] = [first, second].map((terms) =>
      overObservables(terms.map((term) => this.recipe(term, this.readout) as Recipe)),
    );
    const rows = this.source.crossCovariance(a.observables, b.observables);
    return a.maps.map((parts) => {
      const row = new Float64Array(b.maps.length);
      for (const { index, weight } of parts)
        for (let j = 0; j < row.length; j++) row[j] += weight * apply(b.maps[j], rows[index]);
      return row;
    });
  }

  /** The values before readout correction; null where that was not measured. */
  rawValues(terms: readonly Term[]): (number | null)[] {
    const recipes = terms.map((term) => this.recipe(term, undefined));
    const { values } = this.combine(
      recipes.map((recipe) => recipe ?? { constant: 0, parts: [] }),
      false,
    );
    return recipes.map((recipe, j) => recipe && values[j]);
  }

  private recipe(term: Term, readout: readonly Readout[] | undefined): Recipe | null {
    const raw = readout ? beforeReadout(term, readout) : term;
    if (this.source.has(raw)) return { constant: 0, parts: [{ observable: raw, weight: 1 }] };
    const recipe: Recipe = { constant: 0, parts: [] };
    for (const { weight, factors } of raw) {
      const observable = [{ weight: 1, factors }];
      if (factors.length === 0) recipe.constant += weight;
      else if (this.source.has(observable)) recipe.parts.push({ observable, weight });
      else return this.fromSums(raw);
    }
    return recipe;
  }

  /** A table may hold sums, such as XX + YY on each bond, of which the term is a combination. */
  private fromSums(term: Term): Recipe | null {
    const rows = this.source.sums?.();
    const weights = rows && inModelTerms(rows, term);
    if (!weights) return null;
    const constant =
      sum(term.map(({ weight, factors }) => (factors.length === 0 ? weight : 0))) -
      dot(weights, rows.offsets);
    return {
      constant,
      parts: rows.terms.flatMap((observable, k) =>
        weights[k] === 0 ? [] : [{ observable, weight: weights[k] }],
      ),
    };
  }

  private combine(recipes: readonly Recipe[], wantsCorrelations: boolean): Estimate {
    const { observables, maps } = overObservables(recipes);
    const correlated = wantsCorrelations && observables.length <= MAX_CORRELATED;
    const { values, covariance } = this.source.estimate(observables, correlated);
    const shared = maps.flat().length > observables.length;
    return {
      values: Float64Array.from(maps, (map, j) => recipes[j].constant + apply(map, values)),
      covariance:
        covariance && mapCovariance(maps, covariance, correlated && (shared || !!covariance.rows)),
    };
  }
}

type SparseRow = readonly { index: number; weight: number }[];

/** The distinct observables that the recipes use, and each recipe's weights on them. */
function overObservables(recipes: readonly Recipe[]): { observables: Term[]; maps: SparseRow[] } {
  const observables: Term[] = [];
  const numbers = new Map<string, number>();
  const maps = recipes.map(({ parts }) =>
    parts.map(({ observable, weight }) => {
      const key = termKey(observable);
      const index = numbers.get(key) ?? observables.push(observable) - 1;
      numbers.set(key, index);
      return { index, weight };
    }),
  );
  return { observables, maps };
}

function apply(row: SparseRow, values: Float64Array): number {
  let sum = 0;
  for (const { index, weight } of row) sum += weight * values[index];
  return sum;
}

/** L Σ Lᵀ, in `full` or its diagonal alone. */
function mapCovariance(
  maps: readonly SparseRow[],
  { variances, rows }: Covariance,
  full: boolean,
): Covariance {
  const column = (map: SparseRow): Float64Array => {
    const product = new Float64Array(variances.length);
    for (const { index, weight } of map) {
      if (rows) rows[index].forEach((entry, t) => (product[t] += weight * entry));
      else product[index] += weight * variances[index];
    }
    return product;
  };
  if (!full) {
    const variance = (map: SparseRow): number =>
      rows
        ? apply(map, column(map))
        : map.reduce((sum, own) => sum + own.weight ** 2 * variances[own.index], 0);
    return { variances: Float64Array.from(maps, variance), rows: null };
  }
  const mapped = maps
    .map(column)
    .map((product) => Float64Array.from(maps, (map) => apply(map, product)));
  return { variances: Float64Array.from(mapped, (row, j) => Math.max(row[j], 0)), rows: mapped };
}
