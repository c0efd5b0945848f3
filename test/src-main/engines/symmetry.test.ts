import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { fit, pauliModel } from '../../support/jobs.ts';
import { curvesOf, missOf, simulated } from '../../support/model-files.ts';
import { distance } from '../../support/reference.ts';

const T = [0.7, 3, 40];
const coupling = fc.integer({ min: -40, max: 40 }).map((tenths) => tenths / 10 + 0.05);
const rings = fc.record({
  size: fc.constantFrom([0.5, 6], [0.5, 7], [1, 4], [1, 5], [1.5, 3], [2, 3]),
  a: coupling,
  b: coupling,
});
const forAll = (check) => fc.assert(fc.asyncProperty(rings, check), { seed: 20, numRuns: 5 });

/** The parameter `free` has the value 0, so its terms change nothing but the symmetry. */
function ringOf({ size: [spin, sites], a, b }, terms, freeTerms = '0') {
  return `unit = "K"\nspins = ${spin}\nsites = ${sites}
    hamiltonian = "${terms} + free*(${freeTerms})"\n[parameters]\na = ${a}\nb = ${b}\nfree = 0`;
}

const EXCHANGE = 'a*sum(i, S[i].S[i+1])';
const XXZ = `${EXCHANGE} + b*sum(i, Sz[i]*Sz[i+1])`;
const NO_SYMMETRY = 'Sx0 + 0.7*Sy1 + 0.3*Sz2 + Sx0*Sz1';

describe.each([
  ['total spin', `${EXCHANGE} + b*S0.S2`, 'Sz0*Sz1'],
  ['total Sz', `${XXZ} + 0.3*Sz0`, 'Sx1'],
  ['total Sz modulo 2', `${XXZ} + 0.4*Sx0*Sx1 + 0.3*Sz0`, 'Sx1'],
  ['spin flip', `${XXZ} + 0.4*Sx0*Sx1 + 0.3*Sx0`, 'Sz1'],
  ['translation', `${XXZ} + 0.3*sum(i, Sx[i]*Sy[i+1] - Sy[i]*Sx[i+1])`, 'Sz0*Sz1'],
])('%s', (name, terms, breaking) => {
  // The heat capacity in zero field needs no moment, so the blocks have every symmetry of H.
  const used = async (model) => (await simulated(model, { B: [0], levels: 4 })).engine.detail;

  it('gives the same curves and levels as the whole matrix', () =>
    forAll(async (ring) => {
      const settings = { T, B: [0, 2], direction: 'z', levels: 9 };
      const whole = await simulated(ringOf(ring, terms, NO_SYMMETRY), settings);
      expect(whole.engine.detail).not.toContain('blocks');
      (await curvesOf(ringOf(ring, terms), settings)).forEach((curve, f) => {
        for (const own of ['M', 'chi', 'C', 'entropy', 'levels'])
          expect(distance(curve[own], whole.curves[f][own]), own).toBeLessThan(1e-10);
      });
    }));

  it('is used until a term of 1e-6, or a free parameter, breaks it', () =>
    forAll(async (ring) => {
      const named = new RegExp(`${name}(,|;|$)`);
      expect(await used(ringOf(ring, terms))).toMatch(named);
      expect(await used(ringOf(ring, `${terms} + 1e-6*${breaking}`))).not.toMatch(named);
      expect(await used(ringOf(ring, terms, breaking))).not.toMatch(named);
    }));
});

it.each([
  ['one meridian', 'a*Sz0^2 + b*S0.S1'],
  ['1/8 of the sphere', 'a*Sz0^2 + b*Sx0^2 + S0.S1'],
  ['1/4 of the sphere', 'a*Sz0^2 + b*Sx0*Sy1 + S0.S1'],
  ['1/4 of the sphere', 'a*Sz0^2 + b*Sx0*Sz1 + S0.S1'],
  ['1/4 of the sphere', 'a*Sz0^2 + b*Sy0*Sz1 + S0.S1'],
  ['1/12 of the sphere', 'a*Sz0^2 + 0.02*b*O(4,3)[0] + S0.S1'],
  ['1/2 of the sphere', 'a*Sz0^2 + b*Sx0*Sz1 + Sx0*Sy1 + S0.S1'],
])('a powder over %s is the same as over all of it, for %s', (part, terms) =>
  forAll(async ({ a, b }) => {
    const ring = { size: [2, 2], a, b };
    const settings = { T: [8, 20], B: [3], accuracy: 1e-7 };
    const reduced = await simulated(ringOf(ring, terms), settings);
    const whole = await simulated(ringOf(ring, terms, 'Sx0 + Sy0 + Sz0'), settings);
    expect(reduced.engine.detail).toContain(part);
    expect(whole.engine.detail).toContain('the whole sphere');
    expect(missOf(reduced.curves[0], whole.curves[0])).toBeLessThan(1e-6);
  }),
);

it('serves maximum entropy too, with the answer of the engine that uses no blocks', async () => {
  const terms = firstSites(8).flatMap((i) => {
    const j = (i + 1) % 8;
    return [`X${i} X${j} + Y${i} Y${j}`, `Z${i} Z${j}`];
  });
  const mu = terms.map((_, k) => 0.3 + 0.1 * Math.sin(k));
  const [inBlocks, whole] = await Promise.all(
    ['spectral', 'exact'].map((name) => fit({ model: pauliModel(8, terms, mu), engine: { name } })),
  );
  expect(inBlocks.engine.detail).toContain('total Sz, spin flip');
  expect(distance(inBlocks.mu, mu)).toBeLessThan(1e-7);
  expect(inBlocks.entropy).toBeCloseTo(whole.entropy, 7);
});
