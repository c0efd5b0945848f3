import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src-shared/input-error.ts';
import { familyModel, familyTerms } from '../../../src-shared/physics/families.ts';
import { latticeBonds } from '../../../src-shared/physics/lattice.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm, normBound, termKey } from '../../../src-shared/physics/pauli.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { termArbitrary } from '../../support/arbitraries.ts';
import { distance, referenceCases } from '../../support/reference.ts';

describe('parseTerm', () => {
  it.each([
    ['X0 Z1', 'X0 Z1'],
    ['z1*x0', 'X0 Z1'],
    ['X0Z12', 'X0 Z12'],
    ['0.5 X0 X1 + 0.5 Y0 Y1', '0.5 X0 X1 + 0.5 Y0 Y1'],
    ['-1e-05 X0 − 2*Y_3', '-0.00001 X0 - 2 Y3'],
    ['X0 + X0 + I', '2 X0 + I'],
    ['X0 I1 Y2', 'X0 Y2'],
  ])('reads %s', (text, canonical) => {
    expect(formatTerm(parseTerm(text))).toBe(canonical);
  });

  it.each([
    ['X0 Q1', 'unknown letter "Q"'],
    ['X0 Z0', 'qubit 0 is repeated'],
    ['', 'empty'],
    ['X0 +', 'ends before a factor'],
    ['X Z1', 'X has no qubit number'],
    ['X0 0.5', 'cannot read "0.5"'],
    ['X0 - X0', 'adds up to zero'],
    ['1e999 X0', 'too large'],
    ['X10000', 'too many qubits'],
  ])('refuses %j', (text, cause) => {
    expect(() => parseTerm(text)).toThrow(cause);
  });

  it('reads back what it writes', () => {
    const property = fc.property(termArbitrary(9), (term) => {
      expect(termKey(parseTerm(formatTerm(term)))).toBe(termKey(term));
    });
    fc.assert(property, { seed: 1 });
  });

  it('reads any text or refuses it as input', () => {
    const text = fc.string({ unit: fc.constantFrom(...'XYZIq019 .e+-*_') });
    const property = fc.property(text, (own) => {
      try {
        expect(normBound(parseTerm(own))).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });
});

describe('families', () => {
  const seeded = referenceCases('gibbs').filter(({ name }) => name.includes('seed 100'));

  it.each(seeded)("has NumPy's terms and draws for $name", ({ name, qubits, terms, mu }) => {
    const model = familyModel(name.split(' ')[0], qubits, 100);
    expect(model.terms.map(({ term }) => term)).toEqual(terms);
    expect(
      distance(
        model.terms.map((term) => term.mu),
        mu,
      ),
    ).toBeLessThan(1e-15);
  });

  it("follows NumPy's stream past several refills of the generator", () => {
    const { mu } = referenceCases('chains').at(-1);
    const drawn = familyModel('ising', 1000, 7).terms.map((term) => 1000 * term.mu);
    expect(distance(drawn, mu)).toBeLessThan(1e-14);
  });

  it('lays bonds on each lattice', () => {
    expect(latticeBonds({ shape: 'grid', rows: 2 }, 6).join(' ')).toBe(
      '0,1 1,2 3,4 4,5 0,3 1,4 2,5',
    );
    expect(latticeBonds({ shape: 'ladder' }, 4).join(' ')).toBe('0,1 2,3 0,2 1,3');
    expect(latticeBonds({ shape: 'ring' }, 3).join(' ')).toBe('0,1 1,2 2,0');
    expect(familyTerms('xxz', 2)).toEqual(['Z0', 'Z1', 'X0 X1 + Y0 Y1', 'Z0 Z1']);
  });

  it('counts the terms of each set', () => {
    const sizes = ['1-local', 'chain', 'ring', '2-local', 'all'].map(
      (name) => termSet(name, 4).length,
    );
    expect(sizes).toEqual([12, 39, 48, 66, 255]);
  });
});
