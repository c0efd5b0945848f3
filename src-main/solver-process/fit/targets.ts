import { dot } from '../../../src-shared/algebra/vector.ts';
import type { Data, MeasuredData } from '../../../src-shared/contract/data.ts';
import type { OperatorModel } from '../../../src-shared/contract/experiment.ts';
import { InputError, listed } from '../../../src-shared/input-error.ts';
import { termKey } from '../../../src-shared/physics/pauli.ts';
import { checkState } from '../../../src-shared/physics/state.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Estimate } from '../../../src-shared/statistics/covariance.ts';
import { Measurements, MOST_CORRELATED } from '../../../src-shared/statistics/measurements.ts';
import { seededDraw } from '../../../src-shared/statistics/shots.ts';
import { estimateRows } from '../../../src-shared/statistics/source.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { expectation, matrixOperator } from '../../engines/dense/operator.ts';
import { forward } from '../model/forward.ts';
import { withoutRounding } from '../model/rounded-state.ts';
import { simulateShots } from '../model/simulated-shots.ts';
import { trueTheta } from '../model/subject.ts';
import type { Subject } from '../model/subject.ts';

/** The values α that a fit must match. */
export interface Targets extends Estimate {
  /** False for values computed from the model's own μ. */
  measured: boolean;
  /** min f, where it is known. */
  minimum: number | null;
  /** Before readout correction. */
  raw: (number | null)[] | null;
  measurements: Measurements | null;
}

export async function makeTargets(subject: Subject, data: Data): Promise<Targets> {
  if (data.kind !== 'simulated') return measuredTargets(subject, data);
  if (data.shots) {
    const simulated = await simulateShots(subject, data.shots, seededDraw(data.seed ?? 0));
    return measuredTargets(subject, simulated.data);
  }
  const theta = trueTheta(subject);
  const { logZ, values, errors, backend } = await forward(subject, theta);
  return {
    values,
    // Random columns leave noise like a measurement's, and it reaches μ in the same way.
    covariance:
      errors && backend.name === 'sampled'
        ? { variances: errors.map((e) => e * e), rows: null }
        : null,
    measured: false,
    minimum: errors ? null : logZ - dot(theta, values),
    raw: null,
    measurements: null,
  };
}

export function measuredTargets(subject: Subject, given: MeasuredData): Targets {
  const { setup, pauli, workbench } = subject;
  const data = given.kind === 'state' ? withoutRounding(given, workbench.warnings) : given;
  const common = { measured: true, minimum: null, raw: null, measurements: null };
  const targets: Targets = pauli
    ? { ...common, ...pauliTargets(subject, pauli.system, data) }
    : { ...common, ...operatorTargets(setup.model as OperatorModel, data) };
  if (
    !targets.covariance &&
    data.kind === 'values' &&
    data.values.some(({ error }) => error !== undefined)
  ) {
    workbench.warnings.add(
      'Some values have no error, or every error is 0, so the coefficients have no error bars.',
    );
  }
  return targets;
}

function pauliTargets(
  { setup, learned, workbench }: Subject,
  { terms, qubits, strings }: PauliSystem,
  data: MeasuredData,
): Estimate & Pick<Targets, 'raw' | 'measurements'> {
  const measurements = new Measurements(data, setup.readout);
  const unmeasured = learned.filter((_, j) => !measurements.measures(terms[j]));
  if (unmeasured.length > 0) {
    const needs = setup.readout
      ? ', or the shorter strings that readout correction needs for them'
      : '';
    throw new InputError(
      `the data do not measure ${listed(unmeasured.map(({ label }) => label))}${needs}`,
    );
  }
  if (data.kind !== 'values' && measurements.source.qubits > qubits) {
    workbench.warnings.add(
      `The data have ${measurements.source.qubits} qubits; the model describes the first ${qubits}.`,
    );
  }
  if (data.kind === 'counts' && strings.length > MOST_CORRELATED) {
    workbench.warnings.add(
      `Past ${MOST_CORRELATED} strings, error bars leave out the correlations between them.`,
    );
  }
  const given = data.kind === 'values' ? data.values.filter(({ raw }) => raw !== undefined) : [];
  const rawByKey = new Map(given.map(({ term, raw }) => [termKey(parseTerm(term)), raw]));
  const rawGiven =
    given.length > 0 ? terms.map((term) => rawByKey.get(termKey(term)) ?? null) : null;
  const raw = setup.readout ? measurements.rawValues(terms) : rawGiven;
  return { ...measurements.estimate(terms), raw, measurements };
}

function operatorTargets({ operators }: OperatorModel, data: MeasuredData): Estimate {
  if (data.kind === 'counts')
    throw new InputError('general operators need values or a state ρ0, not counts');
  if (data.kind === 'state') {
    checkState(data, 'the state ρ0', operators[0].re.length);
    const values = Float64Array.from(operators, (own) => expectation(matrixOperator(own), data));
    return { values, covariance: null };
  }
  const rows = operators.map(({ name }) => data.values.findIndex(({ term }) => term === name));
  const missing = operators.filter((_, j) => rows[j] < 0).map(({ name }) => name);
  if (missing.length > 0) throw new InputError(`the data have no value for ${listed(missing)}`);
  return estimateRows(data, rows);
}
