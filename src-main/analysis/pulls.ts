import { dotRuns, scale, subtract, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../src-shared/contract/physics.ts';
import { formatString, qubitsSpanned, termKey, type Term } from '../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../src-shared/physics/system.ts';
import { inModelTerms } from '../data/statistics/dependence.ts';
import { goodnessOf, nullVariance } from '../data/statistics/goodness.ts';
import type { ParameterCovariance } from '../data/statistics/parameter-covariance.ts';
import type { FittedState } from '../model/fit.ts';
import { CHEAP_SECONDS, FINE_HESSIAN, ROUGH_HESSIAN } from '../numerics/evaluator.ts';

/** What pulls may cost: in all, or in evaluations where that is more. */
const BUDGET = { seconds: 20, evaluations: 20 };
/** Each pull takes a gradient, and a solve with it. */
const PULLS = { most: 4200, least: 100, gradientEntries: 4e6, operations: 2e8 };
/** The share of a pull's variance that may be a sketch's noise, on average over so many probes, and the most that is taken off one. */
const SKETCH_NOISE = { mean: 0.1, probes: 400, most: 0.5 };
/** The rows of the pulls' correlation matrix that stand for all of them. */
const CORRELATION_ROWS = 96;

/** A measured term that the fit did not use, beside its prediction. */
export interface Residual {
  term: Term;
  measured: number;
  predicted: number;
  /** Of the measured value; 0 if unknown. */
  variance: number;
  engineError: number;
}

export interface Pull extends Residual {
  /** Of measured − predicted. */
  error: number;
  pull: number;
  sensitivity: Vector;
  echo: Vector;
}

/** Leaves out what the engine cannot predict, and combinations of the model's terms, which test nothing. */
export async function residualsOf(
  { model, engine, theta, observations }: FittedState,
  asked: readonly Term[],
): Promise<Residual[]> {
  const { system } = model;
  const { measurements } = observations;
  if (!system || !measurements) return [];
  const isFitted = fittedTest(system);
  const terms = asked.filter(
    (term) =>
      qubitsSpanned([term]) <= system.qubits &&
      !isFitted(term) &&
      measurements.measures(term) &&
      !engine.refusal(term),
  );
  if (terms.length === 0) return [];
  const measured = measurements.estimate(terms, false);
  const { values, errors } = await engine.expect(theta, terms);
  return terms
    .map((term, o) => ({
      term,
      measured: measured.values[o],
      predicted: values[o],
      variance: measured.covariance?.variances[o] ?? 0,
      engineError: errors[o],
    }))
    .filter(({ engineError }) => Number.isFinite(engineError));
}

export function fittedTest(system: PauliSystem): (term: Term) => boolean {
  const keys = new Set(system.terms.map(termKey));
  const alone = new Set(
    system.terms.filter(({ length }) => length === 1).map(([{ factors }]) => formatString(factors)),
  );
  const sharesStrings =
    sum(system.combinations.map(({ strings }) => strings.length)) > system.exponentStrings;
  // Where no two terms share a string, a lone string can only be a multiple of one.
  return (term) =>
    term.length === 1 && !sharesStrings
      ? alone.has(formatString(term[0].factors))
      : keys.has(termKey(term)) || !!inModelTerms(system, term);
}

/** Without the fit's own error, which takes a gradient. */
function roughPull({ measured, predicted, variance, engineError }: Residual): number {
  return Math.abs(measured - predicted) / (Math.hypot(Math.sqrt(variance), engineError) || 1);
}

export function mostSuspect(residuals: readonly Residual[], count: number): Residual[] {
  return residuals.toSorted((a, b) => roughPull(b) - roughPull(a)).slice(0, count);
}

export function affordablePulls({ theta: { length }, observations }: FittedState): number {
  const { most, least, gradientEntries, operations } = PULLS;
  const room = Math.min(
    most,
    gradientEntries / length,
    observations.covariance?.rows ? operations / length ** 2 : Infinity,
  );
  return Math.floor(Math.max(room, least));
}

/** Of the first residuals, as many as the budget allows. */
export async function pullsOf(fit: FittedState, residuals: readonly Residual[]): Promise<Pull[]> {
  const {
    model,
    engine,
    theta,
    parameters,
    observations: { measurements, covariance },
  } = fit;
  if (!model.system || !measurements || !covariance || !parameters || residuals.length === 0)
    return [];
  const terms = residuals.map(({ term }) => term);
  const shared = measurements.crossCovariance(terms, model.system.terms);
  const spreadAt = (gradient: Vector, k: number): ReturnType<ParameterCovariance['residual']> =>
    parameters.residual(gradient, residuals[k].variance, shared[k]);
  const finished = ({ variance, ...rest }: ReturnType<typeof spreadAt>, k: number): Pull => {
    const own = residuals[k];
    const sampled = { residual: variance, measured: own.variance };
    const error = Math.sqrt(
      nullVariance(sampled, { ...own, shots: measurements.shots(own.term) }) + own.engineError ** 2,
    );
    return { ...own, ...rest, error, pull: error > 0 ? (own.measured - own.predicted) / error : 0 };
  };

  const budget = Math.max(BUDGET.seconds, BUDGET.evaluations * engine.cost.evaluation);
  const cost = engine.covariancesCost(terms.length);
  const sketch = cost > CHEAP_SECONDS / 4 ? engine.sketch?.(theta, terms) : undefined;
  for (
    let replicas = 2;
    sketch && replicas * sketch.cost < Math.min(cost / 2, budget);
    replicas *= 2
  ) {
    const { whole, halves } = await sketch.grow(replicas);
    const [first, second] = halves.map(({ covariances }) => covariances);
    const sketchedAt = (k: number): ReturnType<typeof spreadAt> & { noise: number } => {
      const own = spreadAt(whole.covariances[k], k);
      const gap = scale(0.5, subtract(first[k], second[k]));
      return { ...own, noise: parameters.variance(gap) / own.variance || 0 };
    };
    const probes = new Map(
      evenlySpread([...terms.keys()], SKETCH_NOISE.probes).map((k) => [k, sketchedAt(k)]),
    );
    if (sum([...probes.values()].map(({ noise }) => noise)) <= SKETCH_NOISE.mean * probes.size)
      return terms.map((_, k) => {
        const { noise, ...own } = probes.get(k) ?? sketchedAt(k);
        return finished(
          { ...own, variance: own.variance * (1 - Math.min(noise, SKETCH_NOISE.most)) },
          k,
        );
      });
  }
  let count = terms.length;
  while (count > 3 && engine.covariancesCost(count) > budget) count--;
  const accuracy = cost <= CHEAP_SECONDS / 4 ? FINE_HESSIAN : ROUGH_HESSIAN;
  return (await engine.covariances(theta, terms.slice(0, count), accuracy))
    .map(spreadAt)
    .map(finished);
}

/** χ² of pulls that were chosen without a look at their values. */
export function goodnessOfPulls<Tested extends Pull>(
  pulls: readonly Tested[],
  largest: { pull: number; tests: number },
  shots: number,
  measuredCovariances: (few: readonly Tested[], all: readonly Tested[]) => Vector[],
): Goodness | null {
  if (pulls.length === 0) return null;
  const { length } = pulls[0].echo;
  const rows = evenlySpread(pulls, CORRELATION_ROWS);
  const squares = measuredCovariances(rows, pulls).map((covariances, i) =>
    sum(
      pulls.map((other, j) => {
        const own = rows[i];
        if (other === own) return 1;
        const covariance =
          covariances[j] +
          dotRuns(own.sensitivity, 0, other.echo, 0, length) +
          dotRuns(own.echo, 0, other.sensitivity, 0, length);
        return Math.min((covariance / (own.error * other.error)) ** 2, 1);
      }),
    ),
  );
  // Correlations estimated from N shots each carry noise of variance 1 / N.
  const noise = (pulls.length - 1) / shots;
  return goodnessOf(
    Float64Array.from(pulls, ({ pull }) => pull),
    sum(squares) / rows.length - noise,
    largest,
  );
}

export function evenlySpread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  // Golden-ratio offsets, so that no period in the list is matched.
  const stride = items.length / count;
  const places = Array.from({ length: count }, (_, k) =>
    Math.floor(stride * (k + ((k * 0.618034) % 1))),
  );
  return [...new Set(places)].map((place) => items[place]);
}
