// Gives a parsed formula its meaning: names are looked up, sums are run and products are multiplied out.
import { counted } from '../display.ts';
import { quote } from '../input-error.ts';
import { firstSites } from '../physics/sites.ts';
import { argumentCount, FUNCTION_NAMES, type FunctionName } from './expression.ts';
import { type EulerAngles, turned } from './frames.ts';
import type { Geometry } from './geometry.ts';
import { MAX_SPIN } from './limits.ts';
import { choiceHint, FormulaError, likelyName } from './model-error.ts';
import {
  Arithmetic,
  hasOperators,
  numberOf,
  plainValue,
  type Polynomial,
  type Product,
  scaled,
} from './polynomial.ts';
import { QUBIT_OPERATORS, SiteAlgebra, SPIN_OPERATORS, tensorName } from './site-algebra.ts';
import { parseFormula, type Span, type Syntax } from './syntax.ts';
import { DIPOLE_KELVIN, type EnergyUnit, KELVIN_PER_UNIT } from './units.ts';

/** The value of each index of the sums that enclose a piece of a formula. */
type Indices = ReadonlyMap<string, number>;

const MAX_OPERATOR_POWER = 2 * MAX_SPIN;
const MAX_STEVENS_RANK = 12;
const OPERATORS = [...SPIN_OPERATORS, ...QUBIT_OPERATORS];

/** These have a meaning of their own in every formula, so no parameter may take their names. */
export const RESERVED_NAMES = ['pi', 'sites'];

export class Expander {
  readonly arithmetic = new Arithmetic();
  /** Remarks on what was assumed. */
  readonly notices = new Set<string>();
  /** Frames and g factors are formulas themselves, so they are filled in before the Hamiltonian is read. */
  magnet: {
    frames: readonly EulerAngles[];
    moments: readonly Polynomial[][];
    unit: EnergyUnit | null;
  } = {
    frames: [],
    moments: [],
    unit: null,
  };
  private readonly geometry: Geometry;
  private names: ReadonlySet<string> = new Set();

  constructor(geometry: Geometry) {
    this.geometry = geometry;
  }

  /** A formula that may hold operators, and these names. */
  polynomial(formula: string, names: ReadonlySet<string>): Polynomial {
    this.names = names;
    return this.expand(parseFormula(formula), new Map());
  }

  /** A formula for an ordinary number. */
  scalar(formula: string, names: ReadonlySet<string>): Polynomial {
    this.names = names;
    return this.ordinary(parseFormula(formula), new Map(), 'this formula gives a number, so it');
  }

  private expand(syntax: Syntax, indices: Indices): Polynomial {
    this.at(syntax).spend(1);
    const found = this.meaningOf(syntax, indices);
    this.at(syntax).spend(found.length / 8, found.length);
    if (found.some(({ weight }) => !Number.isFinite(weight)))
      throw new FormulaError(
        syntax.start,
        'this has no finite value; look for a division by zero, or a root or logarithm of a negative number',
      );
    return found;
  }

  private meaningOf(syntax: Syntax, indices: Indices): Polynomial {
    switch (syntax.kind) {
      case 'number':
        return numberOf(syntax.value);
      case 'name':
        return this.named(syntax, indices);
      case 'call':
        return this.call(syntax, indices);
      case 'operator':
        return this.operator(syntax, indices);
      case 'dot': {
        const sites = syntax.sites.map((site) => this.site(site, indices));
        return ['Sx', 'Sy', 'Sz'].map((name) => ({
          weight: 1,
          coefficient: null,
          operators: sites.map((site) => ({ site, name })),
          origin: syntax,
        }));
      }
      case 'add':
        return syntax.parts.flatMap(({ isNegative, value }) =>
          isNegative ? scaled(-1, this.expand(value, indices)) : this.expand(value, indices),
        );
      case 'multiply':
        return syntax.parts
          .map(({ isDivisor, value }) =>
            isDivisor
              ? this.arithmetic.apply('^', [
                  this.ordinary(value, indices, 'a divisor'),
                  numberOf(-1),
                ])
              : this.expand(value, indices),
          )
          .reduce((left, right) => this.at(syntax).multiply(left, right));
      case 'power':
        return this.power(syntax, indices);
      case 'sum':
        return this.sum(syntax, indices);
    }
  }

