// Cold chains and lattices, as whole commands.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { maxAbs } from '../src-shared/algebra/vector.ts';
import { duration, magnitude, significant } from '../src-shared/display.ts';
import { totalError } from '../src-shared/runs/coefficient-text.ts';
import { baseline, SHARED_FOLDER } from './baseline.ts';
import { Desk, reportGrowth, type Timed } from './desk.ts';
import { report } from './report.ts';

interface Case {
  name: string;
  qubits: number;
  beta: number;
  terms: string[];
  mu: number[];
  values: number[];
  errors?: number[];
}

function casesIn(name: string): Case[] {
  return JSON.parse(
    readFileSync(new URL(`../test/fixtures/reference/${name}.json`, import.meta.url), 'utf8'),
  );
}

const CASES = casesIn('large');
const EVALUATIONS_ALLOWED = 20;

async function learned(
  desk: Desk,
  { beta, terms, values, errors, mu }: Case,
  ...flags: string[]
): Promise<Timed & { miss: number; text: string; covered: boolean }> {
  const rows = terms.map((term, j) => [term, values[j], ...(errors ? [errors[j]] : [])].join());
  const run = await desk.learn([
    desk.write('values.csv', [errors ? 'term,value,error' : 'term,value', ...rows].join('\n')),
    '--beta',
    `${beta}`,
    ...flags,
  ]);
  const misses = run.terms.map((own, j) => Math.abs(own.mu - mu[j]));
  const stated = run.terms.map((own) => totalError(own) ?? NaN);
  const text = `μ off by ${magnitude(maxAbs(misses))}, stated ${magnitude(maxAbs(stated))} (${run.engineDetail})`;
  return {
    ...run,
    miss: maxAbs(errors ? misses.map((miss, j) => miss / mu[j]) : misses),
    text,
    covered: misses.every((miss, j) => miss <= stated[j]),
  };
}

export async function benchChains(): Promise<void> {
  using desk = new Desk();
  for (const own of CASES.filter(({ name }) => name.includes('chain'))) {
    const run = await learned(desk, own);
    const request = { task: 'chain', folder: join(SHARED_FOLDER, 'reference'), ...own };
    const times = [
      await baseline(request),
      await baseline(request, Infinity, { OPENBLAS_NUM_THREADS: '1' }),
    ];
    const evaluations = run.wall / Math.min(...times.map((found) => found?.seconds ?? NaN));
    report(
      `${own.name}, β = ${own.beta}`,
      `${run.text}; ${duration(run.wall)}, or ${significant(evaluations, 2)} evaluations of the baseline`,
      `1e-3, in ${EVALUATIONS_ALLOWED}`,
      run.miss <= 1e-3 && run.covered && !(evaluations > EVALUATIONS_ALLOWED),
    );
  }
  const critical = (qubits: number): Promise<Timed> =>
    desk.learn(
      `--model tfim --qubits ${qubits} --set J=1 --disorder h=0.2 --beta 4 --engine mpo`.split(' '),
    );
  reportGrowth(
    'A critical chain at β = 4, from 50 sites to 500',
    await critical(50),
    await critical(500),
  );
}

export async function benchHoneycomb(): Promise<void> {
  using desk = new Desk();
  const run = await learned(desk, casesIn('lattices')[0], '--accuracy', '3e-3');
  report(
    'A disordered honeycomb of 48 at β = 1, with --accuracy 3e-3',
    `${run.text}; ${duration(run.wall)}`,
    '3e-3, in 60 s',
    run.wall < 60 && run.covered && run.terms.every((term) => (totalError(term) ?? NaN) <= 3e-3),
  );
}

export async function benchLattices(): Promise<void> {
  using desk = new Desk();
  const fourteen = await desk.learn('--model local1d --qubits 14 --seed 1'.split(' '));
  for (const own of CASES.filter(({ name }) => !name.includes('chain'))) {
    const run = await learned(desk, own);
    const [target, met] = !own.errors
      ? ['3e-3', run.miss <= 3e-3]
      : own.beta < 1
        ? [
            `2%, in the ${duration(fourteen.wall)} of 14 qubits`,
            run.miss <= 0.02 && run.wall < fourteen.wall,
          ]
        : ['within its errors', true];
    report(
      `${own.name}, β = ${own.beta}`,
      `${run.text}; ${duration(run.wall)}`,
      target,
      met && run.covered,
    );
  }
  const disordered = (qubits: number): Promise<Timed> =>
    desk.learn(
      `--model tfim --lattice grid --qubits ${qubits} --set J=1 --disorder h=0.2 --beta 0.1`.split(
        ' ',
      ),
    );
  reportGrowth(
    'A disordered square lattice, from 100 sites to 1,024',
    await disordered(100),
    await disordered(1024),
  );
}
