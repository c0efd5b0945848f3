import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { seededCoefficients } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { termKey } from '../../../src-shared/physics/pauli.ts';
import { Scratch } from '../../support/command-line.ts';
import { hasShared, sharedPath } from '../../support/reference.ts';

let lab;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const XXZ = ['--model', 'xxz', '--qubits', 3, '--set', 'J=0.6,Delta=0.4,h=0.3'];
const pull = (value, error, truth) => Math.abs(value - truth) / error;

async function measured(name, ...flags) {
  return lab.write(
    name,
    (await lab.run('simulate', ...XXZ, '--shots', 60_000, '--random-bases', ...flags)).stdout,
  );
}

it('names, ties and sets the terms of a family, and keeps what a released seed means', async () => {
  const { terms } = await lab.json('learn', ...XXZ, '--uniform');
  expect(terms.map(({ name, mu }) => [name, mu])).toEqual([
    ['h', expect.closeTo(0.3, 7)],
    ['J', expect.closeTo(0.6, 7)],
    ['Δ', expect.closeTo(0.4, 7)],
  ]);
  expect((await lab.run('export', 1, '--format', 'latex')).stdout).toContain('\\Delta');
  const disordered = await lab.json('simulate', ...XXZ, '--disorder', 'h=0.2');
  expect(
    new Set(disordered.terms.slice(0, 3).map(({ mu }) => Math.abs(mu - 0.3) < 0.2 && mu)).size,
  ).toBe(3);
  const drawn = await lab.json('simulate', '--model', 'xxz', '--qubits', 3, '--seed', 4);
  expect(drawn.terms.map(({ mu }) => mu)).toEqual(seededCoefficients(7, 4, 3));
  expect((await lab.run('learn', ...XXZ, '--set', 'K=1')).stderr).toContain('no term named "K"');
});

it('measures β, and tells a state that is not thermal', async () => {
  const file = await measured('shots.json', '--beta', 0.7);
  const thermal = await lab.json(
    'thermometry',
    file,
    '--hamiltonian',
    'xxz',
    '--set',
    'J=0.6,Delta=0.4,h=0.3',
  );
  expect(pull(thermal.beta, thermal.betaError, 0.7)).toBeLessThan(3);
  expect(thermal.verdict).toBe('consistent');
  const { stdout } = await lab.run('thermometry', file, '--hamiltonian', 'Z0 Z1 + Z1 Z2');
  expect(stdout).toContain('A thermal state of this Hamiltonian is rejected');
  expect((await lab.run('export', 2)).stdout).toContain(',rejected,');
});

it('says why a discovered model is still rejected', async () => {
  const file = await measured('shots.json');
  const why = 'what is missing is weak, or outside the pool';
  expect((await lab.run('learn', file, '--discover', '--terms', '1-local')).stdout).toContain(why);
  const { stdout } = await lab.run('learn', file, '--terms', '1-local');
  expect([stdout.includes('is rejected'), stdout.includes(why)]).toEqual([true, false]);
});

it('says whether the larger of two nested models is justified', async () => {
  const file = await measured('shots.json');
  for (const terms of ['1-local', 'chain', '2-local'])
    await lab.run('learn', file, '--terms', terms);
  expect(await lab.json('compare', 2, 1)).toMatchObject({
    smaller: 1,
    larger: 2,
    extraTerms: 18,
    justified: true,
  });
  expect(await lab.json('compare', 2, 3)).toMatchObject({ extraTerms: 9, justified: false });
  await lab.run('learn', await measured('other.json', '--seed', 5));
  expect(await lab.json('compare', 1, 4)).toEqual({ reason: 'they are fits to different data' });
});

it('reads the target of a fidelity from a file of amplitudes', async () => {
  await lab.run('learn', ...XXZ);
  const fidelity = async (state) =>
    (await lab.json('quantities', 1, '--sites', '0,1', '--fidelity', state)).fidelity.value;
  expect(await fidelity(lab.write('ket.json', '[0, 0.7071, -0.7071, 0]'))).toBeCloseTo(
    await fidelity('singlet'),
    12,
  );
});

it('sweeps a named value, and data sets beside their nominal β, also on a cluster', async () => {
  const swept = await lab.json(
    'study',
    'run',
    ...XXZ,
    '--uniform',
    '--sweep',
    'Delta=0.2,0.9',
    '--measure',
    'mu:Delta',
  );
  expect(swept.rows.map(({ estimates }) => estimates.mu.value)).toEqual([
    expect.closeTo(0.2, 7),
    expect.closeTo(0.9, 7),
  ]);

  const files = [
    await measured('warm.json', '--beta', 0.4),
    await measured('cold.json', '--beta', 0.9),
  ];
  const study = [
    'study',
    'run',
    '--hamiltonian',
    'xxz',
    '--set',
    'J=0.6,Delta=0.4,h=0.3',
    '--sweep',
    `data=${files}`,
    '--sweep',
    'beta=0.4,0.9',
    '--paired',
  ];
  const { rows } = await lab.json(...study);
  expect(
    rows.map(
      ({
        point,
        estimates: {
          measuredBeta: { value, error },
        },
      }) => pull(value, error, point.beta) < 3,
    ),
  ).toEqual([true, true]);

  await lab.run(...study, '--slurm', 'job', '--shards', 1);
  const shard = await lab.json(
    'study',
    'shard',
    'job/study.json',
    '--index',
    0,
    '--of',
    1,
    '--db',
    'shard.db',
  );
  expect(shard.rows.map(({ estimates }) => estimates.measuredBeta)).toEqual(
    rows.map(({ estimates }) => estimates.measuredBeta),
  );
});

describe.skipIf(!hasShared)('published measurements', () => {
  it("the Bell fidelity of Rigetti's raw data is that of linear inversion", async () => {
    const { terms } = await lab.json('learn', sharedPath('data/rigetti-bell-2q/raw.derived.csv'));
    const [xx, yy, zz] = ['X0 X1', 'Y0 Y1', 'Z0 Z1'].map((wanted) =>
      terms.find(({ term }) => termKey(parseTerm(term)) === wanted),
    );
    const { fidelity } = await lab.json('quantities', 1, '--fidelity', 'bell');
    expect(fidelity.value).toBeCloseTo((1 + xx.target - yy.target + zz.target) / 4, 5);
    expect(fidelity.error).toBeCloseTo(
      Math.hypot(xx.targetError, yy.targetError, zz.targetError) / 4,
      6,
    );
  });
});
