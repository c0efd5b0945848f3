import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { ENDLESS, Scratch, until } from '../../support/command-line.ts';
import { distance, hasShared, referenceCases, sharedPath } from '../../support/reference.ts';

let lab;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const lopsided = referenceCases('gibbs')[1];
const table = (header, column) =>
  `term,${header}\n${lopsided.terms.map((term, j) => `${term},${column[j]}\n`).join('')}`;
const muOf = ({ terms }) => terms.map(({ mu }) => mu);
const learnLopsided = (...args) =>
  lab.json(
    'learn',
    lab.write('values.csv', table('value', lopsided.values)),
    '--beta',
    lopsided.beta,
    ...args,
  );

describe('learn', () => {
  it('prints the documented JSON, and runs and show find the run afterwards', async () => {
    const run = await learnLopsided();
    const number = expect.any(Number);
    expect(run).toMatchObject({
      id: 1,
      status: 'converged',
      iterations: number,
      evaluations: number,
      seconds: number,
      residual: number,
      warnings: [],
    });
    expect(run.entropy).toBeCloseTo(lopsided.entropy, 7);
    expect(run.terms[2]).toMatchObject({
      term: 'X0 Y1',
      mu: expect.closeTo(0.5, 7),
      error: null,
      target: lopsided.values[2],
      fitted: number,
    });
    expect(run.history).toHaveLength(run.iterations + 1);
    expect(run.history[0]).toMatchObject({
      iteration: 0,
      objective: 3 * Math.LN2,
      loss: expect.closeTo(3 * Math.LN2 - lopsided.entropy, 9),
      residual: number,
    });
    expect(await lab.json('runs')).toEqual([
      expect.objectContaining({ id: 1, status: 'converged' }),
    ]);
    expect(await lab.json('show', 1)).toEqual(run);
  });

  it('dmrgpy 77: shows the sign convention beside a readable table', async () => {
    const { code, stdout, stderr } = await lab.run(
      'learn',
      lab.write('up.csv', 'term,value,error\nZ0,0.5,0.03\n'),
    );
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toContain('ρ = exp(−β Σ μⱼ Hⱼ) / Z, β = 1');
    expect(stdout).toMatch(/^Z0 +-0\.549 +0\.040 +0\.500000 +0\.500000$/m);
  });

  it('takes what simulate prints, exact or as shots', async () => {
    lab.write('h.csv', table('mu', lopsided.mu));
    const forward = await lab.json('simulate', 'h.csv', '--beta', 0.8);
    expect(
      distance(
        [forward.logZ, forward.entropy, ...forward.terms.map(({ value }) => value)],
        [lopsided.logZ, lopsided.entropy, ...lopsided.values],
      ),
    ).toBeLessThan(1e-12);
    expect(readdirSync(lab.folder)).toEqual(['h.csv']);

    const { child, ended } = lab.start(['learn', '-', '--beta', 0.8, '--json']);
    child.stdin.end((await lab.run('simulate', 'h.csv', '--beta', 0.8)).stdout);
    expect(distance(muOf(JSON.parse((await ended).stdout)), lopsided.mu)).toBeLessThan(1e-7);

    lab.write(
      'shots.json',
      (await lab.run('simulate', 'h.csv', '--shots', 1e6, '--seed', 3)).stdout,
    );
    const { terms } = await lab.json('learn', 'shots.json', '--terms', 'h.csv');
    terms.forEach(({ mu, error }, j) =>
      expect(Math.abs(mu - lopsided.mu[j])).toBeLessThan(Math.min(4 * error, 0.05)),
    );
  });

  it("runs the paper's solvers with their flags", async () => {
    const wanted = referenceCases('paper')[0].runs.find(
      ({ solver, bb, complete }) => solver === 'lbfgs-gd' && !bb && complete,
    );
    const run = await lab.json(
      'learn',
      ...'--model ising --qubits 6 --seed 100 --solver lbfgs-gd --no-bb --complete --loss-tolerance 1e-7 --threads 1'.split(
        ' ',
      ),
    );
    expect(run.iterations).toBe(wanted.iterations);
  });

  it.each([
    ['term,value\nZ0,1', [], 'boundary', 0],
    ['term,value,error\nZ0,1.02,0.02', [], 'regularized', 0],
    ['term,value\nZ0,1.02', [], 'infeasible', 2],
    ['term,value\nZ0,0.5', ['--max-iterations', 1], 'iteration-limit', 2],
  ])('ends %j %j as %s, with exit code %i', async (text, args, status, code) => {
    const ended = await lab.run('learn', lab.write('v.csv', text), '--json', ...args);
    expect([JSON.parse(ended.stdout).status, ended.code]).toEqual([status, code]);
  });

  it.each([
    ['term,value\nX0,0.1\nQ1,0.2', [], /bad\.csv, line 3: .*unknown letter/],
    ['term,value\nX0 Z0,0.1', [], /bad\.csv, line 2: .*repeated/],
    ['term,value\nX0,0.1\nZ0,NaN', [], /bad\.csv, line 3: .*NaN/],
    ['term,value,error\nX0,0.1,-0.01', [], /bad\.csv, line 2: .*negative/],
    ['', [], /bad\.csv.*empty/],
    ['term,value\nX0,0.1\nX20000,0.1', [], /bad\.csv, line 3: .*too many qubits/],
    [
      'term,value\nX0,0.1\nX0 X1 X2 X3 X4 X5 X6 X7 X8 X9 X10 X11 X12 X13 Y15 Z30,0.1\nZ1,0.1',
      [],
      /bad\.csv, line 3: too many qubits.*What fits/,
    ],
    [
      'term,value\nX0,0.1\nX15,0.1',
      ['--engine', 'exact'],
      /bad\.csv, line 3: too many qubits: the exact engine takes 14/,
    ],
    ['term,value\nX0,0.1', ['--beta', '0'], /--beta.*greater than 0/],
    ['term,value\nX0,0.1', ['--beta', '-1'], /--beta.*greater than 0/],
    ['term,value\nX0,0.1', ['--terms', '2local'], /neither a file nor one of/],
    ['term,value\nX0,0.1', ['--loss-tolerance', '1e-7'], /needs exact simulated data/],
    ['{"F": [{"re": [[0, 1], [0, 0]]}], "values": [0.1]}', [], /bad\.csv.*not Hermitian/],
  ])('refuses %j %j with one message, and leaves no run', async (text, args, message) => {
    const { code, stdout, stderr } = await lab.run(
      'learn',
      lab.write('bad.csv', text),
      '--json',
      ...args,
    );
    expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([
      1,
      '',
      [expect.stringMatching(message)],
    ]);
    expect(await lab.json('runs')).toEqual([]);
  });

  it.skipIf(process.platform === 'win32')(
    'Ctrl-C leaves a cancelled run with its history',
    async () => {
      const { child, ended } = lab.start(['learn', ...ENDLESS, '--json'], { detached: true });
      await until(async () => (await lab.json('runs'))[0]?.iterations > 0);
      process.kill(-child.pid, 'SIGINT');
      const { code, stdout } = await ended;
      const run = JSON.parse(stdout);
      expect([code, run.status, run.terms.length, run.history.length]).toEqual([
        2,
        'cancelled',
        60,
        run.iterations + 1,
      ]);
      expect((await lab.json('show', 1)).history).toEqual(run.history);
    },
  );

  it('finds a missing term, and refits with it', async () => {
    lab.write('v.csv', 'term,value,error\nZ0,0.1,0.01\nZ1,0.1,0.01\nZ0 Z1,0.5,0.01\nX0,0.005,0.01');
    const first = await lab.json('learn', 'v.csv', '--terms', '1-local');
    expect(first.outside).toEqual([expect.objectContaining({ term: 'Z0 Z1', flagged: true })]);
    expect(first.warnings).toEqual([
      expect.stringContaining('do not measure Y0, X1, Y1'),
      expect.stringContaining('may lack terms'),
    ]);
    expect((await lab.json('refit', 1)).terms.at(-1)).toMatchObject({
      term: 'Z0 Z1',
      fitted: expect.closeTo(0.5, 8),
    });
  });

  it('takes a stored data set, with readout correction', async () => {
    await lab.run('data', 'add', 'Monday', lab.write('c.json', '{"Z": {"0": 700, "1": 300}}'));
    const { terms } = await lab.json('learn', '--data-set', 'Monday', '--readout', '0.1:0.2');
    expect(terms).toEqual([
      expect.objectContaining({ rawTarget: 0.4, target: expect.closeTo(0.3 / 0.7, 12) }),
    ]);
  });

  it.skipIf(!hasShared)("gives the oracle's μ for Rigetti's measurements", async () => {
    const [wanted] = JSON.parse(readFileSync(sharedPath('reference/cases/measured.json'), 'utf8'));
    expect(
      distance(
        muOf(await lab.json('learn', sharedPath('data/rigetti-bell-2q/raw.derived.csv'))),
        wanted.mu,
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('export and import', () => {
  it("write every digit, and keep a user's text from being a formula", async () => {
    const run = await learnLopsided('--name', '=SUM(A1)');
    await learnLopsided('--solver', 'am-qis');
    const rows = parse((await lab.run('export', 1, 2)).stdout, { columns: true });
    expect(rows).toHaveLength(12);
    expect(rows.slice(0, 6).map(({ mu }) => Number(mu))).toEqual(muOf(run));
    expect(rows[0].name).toBe("'=SUM(A1)");
    const history = parse((await lab.run('export', 1, '--format', 'history')).stdout, {
      columns: true,
    });
    expect(history.map(({ objective }) => Number(objective))).toEqual(
      run.history.map(({ objective }) => objective),
    );
  });

  it.each(['experiment', 'json'])(
    'write %s that repeats the run without its data file',
    async (format) => {
      const run = await learnLopsided('--solver', 'am-qis', '--no-bb', '--history', 4);
      await lab.run('export', 1, '--format', format, '--out', 'again.json');
      lab.write('values.csv', '');
      const again = await lab.json('learn', 'again.json');
      expect([again.iterations, again.terms]).toEqual([run.iterations, run.terms]);
    },
  );

  it.each(['csv', 'qiskit', 'openfermion', 'npy'])('write %s that reads back', async (format) => {
    const run = await learnLopsided();
    await lab.run('export', 1, '--format', format, '--out', 'out');
    const back =
      format === 'npy'
        ? await lab.json('learn', 'out', '--terms', 'values.csv', '--beta', 0.8)
        : await lab.json('simulate', 'out');
    expect(distance(muOf(back), muOf(run))).toBeLessThan(format === 'npy' ? 1e-7 : 1e-16);
  });

  it.each(['qiskit', 'openfermion', 'qutip', 'latex'])(
    'say in %s that a fit did not converge',
    async (format) => {
      await learnLopsided('--max-iterations', 1);
      const caution = expect.stringContaining('The fit did not converge');
      expect(await lab.run('export', 1, '--format', format)).toEqual({
        code: 0,
        stdout: caution,
        stderr: caution,
      });
    },
  );

  it('carry runs whole to a colleague, once', async () => {
    const run = await learnLopsided();
    lab.write('runs.json', (await lab.run('export', 1, '--json')).stdout);
    expect(await lab.json('import', 'runs.json', '--db', 'other.db')).toEqual({
      added: 1,
      known: 0,
      unfinished: 0,
    });
    expect(await lab.json('import', 'runs.json', 'lab.db', '--db', 'other.db')).toEqual({
      added: 0,
      known: 2,
      unfinished: 0,
    });
    expect(await lab.json('show', 1, '--db', 'other.db')).toEqual(run);
  });

  it('refuse what they cannot do, and leave files as they were', async () => {
    await learnLopsided();
    lab.write('kept.csv', 'kept');
    for (const [args, cause] of [
      [['export', 1, 9, '--out', 'kept.csv'], 'there is no run 9'],
      [['export', 1, '--out', 'missing/out.csv'], 'no such file or folder'],
      [['export', 1, '--out', 'lab.db'], 'the database itself'],
      [['backup', 'lab.db'], 'the database itself'],
      [['import', 'values.csv'], 'neither a Gibbs Lab database'],
    ]) {
      expect(await lab.run(...args)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(cause),
      });
    }
    expect(readFileSync(lab.path('kept.csv'), 'utf8')).toBe('kept');
    expect(await lab.json('runs')).toHaveLength(1);
  });
});

it('analyze gives the radii at the fixed point, wherever the run stopped', async () => {
  const [{ qisRadius, gdRadius }] = referenceCases('paper');
  await lab.run(
    'learn',
    ...'--model ising --qubits 6 --seed 100 --solver qis --max-iterations 3'.split(' '),
  );
  expect(await lab.json('analyze', 1)).toMatchObject({
    qisRadius: expect.closeTo(qisRadius, 8),
    gdRadius: expect.closeTo(gdRadius, 8),
  });
});

it("predict and spectrum use a run's state", async () => {
  await lab.run('learn', lab.write('v.csv', 'term,value\nX0,0.3\nZ0,0.4'));
  expect((await lab.json('predict', 1, '2 X0 - Z0'))[0].value).toBeCloseTo(0.2, 8);
  expect(distance((await lab.json('spectrum', 1)).probabilities, [0.75, 0.25])).toBeLessThan(1e-8);
});
