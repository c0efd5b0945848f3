import { median } from 'simple-statistics';
import { Envelope } from '../numerics/algebra/envelope.ts';
import { dot, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { CountsData, MeasuredData } from '../../src-shared/contract/data.ts';
import type { OperatorModel } from '../../src-shared/contract/experiment.ts';
import { InputError, listed, quote } from '../../src-shared/input-error.ts';
import { isName } from '../../src-shared/model/syntax.ts';
import { expectation, matrixOperator } from '../../src-shared/physics/operator.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { termKey } from '../../src-shared/physics/pauli.ts';
import { checkState } from '../data/statistics/state.ts';
import type { PauliSystem } from '../../src-shared/physics/system.ts';
import { factorCovariance, type Covariance, type Estimate } from '../data/statistics/covariance.ts';
import { MAX_CORRELATED, Measurements } from '../data/statistics/measurements.ts';
import { estimateRows } from '../data/statistics/source.ts';
import { areSpinSamples } from '../data/statistics/spin-samples.ts';
import type { Sample } from './blocks.ts';
import type { Refusal } from './fit.ts';
import { thetaOf, type GibbsModel } from './gibbs-model.ts';
import { simulateValues } from './refinement.ts';

/** For tied terms, the covariance of up to this many strings is computed, even if the estimator does not need it. */
const MAX_TIED_STRINGS = 1500;

/** The expectation values α that a fit must match. */
export interface Observations extends Estimate {
  /** False for values computed from the model's own μ. */
  measured: boolean;
  /** min f, where it is known. */
  minimum: number | null;
  /** Before readout correction. */
  raw?: (number | null)[];
  measurements?: Measurements;
  /** Set where all values are means over the same shots: how many, and the shots themselves if they are at hand. */
  shots?: number;
  spins?: CountsData;
}

/** Without `correlated`, the covariance of the values is left out, as for an estimator that needs none. */
export async function observe(
  model: GibbsModel,
  sample: Sample | null,
  correlated = true,
): Promise<Observations> {
  if (sample) return fromSample(model, sample, correlated);
  const theta = thetaOf(model);
  const { logZ, values, errors, engine } = await simulateValues(model, theta);
  // Random vectors leave noise like a measurement's, and it reaches μ in the same way.
  const noise = engine.errorKind === 'sampling' ? errors : null;
  const covariance = noise && { variances: noise.map((error) => error * error), rows: null };
  const shots = noise && engine.resampled ? equivalentShots(model, values, noise) : undefined;
  return {
    values,
    covariance,
    shots,
    measured: false,
    minimum: errors ? null : logZ - dot(theta, values),
  };
}

/** The independent shots that would give these errors, by the median string. */
export function equivalentShots(
  { system, scales }: GibbsModel,
  values: Vector,
  errors: Vector,
): number | undefined {
  const each = [...errors.keys()]
    .filter((j) => system?.terms[j].length === 1 && errors[j] > 0)
    .map((j) => (scales.variances[j] - values[j] ** 2) / errors[j] ** 2);
  return each.length > 0 ? Math.max(median(each), 1) : undefined;
}

function fromSample(
  model: GibbsModel,
  { data, measurements }: Sample,
  correlated: boolean,
): Observations {
  const { setup, system } = model;
  const { warn } = model.workbench;
  const found =
    system && measurements
      ? ofPauliTerms(model, system, data, measurements, correlated)
      : ofOperators(setup.model as OperatorModel, data);
  if (
    !found.covariance &&
    data.kind === 'values' &&
    (data.covariance || data.values.some(({ error }) => error !== undefined))
  )
    warn({ code: 'missing-errors' });
  const spins = !setup.readout && areSpinSamples(data) ? data : undefined;
  const shots = spins
    ? sum(spins.settings.map(({ counts }) => sum(counts)))
    : data.kind === 'values' && !setup.readout
      ? data.shots
      : undefined;
  return { ...found, shots, spins, measured: true, minimum: null };
}

function ofPauliTerms(
  { setup, workbench: { warn } }: GibbsModel,
  { terms, qubits, strings }: PauliSystem,
  data: MeasuredData,
  measurements: Measurements,
  correlated: boolean,
): Estimate & Pick<Observations, 'raw' | 'measurements'> {
  if (data.kind !== 'values' && measurements.source.qubits > qubits)
    warn({ code: 'fewer-qubits', data: measurements.source.qubits, model: qubits });
  if (correlated && 'settings' in data && strings.length > MAX_CORRELATED)
    warn({ code: 'correlations-dropped', maxStrings: MAX_CORRELATED });
  const estimate = measurements.estimate(
    terms,
    correlated || (strings.length > terms.length && strings.length <= MAX_TIED_STRINGS),
  );
  const mitigated =
    'settings' in data && data.settings.some(({ counts }) => counts.some((count) => count < 0));
  if (
    mitigated &&
    estimate.covariance?.rows &&
    factorCovariance(estimate.covariance).shift > 1e-7
  ) {
    warn({ code: 'negative-counts' });
    estimate.covariance.rows = null;
  }
  const given = data.kind === 'values' ? data.values.filter(({ raw }) => raw !== undefined) : [];
  const rawByKey = new Map(given.map(({ term, raw }) => [termKey(parseTerm(term)), raw]));
  const rawGiven =
    given.length > 0 ? terms.map((term) => rawByKey.get(termKey(term)) ?? null) : undefined;
  return {
    ...estimate,
    raw: setup.readout ? measurements.rawValues(terms) : rawGiven,
    measurements,
  };
}

function ofOperators({ operators }: OperatorModel, data: MeasuredData): Estimate {
  if ('settings' in data)
    throw new InputError('general operators need values or a state ρ0, not counts');
  if (data.kind === 'state') {
    checkState(data, 'the state ρ0', operators[0].re.length);
    return {
      values: Float64Array.from(operators, (own) => expectation(matrixOperator(own), data)),
      covariance: null,
    };
  }
  const names = data.values.map(({ term }) => term);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw new InputError(`${quote(repeated)} has two values`);
  const missing = operators.map(({ name }) => name).filter((name) => !names.includes(name));
  if (missing.length > 0) throw new InputError(`the data have no value for ${listed(missing)}`);
  return estimateRows(
    data,
    operators.map(({ name }) => names.indexOf(name)),
  );
}

/** Σ, of the values. Means over shots that are not at hand have the model's own covariance K, over their number. */
export function valueCovariance(
  { covariance, shots, spins }: Observations,
  hessian: Envelope,
  ridge: Vector | null,
): Covariance | null {
  if (!shots || spins || !covariance) return covariance;
  const rows = hessian
    .toRows()
    .map((row, i) =>
      Float64Array.from(row, (entry, j) => (entry - (i === j ? (ridge?.[j] ?? 0) : 0)) / shots),
    );
  return { variances: Float64Array.from(rows, (row, j) => row[j]), rows };
}

/** Says which of a model's terms the data do not measure. Null if they measure all. */
export function unmeasuredTerms(
  { system, learned, setup }: GibbsModel,
  sample: Sample | null,
): Refusal | null {
  const measurements = sample?.measurements;
  if (!system || !measurements) return null;
  const labels = learned
    .filter((_, j) => !measurements.measures(system.terms[j]))
    .map(({ label }) => label);
  const needs = setup.readout
    ? ', or the shorter strings that readout correction needs for them'
    : '';
  const isNamed = labels.length > 0 && !/[XYZ]_?\d/i.test(labels[0]) && isName(labels[0]);
  return labels.length === 0
    ? null
    : `the data do not measure ${isNamed ? 'the term of ' : ''}${listed(labels)}${needs}`;
}

/** For a state that was not fitted to the values of its own terms. */
export function noObservations(theta: Vector): Observations {
  return { values: theta.map(() => NaN), covariance: null, measured: false, minimum: null };
}