  private named({ name, start }: Syntax & { kind: 'name' }, indices: Indices): Polynomial {
    const value = indices.get(name);
    if (value !== undefined) return numberOf(value);
    if (this.names.has(name)) return this.arithmetic.name(name);
    if (name === 'pi') return numberOf(Math.PI);
    if (name === 'sites') return numberOf(this.geometry.spins.length);
    if (OPERATORS.includes(name) || name === 'S')
      throw new FormulaError(start, `${name} needs a site, as in ${name}0 or ${name}[i]`);
    const likely = likelyName(name, [...this.names, ...indices.keys()]);
    const operator = /^(s[xyzpm]?|[xyz])_?(\d+)$/i.exec(name);
    const meant =
      likely ??
      (operator && operator[1][0].toUpperCase() + operator[1].slice(1).toLowerCase() + operator[2]);
    const fix = /^[ijk]$/.test(name)
      ? `put the term inside sum(${name}, …)`
      : `${meant ? `did you mean ${meant}? If not, ` : ''}give it a value under [parameters]`;
    throw new FormulaError(start, `${quote(name)} is not defined; ${fix}`);
  }

  private call(syntax: Syntax & { kind: 'call' }, indices: Indices): Polynomial {
    const { name, args, start } = syntax;
    const needs = (count: number): void => {
      if (args.length !== count)
        throw new FormulaError(start, `${name} takes ${counted(count, 'argument')}`);
    };
    if (name === 'r') {
      needs(2);
      return numberOf(Math.hypot(...this.separation(syntax, indices)));
    }
    if (name === 'dipole') {
      needs(2);
      return this.dipole(syntax, indices);
    }
    if (name === 'O')
      throw new FormulaError(start, 'a Stevens operator needs a site, as in O(2,0)[0]');
    if (!FUNCTION_NAMES.includes(name)) {
      const fix =
        OPERATORS.includes(name) || name === 'S'
          ? `write its site in square brackets, as in ${name}[i]`
          : this.names.has(name)
            ? `write ${name}*(…) for a product`
            : choiceHint(name, [...FUNCTION_NAMES, 'sum', 'r', 'dipole']);
      throw new FormulaError(start, `${quote(name)} is not a function; ${fix}`);
    }
    needs(argumentCount(name as FunctionName));
    const values = args.map((arg) => this.ordinary(arg, indices, `the argument of ${name}`));
    return this.at(syntax).apply(name as FunctionName, values);
  }

  /** The vector from the first of a function's two sites to the second. */
  private separation({ name, args, start }: Syntax & { kind: 'call' }, indices: Indices): number[] {
    const { positions } = this.geometry;
    if (!positions)
      throw new FormulaError(
        start,
        `${name}(i,j) needs the key positions, with one [x, y, z] for each site`,
      );
    const [from, to] = args.map((arg) => positions[this.site(arg, indices)]);
    return to.map((coordinate, axis) => coordinate - from[axis]);
  }

  /** (μ₀/4π) (m₁·m₂ − 3 (m₁·r̂)(m₂·r̂)) / r³ */
  private dipole(syntax: Syntax & { kind: 'call' }, indices: Indices): Polynomial {
    const { moments, unit } = this.magnet;
    const separation = this.separation(syntax, indices);
    const distance = Math.hypot(...separation);
    const [first, second] = syntax.args.map((arg) => moments[this.site(arg, indices)]);
    if (!unit || !first || distance === 0)
      throw new FormulaError(
        syntax.start,
        distance === 0
          ? 'dipole needs two sites at different positions'
          : 'dipole is an energy, so it belongs in the Hamiltonian of a model that has a unit',
      );
    const strength = DIPOLE_KELVIN / KELVIN_PER_UNIT[unit] / distance ** 3;
    return separation.flatMap((u, a) =>
      separation.flatMap((v, b) =>
        scaled(
          strength * (+(a === b) - (3 * u * v) / distance ** 2),
          this.at(syntax).multiply(first[a], second[b]),
        ),
      ),
    );
  }

  private stevens(syntax: Syntax & { kind: 'operator' }, indices: Indices): Polynomial {
    const [rank, component] = syntax.args.map((arg) =>
      this.whole(arg, indices, 'the k or q of O(k,q)'),
    );
    if (
      syntax.args.length !== 2 ||
      rank % 2 !== 0 ||
      rank < 2 ||
      rank > MAX_STEVENS_RANK ||
      Math.abs(component) > rank
    )
      throw new FormulaError(
        syntax.start,
        `O(k,q) needs an even k from 2 to ${MAX_STEVENS_RANK}, and a q from -k to k`,
      );
    const site = this.site(syntax.site, indices);
    const spin = this.geometry.spins[site];
    if (rank > 2 * spin) {
      this.notices.add(`Stevens operators with k = ${rank} are zero for a spin of ${spin}.`);
      return numberOf(0);
    }
    const size = SiteAlgebra.of(spin).stevensScale({ rank, component });
    return turned({ rank, component }, this.magnet.frames[site], this.at(syntax))
      .flatMap((weight, place) =>
        this.arithmetic.multiply(weight, [
          {
            weight: size,
            coefficient: null,
            operators: [{ site, name: tensorName({ rank, component: place - rank }) }],
            origin: syntax,
          },
        ]),
      )
      .filter(({ weight }) => weight !== 0);
  }

