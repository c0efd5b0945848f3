import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseModelFile } from '../../../src-shared/model/model-file.ts';
import { Scope } from '../../../src-shared/model/scope.ts';
import { ROOT } from '../../support/command-line.ts';
import { curvesOf } from '../../support/model-files.ts';

const refusalOf = (text) => {
  try {
    parseModelFile(text).checkUsed([{}]);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return 'accepted';
};

describe('a mistake gets its line, its column and the likely fix', () => {
  it.each([
    [
      'an unknown key',
      'sites = 2\nhamiltonain = "S0.S1"',
      /^line 2, column 1: .*did you mean hamiltonian/,
    ],
    [
      'an unknown name',
      'sites = 2\nhamiltonian = "Jx*S0.S1"\n[parameters]\nJz = 1',
      /^line 2, column 16: .*did you mean Jz/,
    ],
    [
      'an unused parameter',
      'sites = 2\nhamiltonian = "S0.S1"\n[parameters]\nJ = 1',
      /^line 4, column 1: .*J is never used/,
    ],
    [
      'a term that is not Hermitian',
      'sites = 2\nhamiltonian = "Sz0 + Sp0*Sm1"',
      /^line 2, column 22: .*not Hermitian.*Sp0/,
    ],
    [
      'an open bracket',
      'hamiltonian = "2*(Sz0 + 1"',
      /^line 1, column 18: this bracket is never closed/,
    ],
    [
      'a mistake on a later line of a formula',
      'sites = 2\nhamiltonian = """\n  S0.S1 +\n  sz0\n"""',
      /^line 4, column 3: .*Sz0/,
    ],
    [
      'a key under the wrong heading',
      '[parameters]\nJ = 1\nhamiltonian = "J*Sz0"',
      /^line 3, column 1: .*above the first/,
    ],
    [
      'a Pauli matrix on a larger spin',
      'spins = [1]\nhamiltonian = "X0"',
      /^line 2, column 16: .*use Sx/,
    ],
    [
      'bonds with no lattice',
      'sites = 3\nhamiltonian = "sum(<i,j>, S[i].S[j])"',
      /^line 2, column 16: .*lattice/,
    ],
    [
      'an odd Stevens rank',
      'spins = [2]\nhamiltonian = "O(3,0)[0]"',
      /^line 2, column 16: .*even k/,
    ],
    [
      'a value past its bound',
      'hamiltonian = "a*Sz0"\n[parameters]\na = {value = 3, max = 2}',
      /^line 3, .*between its min and its max/,
    ],
    ['a spin that is none', 'spins = [0.7]', /^line 1, column 10: a spin must be/],
    ['broken TOML', 'sites = 2\nunit = K', /^line 2, column \d+: /],
    ['code', 'hamiltonian = "process.exit(1)"', /^line 1, column \d+: /],
    [
      'a name that every object has',
      'hamiltonian = "constructor*Sz0"',
      /"constructor" is not defined/,
    ],
  ])('%s', (_, text, message) => expect(refusalOf(text)).toMatch(message));
});

describe('a limit is named, with what would fit', () => {
  it.each([
    ['nesting', `hamiltonian = "${'('.repeat(5000)}Sz0${')'.repeat(5000)}"`, /64/],
    ['a long sum', 'sites = 2\nhamiltonian = "sum(i = 0..1000000000, Sz[i])"', /50,000/],
    ['a power of a sum', 'sites = 30\nhamiltonian = "sum(i, Sz[i] + Sx[i])^20"', /50,000/],
    [
      'nested empty sums',
      'sites = 2\nhamiltonian = "sum(i = 0..99999, sum(j = 0..99999, sum(k = 1..0, 1)))"',
      /50,000|too long|too much/,
    ],
    ['the length of the file', `# ${'x'.repeat(300_000)}`, /200,000/],
  ])('%s', (_, text, message) => expect(refusalOf(text)).toMatch(message));

  it('the number of states', async () => {
    await expect(
      curvesOf('spins = 2.5\nsites = 12\nhamiltonian = "S0.S1"', { T: [1] }),
    ).rejects.toThrow(/2,176,782,336 states.*the first 8 of them/);
  });

  it('the size of a block', async () => {
    const model = 'spins = 1.5\nsites = 8\nhamiltonian = "sum(i, (i + 1)*(Sx[i] + Sz[i]))"';
    await expect(curvesOf(model, { T: [1] })).rejects.toThrow(/65,536.*4,500/);
  });
});

describe('formulas', () => {
  const SEEDED = { seed: 18, numRuns: 400 };
  /** A formula in a and b, with a function that computes it directly. */
  const { formula } = fc.letrec((tie) => {
    const binary = (sign, apply) =>
      fc.tuple(tie('formula'), tie('formula')).map(([x, y]) => ({
        text: `(${x.text} ${sign} ${y.text})`,
        at: (p) => apply(x.at(p), y.at(p)),
      }));
    const unary = (wrap, apply) =>
      tie('formula').map((x) => ({ text: wrap(x.text), at: (p) => apply(x.at(p)) }));
    return {
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('a', 'b').map((name) => ({ text: name, at: (p) => p[name] })),
        fc.integer({ min: 1, max: 30 }).map((n) => ({ text: `${n}e-1`, at: () => n / 10 })),
        binary('+', (x, y) => x + y),
        binary('-', (x, y) => x - y),
        binary('*', (x, y) => x * y),
        unary(
          (x) => `(-${x}^2)`,
          (x) => -(x ** 2),
        ),
        unary(
          (x) => `(1/sqrt(2 + cos(${x})))`,
          (x) => 1 / Math.sqrt(2 + Math.cos(x)),
        ),
        unary(
          (x) => `exp(tanh(${x}))`,
          (x) => Math.exp(Math.tanh(x)),
        ),
        unary(
          (x) => `log(2 + sin(${x}))`,
          (x) => Math.log(2 + Math.sin(x)),
        ),
      ),
    };
  });

  it('have the values and derivatives that arithmetic gives them', () => {
    const model = parseModelFile('[parameters]\na = 0.7\nb = -0.4');
    const { evaluate } = new Scope(model, Float64Array.of(0.7, -0.4), {});
    fc.assert(
      fc.property(formula, ({ text, at }) => {
        const { value, slopes } = evaluate(model.formula(text));
        const slope = (at({ a: 0.7 + 1e-6, b: -0.4 }) - at({ a: 0.7 - 1e-6, b: -0.4 })) / 2e-6;
        const size = 1 + Math.abs(value) + Math.abs(slope);
        expect(Math.abs(value - at({ a: 0.7, b: -0.4 })) / size).toBeLessThan(1e-11);
        expect(Math.abs((slopes?.[0] ?? 0) - slope) / size).toBeLessThan(1e-5);
      }),
      SEEDED,
    );
  });

  it('bind as mathematics does', () => {
    const model = parseModelFile('');
    const valueOf = (text) =>
      new Scope(model, new Float64Array(), {}).evaluate(model.formula(text)).value;
    expect(['-2^2', '2^3^2', '8/2/2', '2^-1', '1 - 2 - 3', '2*pi'].map(valueOf)).toEqual([
      -4,
      512,
      2,
      0.5,
      -4,
      2 * Math.PI,
    ]);
  });

  it('made of any tokens are either read or refused with their place', () => {
    const token = fc.constantFrom(
      ...'( ) [ ] , . .. + - * / ^ < > = i j J S Sz Sp X O r dipole sum sqrt debye S0 Sz1 X0 0 1 2 4 1e308 0.5 sites pi __proto__ ` $ ;'.split(
        ' ',
      ),
      ...['sum(i,', 'sum(<i,j>,', 'sum(i<j,', 'S[i].S[j]', 'O(2,0)[0]', ' '],
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
        const text = `unit = "K"\nspins = [0.5, 1]\nlattice = "chain"\nhamiltonian = "J*Sz0 + ${tokens.join('')}"\n[parameters]\nJ = 1`;
        expect(refusalOf(text)).toMatch(/^(accepted$|line \d+, column \d+: )/);
      }),
      { ...SEEDED, numRuns: 4000 },
    );
  });

  it('a model file with any damage is either read or refused with its place', () => {
    const text = readFileSync(join(ROOT, 'examples/cobalt.toml'), 'utf8');
    const place = fc.nat(text.length);
    fc.assert(
      fc.property(place, fc.nat(8), fc.string({ maxLength: 3 }), (at, length, inserted) => {
        expect(refusalOf(text.slice(0, at) + inserted + text.slice(at + length))).toMatch(
          /^(accepted$|line \d+, column \d+: )/,
        );
      }),
      { ...SEEDED, numRuns: 1500 },
    );
  });
});
