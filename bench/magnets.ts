// Model files and symmetry, as whole commands beside the baselines in the shared folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { magnetOf } from '../src-main/engines/index.ts';
import { BulkProperties, type BulkSweep } from '../src-main/model/bulk-properties.ts';
import { refinedCurves } from '../src-main/model/bulk-refinement.ts';
import { openPool } from '../src-main/solver-process/tasks.ts';
import { zeroMatrix } from '../src-shared/algebra/matrix.ts';
import { maxAbs } from '../src-shared/algebra/vector.ts';
import type { SimulatedCurves, Simulation } from '../src-shared/contract/result.ts';
import { duration, magnitude, significant } from '../src-shared/display.ts';
import { parseModelFile } from '../src-shared/model/model-file.ts';
import { startOf } from '../src-shared/model/scope.ts';
import { RandomState } from '../src-shared/physics/random.ts';
import { firstSites } from '../src-shared/physics/sites.ts';
import { baseline, type BaselineReport, SHARED_FOLDER } from './baseline.ts';
import { Desk, reportGrowth, type Timed } from './desk.ts';
import { median, megabytes, report, reportRatio } from './report.ts';

const SOLVER_FOLDER = new URL('../dist/solver/', import.meta.url);
const REFERENCE = join(SHARED_FOLDER, 'reference');
const CASES = JSON.parse(
  readFileSync(new URL('../test/fixtures/reference/models.json', import.meta.url), 'utf8'),
);

const geometric = (from: number, to: number, count: number): number[] =>
  firstSites(count).map((k) => from * (to / from) ** (k / (count - 1)));

async function simulated(
  desk: Desk,
  model: string,
  ...flags: (string | number)[]
): Promise<SimulatedCurves & { wall: number }> {
  const began = performance.now();
  const printed = await desk.run(
    'simulate',
    desk.write('simulated.toml', model),
    '--json',
    ...flags.map(String),
  );
  return { ...JSON.parse(printed), wall: (performance.now() - began) / 1000 };
}

/** The faster of the baseline on one thread of BLAS and on all. */
async function fastestBaseline(request: object): Promise<BaselineReport | null> {
  const whole = { folder: REFERENCE, ...request };
  const first = await baseline(whole);
  const single = first && (await baseline(whole, Infinity, { OPENBLAS_NUM_THREADS: '1' }));
  return single?.finished && first && single.seconds < first.seconds ? single : first;
}

/** How far the baseline's values lie from ours, in our errors, and how its errors differ. */
function agreement(
  { terms, engineDetail, evaluations }: Timed,
  theirs: BaselineReport | null,
): string {
  const { mu, errors } = theirs ?? {};
  const compared =
    mu && errors
      ? `values agree to ${significant(maxAbs(terms.map((term, j) => (term.mu - mu[j]) / errors[j])), 2)} errors, and errors to ${significant(100 * maxAbs(terms.map(({ error }, j) => (error ?? NaN) / errors[j] - 1)), 2)}%; `
      : '';
  return `${compared}${evaluations} evaluations; ${engineDetail}`;
}

export async function benchShots(): Promise<void> {
  using desk = new Desk();
  for (const { name, model, data } of CASES.shots) {
    const blocks = data.map(
      (block: { temperature: unknown; counts: unknown }, b: number) =>
        `[[data]]\nfile = ${JSON.stringify(desk.write(`${b}.json`, JSON.stringify(block.counts)))}\ntemperature = ${JSON.stringify(block.temperature)}`,
    );
    const { wall, status } = await desk.learn(
      [desk.write('model.toml', [model, ...blocks].join('\n'))],
      3,
    );
    report(
      `Shots: ${name}`,
      `${duration(wall)} (${status})`,
      '3 s',
      wall < 3 && status === 'converged',
    );
  }
}

