import { padded, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { OutsideTerm } from '../../../src-shared/contract/result.ts';
import { lineOf } from '../../../src-shared/physics/engine-choice.ts';
import { qubitsSpanned, termKey } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { varianceOf } from '../../../src-shared/statistics/covariance.ts';
import { inModelTerms } from '../../../src-shared/statistics/dependence.ts';
import type { Measurements } from '../../../src-shared/statistics/measurements.ts';
import { flagThreshold } from '../../../src-shared/statistics/significance.ts';
import { makeEngine } from '../../engines/backend.ts';
import type { Backend } from '../../engines/backend.ts';
import { windowWidths } from '../../engines/clusters/widths.ts';
import type { Pool } from '../../engines/kernel/pool.ts';
import { SampledEngine, standardErrors } from '../../engines/sampled/sampled-engine.ts';
import type { Fitting } from './fitting.ts';
import { sensitivity } from './sensitivity.ts';
import type { Verdict } from './verdict.ts';

/** Rough seconds for scoring. Within it every string is scored; past it, the most suspect. */
const BUDGET = 10;
const FEWEST_SCORED = 3;
const MOST_SCORED = 300;

/** Tests the fit on measured strings outside its model, the most significant first. */
export async function testOutside(
  { subject, targets }: Fitting,
  { solution, curvature }: Verdict,
): Promise<OutsideTerm[]> {
  const { measurements } = targets;
  if (!subject.pauli || !measurements) return [];
  const { system, pool } = subject.pauli;
  const {
    backend,
    point: { theta },
  } = solution;
  const m = theta.length;
  const cost = subject.engine(backend).cost.evaluation;
  const probes = outsideProbes(measurements, system, backend, cost);
  if (probes.length === 0) return [];
  subject.workbench.reporter.begin('Testing the model on strings outside it');

  const terms = probes.map(({ term }) => term);
  const measured = measurements.estimate(terms, false);
  const { values, errors } = await predictions(system, terms, backend, pool, theta);
  const gaps = measured.values.map((value, o) => value - values[o]);
  const rough = gaps.map(
    (gap, o) =>
      Math.abs(gap) /
      (Math.hypot(Math.sqrt(measured.covariance?.variances[o] ?? 0), errors[o]) || 1),
  );
  const scored = targets.covariance && measured.covariance && curvature;
  const room = scored
    ? Math.min(Math.max(BUDGET / (4 * cost), FEWEST_SCORED), MOST_SCORED)
    : MOST_SCORED;
  const chosen = [...terms.keys()]
    .sort((a, b) => rough[b] - rough[a])
    .slice(0, room)
    // A combination of the model's terms is matched by construction, and tests nothing.
    .filter((o) => !inModelTerms(system, terms[o]));
  if (chosen.length === 0) return [];
  const rows: OutsideTerm[] = chosen.map((o) => {
    const unscored = { error: null, score: null, flagged: false };
    return {
      term: probes[o].label,
      measured: measured.values[o],
      predicted: values[o],
      ...unscored,
    };
  });
  const extended = scored && system.extended(chosen.map((o) => terms[o]));
  const joint = extended && measurements.estimate(extended.terms).covariance;
  if (!extended || !joint || !curvature) return rows;

  const engine = makeEngine(backend, extended, pool);
  const threshold = flagThreshold(probes.length);
  for (const [k, o] of chosen.entries()) {
    // measured − predicted, as weights on all the estimates.
    const weights = padded(
      scale(-1, await sensitivity(engine, theta, curvature, chosen.length, k)),
      m + chosen.length,
    );
    weights[m + k] = 1;
    const error = Math.hypot(Math.sqrt(varianceOf(joint, weights)), errors[o]);
    if (error > 0)
      Object.assign(rows[k], {
        error,
        score: gaps[o] / error,
        flagged: Math.abs(gaps[o]) > threshold * error,
      });
  }
  return rows.sort((a, b) => Math.abs(b.score ?? 0) - Math.abs(a.score ?? 0));
}

function outsideProbes(
  measurements: Measurements,
  system: PauliSystem,
  backend: Backend,
  evaluationCost: number,
): { label: string; term: Term }[] {
  const { qubits } = system;
  const own = new Set(system.terms.map(termKey));
  const line = lineOf([...system.terms, system.fixed], qubits);
  const fits = (term: Term): boolean => {
    if (qubitsSpanned([term]) > qubits) return false;
    // A longer string would not fit in the windows with room to spare.
    if (backend.name !== 'windows' || backend.widths.includes(qubits)) return true;
    const { ring, reach } = lineOf([term], qubits);
    return reach <= Math.max(3, line.reach) && (line.ring || !ring);
  };
  const probes = measurements.source
    .probes()
    .filter(({ term }) => !own.has(termKey(term)) && fits(term) && measurements.measures(term));
  if (backend.name === 'windows') return probes;
  // A string may cost the kernel as much as one of the model's own. The shortest come first.
  return probes.slice(0, system.strings.length * Math.max(1, (6 * BUDGET) / evaluationCost));
}

/** The observed terms' values, with the engine's own error in each. */
async function predictions(
  model: PauliSystem,
  observed: readonly Term[],
  backend: Backend,
  pool: Pool,
  learned: Vector,
): Promise<{ values: Vector; errors: Vector }> {
  const system = model.extended(observed);
  const theta = padded(learned, system.terms.length);
  const engine = makeEngine(backend, system, pool);
  if (engine instanceof SampledEngine) {
    const { values, deviations } = await engine.scatter(theta);
    const errors = standardErrors(deviations);
    return { values: values.subarray(learned.length), errors: errors.subarray(learned.length) };
  }
  const values = (await engine.evaluate(theta, 1e-12)).values.subarray(learned.length);
  if (backend.name !== 'windows' || engine.fidelity === 'exact')
    return { values, errors: values.map(() => 0) };
  const ladder = windowWidths(model);
  const widths = backend.widths.map((width) => ladder.findLast((own) => own < width) ?? width);
  const narrower = await makeEngine({ ...backend, widths }, system, pool).evaluate(theta, 1e-12);
  return {
    values,
    errors: values.map((value, o) => Math.abs(value - narrower.values[learned.length + o])),
  };
}
