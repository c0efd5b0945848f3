import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { ENDLESS, Scratch, until } from '../../support/command-line.ts';

let lab;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

/** Dense diagonalisation makes the fit of these short, and its Hessian long. */
const LONG_HESSIAN = {
  model: familyModel('local1d', 8, 1),
  engine: { name: 'dense' },
  solver: { tolerance: 0.02 },
  data: { kind: 'simulated', shots: 1e6 },
};

it('records the whole time, which is more than the fit and less than the command', async () => {
  const began = performance.now();
  const run = await lab.json(
    'learn',
    '--model',
    'local1d',
    '--qubits',
    8,
    '--seed',
    1,
    '--shots',
    20_000,
  );
  const elapsed = (performance.now() - began) / 1000;
  expect(run.totalSeconds).toBeGreaterThan(
    Math.max(run.seconds, (Date.parse(run.endedAt) - Date.parse(run.startedAt)) / 1000),
  );
  expect(run.totalSeconds).toBeLessThan(elapsed);
  expect((await lab.json('runs'))[0].totalSeconds).toBe(run.totalSeconds);
  expect((await lab.run('show', 1)).stdout).toMatch(/Time .* in all, of which .* for the fit/);
});

it('shows the coefficients before the error bars, and keeps them on a cancel', async () => {
  const { child, ended } = lab.start([
    'learn',
    lab.write('long.json', JSON.stringify(LONG_HESSIAN)),
  ]);
  let told = '';
  child.stderr.on('data', (chunk) => (told += chunk));
  await until(() => told.includes('Z7 Z0'), 'the early table');
  const live = await lab.json('show', 1);
  await lab.run('cancel', 1);
  expect((await ended).code).toBe(2);
  const run = await lab.json('show', 1);
  expect([live.status, live.settled, live.message]).toEqual([
    'running',
    true,
    'Computing the Hessian',
  ]);
  expect([run.status, run.settled, run.terms]).toEqual(['cancelled', true, live.terms]);
  expect(run.message).toContain('its coefficients are kept');
  for (const { fitted, target } of run.terms) expect(Math.abs(fitted - target)).toBeLessThan(0.02);
  expect((await lab.run('export', 1, '--format', 'qiskit')).stdout).toContain(
    'unfinished (cancelled): its fit had ended',
  );
});

it('says in every export that a run is unfinished', async () => {
  const { ended } = lab.start(['learn', ...ENDLESS]);
  await until(async () => (await lab.json('runs'))[0]?.iterations > 0);
  for (const format of ['csv', 'history', 'latex', 'qiskit', 'openfermion', 'qutip']) {
    const { name, content } = await lab.json('export', 1, '--format', format);
    expect([name, content]).toEqual([
      expect.stringContaining('-unfinished.'),
      expect.stringContaining('running'),
    ]);
  }
  expect((await lab.run('export', 1, '--out', 'state.npy')).stderr).toContain(
    'unfinished (running)',
  );
  await lab.run('cancel', 1);
  await ended;
});

it('names the file that import cannot read, and not the database', async () => {
  const { code, stderr } = await lab.run('import', 'nosuch.json');
  expect([code, stderr]).toEqual([
    1,
    'gibbs-lab: cannot read nosuch.json: there is no such file or folder\n',
  ]);
});

it("keeps an imported run's engine, even one that this version would not choose or accept", async () => {
  await lab.run('learn', '--model', 'ising', '--qubits', 3, '--engine', 'dense');
  await lab.run('export', 1, '--out', 'runs.json');
  const archive = JSON.parse(readFileSync(lab.path('runs.json'), 'utf8'));
  const [run] = archive.runs;
  run.experiment.engine.name = 'auto';
  const { engine, totalSeconds, settled, ...released } = run;
  const large = { ...run.experiment, model: familyModel('xyz', 100, 0, { shape: 'grid' }) };
  archive.runs.push({ ...released, uid: 'released' }, { ...run, uid: 'large', experiment: large });
  await lab.run('import', lab.write('edited.json', JSON.stringify(archive)), '--db', 'other.db');
  const imported = await lab.json('runs', '--db', 'other.db');
  expect([engine, settled, ...imported.map((own) => own.engine)]).toEqual([
    'dense',
    true,
    'dense',
    'dense',
    'dense',
  ]);
  expect(imported[0].totalSeconds).toBe(totalSeconds);
});

it('words a warning with its own flags, and keeps the code', async () => {
  lab.write('v.csv', 'term,value,error\nZ0,0.1,0.01\nZ1,0.1,0.01\nZ0 Z1,0.5,0.01');
  const { warnings, warningCodes } = await lab.json('learn', 'v.csv', '--terms', '1-local');
  expect(warningCodes).toEqual([
    { code: 'missing-terms', pulls: [{ term: 'Z0 Z1', pull: expect.closeTo(48.5, 1) }] },
  ]);
  expect(warnings.at(-1)).toContain('gibbs-lab refit 1');
});