export async function benchRing(): Promise<void> {
  using desk = new Desk();
  const model = `unit = "K"\nspins = 2\nsites = 6\ng = "g"
hamiltonian = "J1*(S0.S1 + S3.S4) + J2*(S1.S2 + S4.S5) + J3*(S2.S3 + S5.S0)"
[parameters]\nJ1 = 10\nJ2 = 6\nJ3 = 3\ng = 2`;
  const fitted = async (
    points: number,
  ): Promise<{ T: number[]; values: number[]; ours: Timed }> => {
    const [T, random] = [geometric(2, 300, points), new RandomState(1)];
    const { curves } = await simulated(
      desk,
      model,
      '--set',
      'J1=12,J2=7,J3=2,g=1.98',
      '--temperature',
      T.join(),
    );
    const values = curves[0].chi.map((chi, k) => chi * T[k] + 0.01 * random.normal());
    const file = desk.write(
      'ring.csv',
      ['T,chiT', ...T.map((kelvin, k) => [kelvin, values[k]])].join('\n'),
    );
    return {
      T,
      values,
      ours: await desk.learn([desk.write('ring.toml', model), file, '--starts', '1'], 3),
    };
  };
  const { T, values, ours } = await fitted(60);
  reportGrowth('That ring, from 60 points to 600', ours, (await fitted(600)).ours);
  const theirs = await fastestBaseline({ task: 'magnet', model, T, values });
  reportRatio(
    'A ring of six spins of 2, from 60 points of χT',
    ours.wall,
    theirs,
    20,
    agreement(ours, theirs),
  );
}

export async function benchPowder(): Promise<void> {
  using desk = new Desk();
  const model = `unit = "cm-1"\nspins = [1.5, 1, 1.5, 1]\ng = "g"
hamiltonian = "J*sum(i, S[i].S[i+1]) + D*(Sz0^2 + Sz2^2) + E*(Sx0^2 - Sy0^2 + Sx2^2 - Sy2^2) + 2*Sz1^2 + Sz3^2"
[parameters]\nJ = 1\nD = 6\nE = 1\ng = 2.1`;
  const [T, B, random] = [[2, 4, 8, 16], [0.5, 1, 2, 3, 5, 7], new RandomState(2)];
  const { curves } = await simulated(
    desk,
    model,
    '--set',
    'J=1.5,D=8,E=1.6,g=2.25',
    '--temperature',
    T.join(),
    '--field',
    B.join(),
  );
  const values = curves.map(({ M }) => M.map((moment) => moment + 0.01 * random.normal()));
  const rows = B.flatMap((tesla, f) => T.map((kelvin, t) => [kelvin, tesla, values[f][t]]));
  const file = desk.write('powder.csv', ['T (K),B (T),M (muB)', ...rows].join('\n'));
  const ours = await desk.learn([desk.write('powder.toml', model), file, '--starts', '1'], 3);
  const theirs = await fastestBaseline({ task: 'magnet', model, T, B, values });
  const share = maxAbs(
    ours.terms.map(({ error, engineError }) => (engineError ?? NaN) / (error ?? NaN)),
  );
  reportRatio(
    'A powder of spins 3/2, 1, 3/2, 1, from M',
    ours.wall,
    theirs,
    8,
    `the grid's error is at most ${significant(share, 2)} of the noise's; ${agreement(ours, theirs)}`,
  );
}

export async function benchSymmetry(): Promise<void> {
  using desk = new Desk();
  const [random, bonds] = [new RandomState(3), firstSites(12).map((i) => [i, (i + 1) % 12])];
  const terms = [
    ...bonds.map(([i, j]) => `X${i} X${j} + Y${i} Y${j}`),
    ...bonds.map(([i, j]) => `Z${i} Z${j}`),
  ];
  const hamiltonian = desk.write(
    'xxz.csv',
    [
      'term,mu',
      ...terms.map((term, j) => [term, (j < 12 ? 0.25 : 0.2) * (1 + 0.2 * random.normal())]),
    ].join('\n'),
  );
  const exact: Simulation = JSON.parse(
    await desk.run('simulate', hamiltonian, '--beta', '3', '--json'),
  );
  const [noise, values] = [1e-3, exact.terms.map(({ value }) => value + 1e-3 * random.normal())];
  const table = desk.write(
    'values.csv',
    ['term,value,error', ...terms.map((term, j) => [term, values[j], noise])].join('\n'),
  );
  const ours = await desk.learn([table, '--beta', '3'], 3);
  const theirs = await fastestBaseline({ task: 'xxz', values, noise, beta: 3 });
  reportRatio(
    'An XXZ ring of 12 at β = 3, with 24 noisy terms',
    ours.wall,
    theirs,
    6,
    agreement(ours, theirs),
  );

  const ring = await desk.learn(
    '--model heisenberg --lattice ring --qubits 16 --uniform --set J=1'.split(' '),
  );
  const miss = Math.abs(ring.terms[0].mu - 1);
  report(
    'A uniform Heisenberg ring of 16',
    `${duration(ring.wall)}, J to ${magnitude(miss)} (${ring.engineDetail})`,
    'exact, in 30 s',
    ring.wall < 30 && miss < 1e-7,
  );

  const size = 1000;
  const matrix = zeroMatrix(size, size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++)
      matrix.re[i * size + j] = matrix.re[j * size + i] = random.normal();
  const { algebra } = openPool({ folder: SOLVER_FOLDER, threads: 1 });
  const seconds = Math.min(
    ...firstSites(5).map(() => secondsFor(() => algebra.eigenpairs(matrix))),
  );
  reportRatio(
    'Eigenvectors of a real matrix of size 1,000, on one thread',
    seconds,
    await baseline({ task: 'eigenvectors', size }, Infinity, { OPENBLAS_NUM_THREADS: '1' }),
    0.333,
  );
}

