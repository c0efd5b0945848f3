import { describe, expect, test } from 'vitest';
import { RandomState } from '../../../../../src-shared/physics/random.ts';
import { data, notices, problem, values } from '../reading.ts';

/** A product state with different Bloch vectors, so that any swap or sign shows. */
const BLOCH = [
  { X: 0.2, Y: 0.5, Z: -0.3 },
  { X: -0.6, Y: 0.1, Z: 0.4 },
];
const AXES = { H: ['Z', 1], V: ['Z', -1], D: ['X', 1], A: ['X', -1], L: ['Y', 1], R: ['Y', -1] };
const chance = (letter, photon) => (1 + AXES[letter][1] * BLOCH[photon][AXES[letter][0]]) / 2;
const truth = (term) =>
  term.split(' ').reduce((product, [axis, photon]) => product * BLOCH[photon][axis], 1);

function table(letters, noise = (mean) => mean) {
  return [...letters]
    .flatMap((a) =>
      [...letters].map(
        (b) => `${a}${b},${Math.round(noise(40_000 * chance(a, 0) * chance(b, 1)))}`,
      ),
    )
    .join('\n');
}
const valueOf = (term, text, options) =>
  values(text, options).find((row) => row.term === term).value;

describe('photon coincidences', () => {
  test.each(['HVDR', 'HVDARL'])('recovers every string from the projectors %s', (letters) => {
    const rows = values(table(letters));
    expect(rows).toHaveLength(15);
    for (const { term, value } of rows) expect(value).toBeCloseTo(truth(term), 12);
  });

  test('reads JSON, and a column for each photon', () => {
    const text = table('HVDR');
    expect(data(`{${text.replace(/(\w+),(\d+)/g, '"$1": $2,')}}`)).toEqual(data(text));
    expect(data(`signal,idler,counts\n${text.replace(/^\w/gm, '$&,')}`)).toEqual(data(text));
  });

  test('states its handedness, and flips it or the order on request', () => {
    expect(notices(table('HVDR'))).toContain('R = (H − iV)/√2');
    expect(valueOf('Y0', table('HVDR'), { flipCircular: true })).toBeCloseTo(-0.5, 12);
    expect(valueOf('Y1', table('HVDR'), { qubitOrder: 'right' })).toBeCloseTo(0.5, 12);
  });

  test('gives the covariance that repeated experiments show', () => {
    const random = new RandomState(5);
    const { values: exact, covariance } = data(table('HVDR'));
    const trials = Array.from({ length: 1500 }, () =>
      values(table('HVDR', (mean) => mean + Math.sqrt(mean) * random.normal())).map(
        ({ value }, at) => (value - exact[at].value) / exact[at].error,
      ),
    );
    exact.forEach((a, i) =>
      exact.forEach((b, j) => {
        const seen = trials.reduce((sum, trial) => sum + trial[i] * trial[j], 0) / trials.length;
        // Four standard errors of a sample variance.
        expect(Math.abs(seen - covariance[i][j] / (a.error * b.error))).toBeLessThan(
          4 * Math.sqrt(2 / trials.length),
        );
      }),
    );
  });

  test('gives only the strings that an incomplete set determines', () => {
    const rows = values(table('HV'));
    expect(rows.map(({ term }) => term)).toEqual(['Z1', 'Z0', 'Z0 Z1']);
    for (const { term, value } of rows) expect(value).toBeCloseTo(truth(term), 12);
    expect(notices(table('HV'))).toContain('3 of the 15');
  });

  test.each([
    ['HH,5120\nDR,2490', /do not fix the total rate/],
    ['HH,5\nHV,4\nHQ,3', /line 3: unknown polarisation "Q"/],
    ['HH,5\nHVH,4', /line 2: .*3 photons/],
    ['H,0\nV,0', /no positive total rate/],
    ['projector;counts\nH;34.749\nV;324', /line 2: .*--decimal/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(cause);
  });
});
