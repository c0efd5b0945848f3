import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readFile } from '../../../../src-main/data/readers/read-file.ts';
import { dot, sum } from '../../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../../src-shared/physics/random.ts';
import { ROOT } from '../../../support/command-line.ts';
import { DIMER } from '../../../support/magnets.ts';
import { csvOf, geometric, readModel } from '../../../support/model-files.ts';
import { hasShared, sharedPath } from '../../../support/reference.ts';

const read = (name, text, options) => readFile(name, Buffer.from(text), options);
function sweepsOf(text, options, name = 'data.csv') {
  const reading = read(name, text, options);
  if (!reading.ok) throw new Error(reading.problem);
  return reading.content.data.sweeps;
}
const RAW = readFileSync(join(ROOT, 'examples/copper-dimer.dat'), 'utf8');
const curveOf = async (file, keys = '', name = 'data.csv') =>
  (
    await readModel(`${DIMER}\n[[data]]\nfile = "${name}"\n${keys}`, { [name]: file })
  ).data.blocks.map(({ data }) => data);

describe('plain columns', () => {
  it.each(['about 2', '#DIV/0!'])('says that it leaves out a first row with %s', (cell) => {
    const { preview } = read('data.csv', `T (K),chiT\n${cell},0.5\n4,0.6\n8,0.7\n9,0.8\n`);
    expect(preview.notices).toContain('Line 2 mixes text with numbers, and is not read as data.');
  });

  it.each([
    ['T (K),χT', 'chiT', 1],
    ['Temp,XT', 'chiT', 1],
    ['t (k),CHIT (CM3 K/MOL)', 'chiT', 1],
    ['T / K,chi_M T / cm3 K mol-1', 'chiT', 1],
    ['Temperature (K),χ (emu·mol⁻¹·Oe⁻¹)', 'chi', 1],
    ['T (K),chi (m3/mol)', 'chi', 1e6 / (4 * Math.PI)],
    ['T (K),chi (cm3/mol SI)', 'chi', 1 / (4 * Math.PI)],
    ['T (K),chi (10^-3 emu/mol)', 'chi', 1e-3],
    ['T,mu_eff (B.M.)', 'mu_eff', 1],
    ['T (K),Cp (mJ/mol K)', 'C', 1e-3],
    ['T (K),C/R', 'C', 8.314462618],
  ])('%s', async (header, quantity, factor) => {
    const [curve] = await curveOf(`${header}\n2,0.5\n4,0.6\n8,0.7\n`);
    expect(curve).toMatchObject({ quantity, T: [2, 4, 8] });
    expect(curve.values[0] / (0.5 * factor)).toBeCloseTo(1, 12);
  });

  it.each([
    ['H (Oe)', 1e-4],
    ['μ0H (T)', 1],
    ['Field (kOe)', 0.1],
    ['B / mT', 1e-3],
  ])('%s', (header, tesla) => {
    expect(sweepsOf(`${header},M (muB)\n1,0.1\n2,0.2\n3,0.3\n`)[0].B[0]).toBe(tesla);
  });

  it("reads Origin's pairs of unequal length, with their units and temperatures", () => {
    const text =
      'Field\tM\tField\tM\nOe\temu/mol\tOe\temu/mol\n\t2 K\t\t5 K\n1000\t5.5\t1000\t2.5\n2000\t9.5\t3000\t6.5\n4000\t12.5\t--\t--\n';
    expect(sweepsOf(text)).toMatchObject([
      { B: [0.1, 0.2, 0.4], values: [5.5, 9.5, 12.5], label: { T: 2 }, unit: 'emu/mol' },
      { B: [0.1, 0.3], values: [2.5, 6.5], label: { T: 5 } },
    ]);
  });

  it("reads PHI's files, and asks for the temperatures that they leave out", () => {
    expect(sweepsOf('2 0.5\n4 0.6\n8 0.7\n', {}, 'co_sus.exp')).toMatchObject([
      { quantity: 'chiT', T: [2, 4, 8] },
    ]);
    const magnetisation = '1 0.5 0.3\n2 0.9 0.6\n3 1.2 0.8\n';
    expect(() => sweepsOf(magnetisation, {}, 'co_mag.exp')).toThrow('--temperatures');
    expect(sweepsOf(magnetisation, { temperatures: [2, 4] }, 'co_mag.exp')[1]).toMatchObject({
      quantity: 'M',
      values: [0.3, 0.6, 0.8],
      label: { T: 4 },
    });
  });

  it('offers roles for columns with no header', () => {
    const { advice } = read('data.txt', '2 0.51\n20 0.62\n100 0.73\n300 0.75\n');
    expect(advice.map(({ options }) => options.columns)).toContainEqual({ T: '1', chiT: '2' });
  });

  it('warns where a cooled and a warmed sweep disagree', () => {
    const T = geometric(2, 50, 20);
    const rows = [
      ...T.map((t) => [t, 1 / Math.max(t, 8)]),
      ...T.toReversed().map((t) => [t, 1 / t]),
    ];
    const { preview, content } = read('data.csv', `T (K),chi (cm3/mol)\n${rows.join('\n')}\n`);
    expect(content.data.sweeps).toHaveLength(2);
    expect(preview.notices.join()).toMatch(/not in equilibrium: sweeps 1 and 2 disagree from 2 to/);
  });
});