function secondsFor(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

export async function benchLargeMagnets(): Promise<void> {
  using desk = new Desk();
  const shareOf = (errors: number[] | undefined, values: number[]): number =>
    maxAbs(errors ?? [NaN]) / maxAbs(values);
  const { model } = CASES.bulk.find(({ name }: { name: string }) => name === 'terbium triangle');
  const triangle = await simulated(
    desk,
    model,
    '--temperature',
    2,
    '--field',
    '0.7..7:10',
    '--accuracy',
    0.01,
  );
  const share = shareOf(
    triangle.curves.flatMap(({ engineError }) => engineError?.M ?? NaN),
    triangle.curves.flatMap(({ M }) => M),
  );
  report(
    'A powder M(B) curve of the terbium triangle',
    `${duration(triangle.wall)}, to ${significant(100 * share, 2)}% (${triangle.engine.detail})`,
    '1%, in 60 s',
    share <= 0.01 && triangle.wall < 60,
  );

  const T = geometric(2, 300, 40);
  const ring = await simulated(
    desk,
    'unit = "K"\nspins = 2.5\nsites = 8\nhamiltonian = "20*sum(i, S[i].S[i+1])"',
    '--temperature',
    T.join(),
  );
  const [{ chi, engineError }] = ring.curves;
  const worst = maxAbs(chi.map((value, k) => (engineError?.chi[k] ?? NaN) / value));
  report(
    'χT of a ring of eight spins of 5/2',
    `${duration(ring.wall)}, ${megabytes(desk.peakBytes)}, each point to ${significant(100 * worst, 2)}% (${ring.engine.detail})`,
    '1%, in 3 min and 2 GB',
    worst <= 0.01 && ring.wall < 180 && desk.peakBytes < 2e9,
  );
}

export const COBALT_DIMER = `unit = "cm-1"\nspins = [1.5, 1.5]\ng = {x = "gxy", y = "gxy", z = "gz"}
hamiltonian = "-2*J*S0.S1 + sum(i, D*Sz[i]^2 + E*(Sx[i]^2 - Sy[i]^2))"
[parameters]\nJ = -2\nD = 30\nE = 4\ngxy = 2.4\ngz = 2.1`;

/** In a process that is already running, as a slider would need it. */
export async function benchSliders(): Promise<void> {
  const spins = parseModelFile(COBALT_DIMER);
  const pool = openPool({ folder: SOLVER_FOLDER, threads: 1 });
  const sweepsAt = (kelvins: number[]): BulkSweep[] => [
    { conditions: { field: '0.1' }, quantities: ['chiT'], T: kelvins, count: kelvins.length },
    ...[2, 4, 8].map((kelvin): BulkSweep => ({
      conditions: { temperature: `${kelvin}` },
      quantities: ['M'],
      B: firstSites(14).map((k) => 0.5 * (k + 1)),
      count: 14,
    })),
  ];
  const timeOf = async (temperatures: number): Promise<number> => {
    const bulk = new BulkProperties(
      spins,
      await magnetOf(spins, pool),
      sweepsAt(geometric(2, 300, temperatures)),
    );
    const times: number[] = [];
    for (let k = 0; k < 31; k++) {
      const began = performance.now();
      await refinedCurves(bulk, startOf(spins).with(1, 30 + k), (curves) =>
        curves.map(([curve]) => [curve.map(() => 1e-3 * maxAbs(curve))]),
      );
      times.push((performance.now() - began) / 1000);
    }
    return median(times);
  };
  const [few, many] = [await timeOf(60), await timeOf(600)];
  report(
    'Powder χT and M of a Co(II) dimer, to 0.1%',
    `${duration(few)}; ${duration(many)} with ten times the temperatures`,
    '50 ms',
    few < 0.05,
  );
  await pool.close();
}
