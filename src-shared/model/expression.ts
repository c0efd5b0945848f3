// Ordinary numbers that depend on a model's parameters, and their exact derivatives.
import { gaussLegendre } from '../algebra/quadrature.ts';
import { addScaled, scale, sum, type Vector } from '../algebra/vector.ts';
import { GAS_CONSTANT } from './units.ts';

/** A value, with its derivative by each free parameter. `slopes` is null where all of those are zero. */
export interface Dual {
  value: number;
  slopes: Vector | null;
}

/** Each function returns its value, and then its derivative by each argument. */
const FUNCTIONS = {
  sqrt: (x: number) => [Math.sqrt(x), 0.5 / Math.sqrt(x)],
  exp: (x: number) => [Math.exp(x), Math.exp(x)],
  log: (x: number) => [Math.log(x), 1 / x],
  sin: (x: number) => [Math.sin(x), Math.cos(x)],
  cos: (x: number) => [Math.cos(x), -Math.sin(x)],
  tanh: (x: number) => [Math.tanh(x), Math.cosh(x) ** -2],
  abs: (x: number) => [Math.abs(x), x < 0 ? -1 : 1],
  debye,
  '*': (x: number, y: number) => [x * y, y, x],
  '^': (x: number, y: number) => [
    x ** y,
    y === 0 ? 0 : y * x ** (y - 1),
    x === 0 ? 0 : x ** y * Math.log(x),
  ],
} satisfies Record<string, (...args: number[]) => number[]>;

let debyeNodes: ReturnType<typeof gaussLegendre> | undefined;

/** The heat capacity of a mole of atoms, 9R u⁻³ ∫₀ᵘ x⁴eˣ/(eˣ − 1)² dx with u = θ/T, in J/(mol K). */
function debye(temperature: number, theta: number): number[] {
  const u = theta / temperature;
  const integrand = (x: number): number => ((x * x) / (2 * Math.sinh(x / 2))) ** 2;
  // Past 50 the integrand adds less than the rounding.
  const half = Math.min(u, 50) / 2;
  debyeNodes ??= gaussLegendre(48);
  const integral =
    half * sum(debyeNodes.map(({ node, weight }) => weight * integrand(half * (1 + node))));
  const value = u > 0 ? (9 * GAS_CONSTANT * integral) / u ** 3 : NaN;
  const byLogU = (9 * GAS_CONSTANT * integrand(u)) / u ** 2 - 3 * value;
  return [value, -byLogU / temperature, byLogU / theta];
}

export type FunctionName = keyof typeof FUNCTIONS;

/** The functions that a formula may call by name. */
export const FUNCTION_NAMES = Object.keys(FUNCTIONS).filter((name) => /^\w/.test(name));

export function argumentCount(name: FunctionName): number {
  return FUNCTIONS[name].length;
}

export function applyFunction(name: FunctionName, args: readonly number[]): number[] {
  return (FUNCTIONS[name] as (...args: number[]) => number[])(...args);
}

type Form =
  | { kind: 'name'; name: string }
  /** The sum of each weight times its part, plus a constant. */
  | { kind: 'linear'; constant: number; weights: number[]; args: Expression[] }
  | { kind: 'call'; name: FunctionName; args: Expression[] };

/** Expressions from one `Expressions` are the same object exactly when they are written alike. */
export type Expression = Form & { id: number };

export class Expressions {
  private readonly known = new Map<string, Expression>();

  of(form: Form): Expression {
    const head = form.kind === 'linear' ? `${form.constant};${form.weights.join()}` : form.name;
    const key = form.kind === 'name' ? head : `${head}(${form.args.map(({ id }) => id).join()})`;
    let found = this.known.get(key);
    if (!found) this.known.set(key, (found = { ...form, id: this.known.size }));
    return found;
  }

  constant(value: number): Expression {
    return this.of({ kind: 'linear', constant: value, weights: [], args: [] });
  }
}

export function constant(value: number): Dual {
  return { value, slopes: null };
}

/** The chain rule: a value that changes with each of `args` at the given rate. */
export function chain(value: number, args: readonly Dual[], rates: ArrayLike<number>): Dual {
  let slopes: Vector | null = null;
  for (const [k, arg] of args.entries())
    if (arg.slopes)
      slopes = slopes ? addScaled(slopes, rates[k], arg.slopes) : scale(rates[k], arg.slopes);
  return { value, slopes };
}

export function times(a: Dual, b: Dual): Dual {
  return chain(a.value * b.value, [a, b], [b.value, a.value]);
}

export function power(base: Dual, exponent: number): Dual {
  return chain(base.value ** exponent, [base], [exponent * base.value ** (exponent - 1)]);
}

/** Makes a function of expressions from a rule for one step, visiting each shared part only once. */
function folded<T>(step: (expression: Expression, args: T[]) => T): (expression: Expression) => T {
  const known = new Map<Expression, T>();
  const visit = (expression: Expression): T => {
    if (!known.has(expression))
      known.set(
        expression,
        step(expression, expression.kind === 'name' ? [] : expression.args.map(visit)),
      );
    return known.get(expression) as T;
  };
  return visit;
}

/** Evaluates expressions in which each name has the value that `lookUp` gives it. */
export function evaluator(lookUp: (name: string) => Dual): (expression: Expression) => Dual {
  return folded<Dual>((expression, args) => {
    if (expression.kind === 'name') return lookUp(expression.name);
    if (expression.kind === 'linear') {
      const { weights } = expression;
      const total = args.reduce(
        (sum, { value }, k) => sum + weights[k] * value,
        expression.constant,
      );
      return chain(total, args, weights);
    }
    const [value, ...rates] = applyFunction(
      expression.name,
      args.map((arg) => arg.value),
    );
    return chain(value, args, rates);
  });
}

/** Gives 0 for an expression that is constant, 1 for one that is linear, and more for any other. */
export function degreeFinder(
  degreeOfName: (name: string) => number,
): (expression: Expression) => number {
  return folded<number>((expression, degrees) => {
    if (expression.kind === 'name') return degreeOfName(expression.name);
    const highest = degrees.reduce((a, b) => Math.max(a, b), 0);
    if (expression.kind === 'linear' || highest === 0) return highest;
    return expression.name === '*' ? degrees[0] + degrees[1] : Infinity;
  });
}

export function namesIn(expressions: Iterable<Expression>): Set<string> {
  const names = new Set<string>();
  const visit = folded((expression) => expression.kind === 'name' && names.add(expression.name));
  for (const expression of expressions) visit(expression);
  return names;
}
