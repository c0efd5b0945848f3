// Many classical spins, as whole commands.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { median } from 'simple-statistics';
import { dot, maxAbs } from '../src-shared/algebra/vector.ts';
import { duration, significant } from '../src-shared/display.ts';
import { parseTerm } from '../src-shared/physics/parse-term.ts';
import { supportOf } from '../src-shared/physics/pauli.ts';
import { quantityText } from '../src-shared/runs/quantity-text.ts';
import { IsingGrid } from '../test/support/ising-grid.ts';
import { baseline, SHARED_FOLDER } from './baseline.ts';
import { Desk, reportGrowth, type Timed } from './desk.ts';
import { megabytes, report, reportRatio } from './report.ts';

const [ANNEALER, RETINA, CORTEX] = [
  'dwave-62/dwave_samples.zip',
  'retina-160/bint_fishmovie32_100.mat',
  'cortex-37/neural-recording.p',
].map((name) => join(SHARED_FOLDER, 'data', name));

const rms = (numbers: number[]): number => Math.sqrt(dot(numbers, numbers) / numbers.length);
const isPair = ({ term }: { term: string }): boolean => term.includes(' ');
const entropyOf = (run: Timed): string =>
  quantityText({ value: run.entropy, error: run.entropyError });

/** The share of coefficients within 1.96 errors of the grid's, where a term that it lacks has 0. */
function coverage(runs: Timed[], grid: IsingGrid): number {
  const truth = new Map(grid.model.terms.map(({ term, mu }) => [term, mu]));
  const terms = runs.flatMap((run) => run.terms);
  const covered = terms.filter(
    ({ term, mu, error }) => Math.abs(mu - (truth.get(term) ?? 0)) < 1.96 * (error ?? NaN),
  );
  return covered.length / terms.length;
}

export async function benchSpins(): Promise<void> {
  using desk = new Desk();
  const grid = new IsingGrid(10, 10, 1);
  const written = (own: IsingGrid, shots: number, seed: number): string =>
    desk.write(`${seed}.txt`, own.sample(shots, seed).join('\n'));
  const runs: Timed[] = [];
  for (let seed = 1; seed <= 5; seed++)
    runs.push(await desk.learn([written(grid, 1e5, seed), '--terms', 'grid']));
  const covered = coverage(runs, grid);
  report(
    '10 × 10 Ising grid, five times 100,000 samples',
    `${(100 * covered).toFixed(1)}% covered, in ${duration(runs[0].wall)} each`,
    '93 to 97%',
    covered >= 0.93 && covered <= 0.97,
  );
  const found = await desk.learn([written(grid, 1e5, 1), '--discover']);
  const [got, wanted] = [found, grid.model].map(({ terms }) =>
    terms
      .filter(isPair)
      .map(({ term }) => term)
      .sort()
      .join(),
  );
  report(
    'Its graph, from all pairs',
    `${found.terms.filter(isPair).length} bonds in ${duration(found.wall)}`,
    'the exact graph',
    got === wanted,
  );
  reportGrowth(
    'Ten times the samples',
    runs[0],
    await desk.learn([written(grid, 1e6, 1), '--terms', 'grid']),
  );
  reportGrowth(
    'Ten times the area',
    runs[0],
    await desk.learn([
      written(new IsingGrid(100, 10, 1), 1e5, 1),
      '--terms',
      'grid',
      '--rows',
      '100',
    ]),
  );
  for (const [work, rows, shots, terms] of [
    ['All pairs of 200 spins', 20, 50_000, ['2-local']],
    ['A grid of 5,000 spins', 500, 10_000, ['grid', '--rows', '500']],
  ] as const) {
    const largest = new IsingGrid(rows, 10, 1);
    const run = await desk.learn([written(largest, shots, 1), '--terms', ...terms]);
    const share = coverage([run], largest);
    report(
      `${work}, from ${shots.toLocaleString('en')} samples`,
      `${(100 * share).toFixed(1)}% covered, in ${duration(run.wall)} and ${megabytes(run.peakBytes)}`,
      '93 to 97%',
      share >= 0.93 && share <= 0.97,
    );
  }

  if (!existsSync(ANNEALER)) return report('The annealer', `no file ${ANNEALER}`, '', null);
  const annealer = await desk.learn([ANNEALER, '--discover']);
  const theirs = await baseline({ task: 'pseudolikelihood', path: ANNEALER });
  const strong = annealer.terms.filter((own) => isPair(own) && Math.abs(own.mu) > 0.2 && own.error);
  const gap = maxAbs(
    strong.map(
      ({ term, mu }) => mu - (theirs?.mu?.[dot([62, 1], supportOf(parseTerm(term)))] ?? NaN),
    ),
  );
  report(
    'The annealer, 62 spins',
    `${strong.length} strong bonds of ${annealer.terms.filter(isPair).length}, within ${significant(gap, 2)} of the baseline's`,
    '142',
    strong.length === 142,
  );
  reportRatio('Its discovery, beside Newton on each spin', annealer.wall, theirs, 1);
}

export async function benchNeurons(): Promise<void> {
  if (!existsSync(RETINA)) return report('Neurons', `no file ${RETINA}`, '', null);
  using desk = new Desk();
  const exact = await desk.learn([RETINA, '--sites', '0-19']);
  const sampled = await desk.learn([RETINA, '--sites', '0-19', '--engine', 'monte-carlo']);
  const pulls = sampled.terms.map(
    ({ mu, engineError }, j) => (mu - exact.terms[j].mu) / (engineError ?? NaN),
  );
  report(
    '20 retinal cells, `monte-carlo` beside `classical`',
    `RMS pull ${rms(pulls).toFixed(2)} on the engine's errors alone; entropy ${entropyOf(sampled)} beside ${exact.entropy.toFixed(4)}; ${duration(sampled.wall)}`,
    'within the stated errors',
    rms(pulls) < 1.3 && Math.abs(sampled.entropy - exact.entropy) < (sampled.entropyError ?? 0),
  );
  const rough = await desk.learn([RETINA, '--sites', '0-19', '--estimator', 'pseudolikelihood']);
  const widths = rough.terms.map(({ error }, j) => (error ?? NaN) / (exact.terms[j].error ?? NaN));
  report(
    "Pseudolikelihood's errors over the exact fit's",
    `${median(widths).toFixed(2)} in the median`,
    '',
    null,
  );
  const cortex = await desk.learn([CORTEX, '--shots-each', '141000']);
  report(
    '37 cortical cells, from moments',
    `entropy ${entropyOf(cortex)} nats, in ${duration(cortex.wall)}`,
    'near 6.58',
    Math.abs(cortex.entropy - 6.58) < 0.05,
  );

  const all = await desk.learn([RETINA, '--estimator', 'maximum-entropy']);
  const fresh = await baseline({
    task: 'fresh',
    qubits: all.qubits,
    terms: all.terms.map(({ term }) => term),
    mu: all.terms.map(({ mu }) => mu),
  });
  const pull = rms(
    all.terms.map(
      ({ target, targetError }, j) =>
        ((fresh?.values?.[j] ?? NaN) - (target ?? NaN)) / (targetError ?? NaN),
    ),
  );
  report(
    'All 160 cells, maximum entropy',
    `RMS pull ${pull.toFixed(2)} on fresh samples; entropy ${entropyOf(all)}; ${duration(all.wall)}, ${megabytes(all.peakBytes)} (${all.status})`,
    'at most 1, in ten minutes',
    fresh && pull <= 1 && all.wall < 600,
  );
}
