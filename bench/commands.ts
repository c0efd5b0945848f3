// Whole commands on noisy data, from the start of the process to its last line.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { maxAbs } from '../src-shared/algebra/vector.ts';
import { duration, magnitude, significant } from '../src-shared/display.ts';
import { familyModel } from '../src-shared/physics/families.ts';
import { LETTERS } from '../src-shared/physics/pauli.ts';
import { RandomState } from '../src-shared/physics/random.ts';
import { bestBaseline, SHARED_FOLDER } from './baseline.ts';
import { Desk, type Timed } from './desk.ts';
import { report, reportRatio } from './report.ts';
import { simulatedCase } from './solver.ts';

const IONS = join(SHARED_FOLDER, 'data/ions-10q-random-bases/t5_ions10_2local.derived.csv');
const SHOTS = 20_000;

/** The baseline gets the run's own values and errors, and its time leaves out Python's start. */
async function race(work: string, ours: Timed, target: number, independent = true): Promise<void> {
  const { terms, qubits } = ours;
  const theirs = await bestBaseline({
    task: 'errors',
    folder: join(SHARED_FOLDER, 'reference'),
    qubits: qubits ?? 0,
    terms: terms.map(({ term }) => term),
    values: terms.map(({ target }) => target),
    errors: terms.map(({ targetError }) => targetError),
  });
  const remarks = [`${ours.status}, ${ours.evaluations} evaluations`];
  if (theirs?.mu && theirs.errors) {
    const { mu, errors } = theirs;
    const gap = maxAbs(terms.map(({ error }, j) => (error ?? NaN) / errors[j] - 1));
    remarks.push(`μ agree to ${magnitude(maxAbs(terms.map((term, j) => term.mu - mu[j])))}`);
    // The baseline takes the values as independent, which those from shared shots are not.
    if (independent) remarks.push(`error bars to ${significant(100 * gap, 2)}%`);
    remarks.push(`driver ${theirs.driver}`);
  }
  reportRatio(work, ours.wall, theirs, target, remarks.join('; '));
}

/** A critical Ising chain, J = h = 1, under weaker couplings of every kind between all pairs. */
async function allPairsTable(qubits: number, shots: number): Promise<string> {
  const model = familyModel('2-local', qubits, 1, { shape: 'all-pairs' });
  const chain = new Set(familyModel('tfim', qubits, 0).terms.map(({ term }) => term));
  const terms = model.terms.map(({ term, mu = 0 }) => ({
    term,
    mu: chain.has(term) ? mu / 2 - 1 : mu / 2,
  }));
  const { values } = await simulatedCase({ ...model, terms });
  const random = new RandomState(2);
  const rows = values.map((value, j) => {
    const error = Math.sqrt((1 - value ** 2) / shots);
    return `${terms[j].term},${value + error * random.normal()},${error}`;
  });
  return ['term,value,error', ...rows].join('\n');
}

/** Neighbouring singlets in random Pauli bases, in Huang's format. */
function singletShadow(qubits: number, shots: number): string {
  const random = new RandomState(3);
  const below = (count: number): number => Math.floor(count * random.uniform());
  const pair = (): string => {
    const [p, q, a] = [below(3), below(3), 2 * below(2) - 1];
    return `${LETTERS[p]} ${a} ${LETTERS[q]} ${p === q ? -a : 2 * below(2) - 1}`;
  };
  const shot = (): string => Array.from({ length: qubits / 2 }, pair).join(' ');
  return [qubits, ...Array.from({ length: shots }, shot)].join('\n');
}

export async function benchCommands(): Promise<void> {
  using desk = new Desk();
  const local = (qubits: number): string[] =>
    `--model local1d --qubits ${qubits} --seed 1 --shots ${SHOTS}`.split(' ');
  await race(
    '`local1d` 8 from 20,000 shots, with the model check',
    await desk.learn(local(8), 7),
    0.5,
    false,
  );
  const pairs = desk.write('pairs.csv', await allPairsTable(9, 1e6));
  await race('9 qubits, all 351 strings up to weight 2', await desk.learn([pairs], 3), 3);

  const shadow = desk.write('singlets.txt', singletShadow(10, SHOTS));
  const [singlets, warm] = [
    await desk.learn([shadow, '--terms', 'chain'], 7),
    await desk.learn(local(10), 7),
  ];
  const ratio = singlets.wall / warm.wall;
  const found = `${duration(singlets.wall)} against ${duration(warm.wall)}: ${significant(ratio, 3)}× (${singlets.status}, ${singlets.evaluations} evaluations)`;
  report(
    'Singlets on 10 qubits from 20,000 shadow shots',
    found,
    'at most 3× `local1d` 10',
    ratio <= 3,
  );

  if (existsSync(IONS)) await race('10 ions, 435 measured values', await desk.learn([IONS], 3), 5);
  else report('10 ions, 435 measured values', `no file ${IONS}`, '5×', null);
}