  private operator(syntax: Syntax & { kind: 'operator' }, indices: Indices): Polynomial {
    const { name, start } = syntax;
    if (name === 'O') return this.stevens(syntax, indices);
    if (name === 'S')
      throw new FormulaError(
        start,
        'S is a vector; write a component such as Sz0, or a product such as S0.S1',
      );
    if (!OPERATORS.includes(name) || syntax.args.length > 0)
      throw new FormulaError(
        start,
        `${quote(name)} is not an operator; ${choiceHint(name, OPERATORS)}`,
      );
    const site = this.site(syntax.site, indices);
    const spin = this.geometry.spins[site];
    if (QUBIT_OPERATORS.includes(name) && spin !== 0.5)
      throw new FormulaError(
        start,
        `${name} is for a spin of 1/2, and site ${site} has spin ${spin}; use Sx, Sy and Sz`,
      );
    return [{ weight: 1, coefficient: null, operators: [{ site, name }], origin: syntax }];
  }

  private power(syntax: Syntax & { kind: 'power' }, indices: Indices): Polynomial {
    const base = this.expand(syntax.base, indices);
    if (!hasOperators(base)) {
      const exponent = this.ordinary(syntax.exponent, indices, 'an exponent');
      return this.at(syntax).apply('^', [base, exponent]);
    }
    const exponent = this.whole(syntax.exponent, indices, 'the power of an operator');
    if (exponent < 0 || exponent > MAX_OPERATOR_POWER)
      throw new FormulaError(
        syntax.exponent.start,
        `the power of an operator must lie between 0 and ${MAX_OPERATOR_POWER}`,
      );
    return firstSites(exponent).reduce(
      (product) => this.at(syntax).multiply(product, base),
      numberOf(1),
    );
  }

  private sum(syntax: Syntax & { kind: 'sum' }, outer: Indices): Polynomial {
    const { range, body, start } = syntax;
    const taken = range.indices.find(
      (name, k) => this.names.has(name) || outer.has(name) || range.indices.indexOf(name) < k,
    );
    if (taken)
      throw new FormulaError(
        start,
        `the name ${taken} is already in use; give this sum another index`,
      );
    const indices = new Map(outer);
    const products: Product[] = [];
    for (const values of this.valuesOf(syntax, outer)) {
      range.indices.forEach((name, k) => indices.set(name, values[k]));
      for (const product of this.expand(body, indices)) products.push(product);
      this.at(syntax).spend(0, products.length);
    }
    return products.length > 0 ? products : numberOf(0);
  }

  private *valuesOf(
    { range, start }: Syntax & { kind: 'sum' },
    indices: Indices,
  ): Generator<readonly number[]> {
    const { spins, bonds } = this.geometry;
    if (range.over === 'numbers') {
      const [from, to] = [range.from, range.to].map((end) =>
        this.whole(end, indices, 'the end of a range'),
      );
      // An inner range may be empty for some values of an outer index, but an outer one is a mistake.
      if (to < from && indices.size === 0)
        throw new FormulaError(start, `the range ${from}..${to} is empty`);
      for (let value = from; value <= to; value++) yield [value];
    } else if (range.over === 'bonds') {
      if (!bonds)
        throw new FormulaError(
          start,
          'a sum over bonds needs the key lattice, as in lattice = "chain", or a list of bonds',
        );
      yield* bonds;
    } else
      for (let i = 0; i < spins.length; i++)
        if (range.over === 'sites') yield [i];
        else for (let j = i + 1; j < spins.length; j++) yield [i, j];
  }

  /** Site numbers wrap round, so that S[i+1] closes a ring. */
  private site(syntax: Syntax, indices: Indices): number {
    const count = this.geometry.spins.length;
    const written = this.whole(syntax, indices, "a site's number");
    const site = ((written % count) + count) % count;
    if (site !== written && count === 1)
      throw new FormulaError(
        syntax.start,
        `there is no site ${written}, because the model has one site, numbered 0; set sites, or list the spins`,
      );
    if (site !== written && syntax.kind === 'number')
      this.notices.add(
        `Sites are numbered from 0 to ${count - 1} and wrap round, so site ${written} is taken as site ${site}.`,
      );
    return site;
  }

  private whole(syntax: Syntax, indices: Indices, role: string): number {
    const value = plainValue(this.expand(syntax, indices));
    if (value !== undefined && Number.isSafeInteger(value)) return value;
    throw new FormulaError(
      syntax.start,
      `${role} must be a whole number that depends on no parameter`,
    );
  }

  private ordinary(syntax: Syntax, indices: Indices, role: string): Polynomial {
    const found = this.expand(syntax, indices);
    if (hasOperators(found))
      throw new FormulaError(syntax.start, `${role} cannot hold an operator`);
    return found;
  }

  private at(place: Span): Arithmetic {
    this.arithmetic.place = place;
    return this.arithmetic;
  }
}
