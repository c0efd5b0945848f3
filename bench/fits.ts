import { readFileSync } from 'node:fs';
import { duration, magnitude, significant } from '../src-shared/display.ts';
import { familyModel, seededCoefficients } from '../src-shared/physics/families.ts';
import { termSet } from '../src-shared/physics/term-sets.ts';
import { bestBaseline } from './baseline.ts';
import type { BaselineReport } from './baseline.ts';
import { megabytes, report, reportRatio } from './report.ts';
import { simulatedCase, timeFit } from './solver.ts';
import type { Case, TimedFit } from './solver.ts';

/** A baseline that has taken this much more than the target's share is stopped; `--full` lets it finish. */
const MARGIN = 1.25;

function chain(qubits: number): Case {
  const cases = JSON.parse(
    readFileSync(new URL('../test/fixtures/reference/chains.json', import.meta.url), 'utf8'),
  );
  const { terms, mu, beta, values } = cases.find(
    (own: { qubits: number }) => own.qubits === qubits,
  );
  return {
    beta,
    values,
    model: {
      kind: 'pauli',
      qubits,
      terms: terms.map((term: string, j: number) => ({ term, mu: mu[j] })),
    },
  };
}

function baselineFit(
  { model, values }: Case,
  tolerance: number,
  maxSeconds?: number,
): Promise<BaselineReport | null> {
  return bestBaseline(
    {
      task: 'fit',
      qubits: model.qubits,
      terms: model.terms.map(({ term }) => term),
      targets: values,
      tolerance,
    },
    maxSeconds,
  );
}

function counts(ours: TimedFit, theirs: BaselineReport | null): string {
  const reached = theirs
    ? `; baseline ${theirs.evaluations} on ${theirs.driver}, residual ${magnitude(theirs.residual ?? NaN)}`
    : '';
  return `${ours.evaluations} evaluations and ${ours.cheapEvaluations} cheap${reached}`;
}

async function race(
  work: string,
  own: Case,
  target: number,
  repeats: number,
): Promise<BaselineReport | null> {
  const ours = await timeFit(own, repeats);
  const theirs = await baselineFit(
    own,
    1e-8,
    own.model.qubits >= 12 ? MARGIN * target * ours.seconds : Infinity,
  );
  reportRatio(work, ours.seconds, theirs, target, counts(ours, theirs));
  return theirs;
}

const local = (qubits: number, beta?: number): Promise<Case> =>
  simulatedCase(familyModel('local1d', qubits, 100), beta);

export async function benchSmallFits(): Promise<void> {
  await race('Fit, `local1d` 8', await local(8), 5, 7);
  const yardstick = (await race('Fit, `local1d` 10', await local(10), 15, 3))?.seconds;
  const within = (work: string, fit: TimedFit, error: number): void =>
    report(
      work,
      `${duration(fit.seconds)}, μ to ${magnitude(fit.muError)}`,
      `the baseline's \`local1d\` 10, μ to ${magnitude(error)}`,
      yardstick ? fit.seconds < yardstick && fit.muError < error : null,
    );

  const cold = await local(8, 8);
  const [ours, theirs] = [
    await timeFit(cold, 3, { solver: { tolerance: 1e-10 } }),
    await baselineFit(cold, 1e-10),
  ];
  reportRatio(
    'Fit, `local1d` 8 at β = 8, to 1e-10',
    ours.seconds,
    theirs,
    1,
    `μ to ${magnitude(ours.muError)}; ${counts(ours, theirs)}`,
  );

  // In turn, so that a change in the machine's speed falls on both.
  const rounds = [];
  for (let k = 0; k < 7; k++)
    rounds.push([await timeFit(chain(100), 1), await timeFit(chain(1000), 1)]);
  const [short, long] = rounds.sort(
    ([a, b], [c, d]) => b.seconds / a.seconds - d.seconds / c.seconds,
  )[3];
  within('Ising chain, 100 qubits', short, 1e-5);
  const [time, memory] = [long.seconds / short.seconds, long.peakBytes / short.peakBytes];
  const found = `${duration(long.seconds)}: ${significant(time, 3)}× the time, ${significant(memory, 2)}× the memory, μ to ${magnitude(long.muError)}`;
  report(
    'Ising chain, 1,000 qubits',
    found,
    'at most 12× each',
    time <= 12 && memory <= 12 && long.muError < 1e-5,
  );

  const terms = termSet('2-local', 20).filter((term) => !/[XY]/.test(term));
  const mu = seededCoefficients(terms.length, 100, 20);
  const spins = await simulatedCase({
    kind: 'pauli',
    qubits: 20,
    terms: terms.map((term, j) => ({ term, mu: mu[j] })),
  });
  within('20 classical spins, all pairs', await timeFit(spins, 1), 1e-7);
}

export async function benchLargeFits(): Promise<void> {
  await race(
    'Fit, 3 × 4 XYZ grid',
    await simulatedCase(familyModel('xyz', 12, 100, { shape: 'grid', rows: 3 })),
    25,
    1,
  );
  const twelve = await local(12);
  await race('Fit, `local1d` 12', twelve, 40, 1);
  const seconds = [];
  for (const threads of [1, 2])
    seconds.push((await timeFit(twelve, 3, { engine: { threads } })).seconds);
  const gain = seconds[0] / seconds[1];
  report(
    'Two threads against one, 12 qubits',
    `${seconds.map(duration).join(' and ')}: ${significant(gain, 3)}×`,
    '1.8×',
    gain >= 1.8,
  );
}

export async function benchFourteen(): Promise<void> {
  const fit = await timeFit(await local(14), 1);
  report(
    'Fit, `local1d` 14',
    `${duration(fit.seconds)}, ${megabytes(fit.peakBytes)}, μ to ${magnitude(fit.muError)}`,
    'converges in 500 MB',
    fit.peakBytes < 500e6,
  );
}

export async function benchSampled(): Promise<void> {
  for (const own of [chain(16), chain(20)]) {
    const { terms, seconds, muError, engine } = await timeFit(own, 1, {
      engine: { name: 'sampled' },
    });
    const errors = terms.map(({ mu }, j) => mu - (own.model.terms[j].mu ?? NaN));
    const ratio =
      Math.hypot(...terms.map(({ engineError }) => engineError ?? NaN)) / Math.hypot(...errors);
    const found = `${duration(seconds)} on ${engine.detail}, μ to ${magnitude(muError)}, reported errors ${significant(ratio, 2)}× the true`;
    report(
      `Ising chain, ${own.model.qubits} qubits, \`sampled\``,
      found,
      'μ to 5e-2, errors within 2×',
      muError < 5e-2 && ratio > 0.5 && ratio < 2,
    );
  }
}