describe('a raw file', () => {
  it('is shown as its sweeps, and reduced by the formulas for χ and M', async () => {
    const [chiT, M] = await curveOf(RAW, 'diamagnetism = -2e-4\nholder = 1e-9', 'raw.dat');
    const [first, second] = sweepsOf(RAW, {}, 'raw.dat');
    const moles = 18.4e-3 / 412.6;
    const chiOf = ({ values, B }) => (values[0] - 1e-9 * 1e4 * B[0]) / (1e4 * B[0] * moles) + 2e-4;
    expect([chiT.quantity, chiT.values.length, M.quantity, M.values.length]).toEqual([
      'chiT',
      60,
      'M',
      14,
    ]);
    expect(chiT.values[0] / (chiOf(first) * first.T[0])).toBeCloseTo(1, 9);
    expect(M.values[0] / ((chiOf(second) * 1e4 * second.B[0]) / 5584.939)).toBeCloseTo(1, 6);
    expect(new Set(chiT.B).size).toBe(1);
  });

  it.each([
    ['no mass', RAW.replace('18.4', ''), '', /Set mass \(mg\) under \[sample\]/],
    ['an ambiguous unit', 'H,M\n1,0.1\n2,0.2\n3,0.3\n', 'temperature = 2', /units = \{B = /],
    [
      'a range that holds no points',
      RAW,
      'range = {T = [400, 500]}',
      /no point lies within the key range/,
    ],
    ['a sweep that is not there', RAW, 'sweeps = [3]', /sweeps names sweep 3/],
  ])('with %s gets a message that names the key', (_, file, keys, message) =>
    expect(curveOf(file, keys, 'raw.dat')).rejects.toThrow(message),
  );

  it('of AC susceptibility is never taken for a static moment', () => {
    const text = RAW.replace('Moment (emu),M. Std. Err. (emu)', "AC Moment (emu),AC X' (emu/Oe)");
    expect(read('ac.dat', text).problem).toMatch('AC susceptibility');
  });
});

describe('the first look', () => {
  it('gives a Curie constant and a Weiss θ whose errors cover the truth, and the spins that would fit', () => {
    const [random, T] = [new RandomState(1), geometric(2, 300, 80)];
    const looks = Array.from({ length: 200 }, () => {
      const chi = T.map((t) => (4.377 / (t + 6)) * (1 + 0.003 * random.normal()));
      return read('data.csv', csvOf({ 'T (K)': T, 'chi (cm3/mol)': chi })).preview.firstLook;
    });
    for (const [name, truth] of Object.entries({
      curieConstant: 4.377,
      theta: -6,
      muEff: 5.9163,
    })) {
      const pulls = looks.map(
        ({ curieWeiss: { [name]: found } }) => (found.value - truth) / found.error,
      );
      expect(Math.abs(Math.sqrt(dot(pulls, pulls) / pulls.length) - 1), name).toBeLessThan(0.2);
    }
    expect(looks[0].candidates[0]).toMatchObject({ spin: 2.5, count: 1 });
  });
});

describe.skipIf(!hasShared)("public files from Quantum Design's instruments", () => {
  const open = (name) => readFile(name, readFileSync(sharedPath(`data/quantum-design/${name}`)));

  it.each([
    ['er-bat-MvsT.dat', 300, { mass: 7.2, molarMass: 839.24 }, [2.00318, 999.908, 6.83888e-3]],
    ['pb6051_ZFC_0p1T.dc.dat', 42, { mass: 48.4 }, [1.99968, 1000, 5.397742e-2]],
    ['mvsh3.dat', 141, {}, [5.00264, -69999.66, -5.59559e-2]],
    ['mvsh4.dat', 229, { mass: 2.875 }, []],
    ['mvsh6.dat', 445, { mass: 2.1 }, []],
    ['zfc5.dat', 151, { mass: 10.2, molarMass: 1229.56 }, [2.00167, 199.962, 4.6254e-3]],
    ['sample4.dat', 27, {}, [99.9648, 9999.1, -5.21746e-5]],
    ['Nd3Sb3Mg2O14.dc.dat', 140, { mass: 53.8 }, [1.773137, 5000, 0.3165264]],
  ])('%s', (name, points, facts, firstPoint) => {
    const { sweeps, sample } = open(name).content.data;
    const [{ T, B, values }] = sweeps;
    expect([sum(sweeps.map((sweep) => sweep.values.length)), sample]).toEqual([points, facts]);
    firstPoint.forEach((value, k) =>
      expect([T[0], 1e4 * B[0], values[0]][k] / value).toBeCloseTo(1, 5),
    );
  });

  it.each([
    ['pb6051_ac_0Oe11.ac.dat', 'AC susceptibility'],
    ['sample3.DAT', 'AC susceptibility'],
    ['sample2.DAT', 'a log'],
    ['empty_vsm.dat', 'no rows'],
  ])('%s is refused', (name, reason) => expect(open(name).problem).toMatch(reason));
});

describe('headers that could be misread', () => {
  const rows = (count) =>
    [2, 4, 8]
      .map((T) => [T, ...[1, 2, 3, 4].map((k) => k + T / 100)].slice(0, count).join())
      .join('\n');
  const table = (header) => `${header}\n${rows(header.split(',').length)}\n`;

  it.each([
    ['T (K),chiT,dchi/dT', undefined],
    ['T (K),chiT,T error (K)', undefined],
    ['T (K),chiT (cm3 K/mol),error (cm3/mol)', undefined],
    ['T (K),chiT,chi,chi_err,chiT_err', 4.02],
    ['T (K),chi,chiT,chi_err', undefined],
    ['T (K),chiT,error', 2.02],
  ])('%s gives χT only its own errors', (header, error) => {
    const [sweep, ...others] = sweepsOf(table(header));
    expect([sweep.quantity, sweep.errors?.[0], others]).toEqual(['chiT', error, []]);
  });

  it.each([
    ['T (K),Magnetic moment (B.M.)', [{ quantity: 'mu_eff' }]],
    ['T (K),chiT exp,chiT fit', [{ quantity: 'chiT', values: [1.02, 1.04, 1.08] }]],
    ['B (T),M (emu),M (muB)', [{ unit: 'muB' }]],
    ['B (T),2 K,4 K', [2, 4].map((T) => ({ quantity: 'M', label: { T } }))],
  ])('reads %s', (header, sweeps) => expect(sweepsOf(table(header))).toMatchObject(sweeps));

  it.each([
    ['T (K),chi x 10^3 (emu/mol)', 'could multiply the values or their unit'],
    ['T (K),10^3 chi', 'could multiply the values or their unit'],
    ['T (K),1/chi', 'must first be turned into χ or C'],
    ['T (K),C/T', 'must first be turned into χ or C'],
    ['T (K),chi_par', '--column T=1'],
  ])('asks about %s', (header, advice) => expect(() => sweepsOf(table(header))).toThrow(advice));

  it('refuses two instrument files in one', () => {
    expect(() => sweepsOf(RAW + RAW, {}, 'both.dat')).toThrow('another Quantum Design file starts');
  });

  it('says which field it assumes, and refuses a name that nothing uses', async () => {
    const withKeys = (keys) =>
      readModel(`${DIMER}\n[[data]]\nfile = "a.csv"\n${keys}`, { 'a.csv': table('T (K),chiT') });
    expect((await withKeys('')).preview.notices.join()).toContain('computed in zero field');
    expect((await withKeys('field = 1000')).preview.notices.join()).toContain('oersted');
    await expect(withKeys('set = {j = 5}')).rejects.toThrow('did you mean J?');
  });
});
