import { Measurements } from '../../../src-shared/statistics/measurements.ts';
import type { Estimate } from '../../../src-shared/statistics/covariance.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { seededDraw } from '../../../src-shared/statistics/shots.ts';
import { forward } from '../model/forward.ts';
import { prepare } from '../model/prepare.ts';
import { simulateShots } from '../model/simulated-shots.ts';
import { overEntries, trueTheta } from '../model/subject.ts';
import { thermodynamics } from '../model/thermodynamics.ts';
import type { Job } from './job.ts';

export const simulate: Job<'simulate'> = async ({ setup, shots, seed = 0 }, workbench) => {
  workbench.reporter.begin('Simulating');
  const subject = prepare(setup, workbench);
  const theta = trueTheta(subject);
  const exact = await forward(subject, theta);
  const { backend, engine, logZ } = exact;
  const { entropy, fixedValues } = await thermodynamics(subject, backend, theta, exact);
  const sampled = shots ? (await simulateShots(subject, shots, seededDraw(seed))).data : null;
  const estimate: Estimate | null =
    sampled &&
    new Measurements(sampled).estimate(subject.entries.map(({ label }) => parseTerm(label)));
  const found = overEntries(
    subject,
    (j) => ({
      value: exact.values[j],
      error: backend.name === 'sampled' ? exact.errors?.[j] : undefined,
    }),
    (k) => ({ value: fixedValues[k], error: undefined }),
  );
  const terms = subject.entries.map(({ label, mu = 0 }, e) => ({
    term: label,
    mu,
    ...(estimate?.covariance
      ? { value: estimate.values[e], error: Math.sqrt(estimate.covariance.variances[e]) }
      : found[e]),
  }));
  return {
    logZ,
    entropy,
    terms,
    engine: { name: backend.name, detail: engine.detail },
    warnings: [...workbench.warnings],
    counts: sampled?.kind === 'counts' ? sampled : null,
  };
};
