// A thermal state depends only on how its strings multiply. Strings that have many symmetries, as Kitaev's bonds do,
// multiply just as some strings on far fewer qubits, and those are then evaluated in their place.

import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Factor, Letter, PauliString } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { popCount, topBit } from '../../numerics/algebra/bits.ts';
import { traceCost } from './cost.ts';
import { makePlan, type Plan, type Strings } from './plan.ts';

/** The operator i^turns · X^x Z^z, where x and z are masks of qubits. */
interface Product {
  x: number;
  z: number;
  turns: number;
}

const IDENTITY: Product = { x: 0, z: 0, turns: 0 };
/** Smaller clusters cost too little for this to matter. */
const LEAST_QUBITS = 7;

const hermitian = (x: number, z: number): Product => ({ x, z, turns: popCount(x & z) });
const anticommute = (a: Product, b: Product): boolean =>
  popCount((a.x & b.z) ^ (a.z & b.x)) % 2 === 1;
const unsignedProduct = (a: Product, b: Product): Product => hermitian(a.x ^ b.x, a.z ^ b.z);

function multiplied(a: Product, b: Product): Product {
  return { x: a.x ^ b.x, z: a.z ^ b.z, turns: a.turns + b.turns + 2 * popCount(a.z & b.x) };
}

/** Whether `string` has the leading bit of `pivot`. */
function holdsLead(string: Product, pivot: Product): boolean {
  return (pivot.x ? string.x & topBit(pivot.x) : string.z & topBit(pivot.z)) !== 0;
}

/** The cheaper of the plan on the strings' own qubits and the plan on the fewest. It serves traces only. */
export function taperedPlan(given: Strings): Plan {
  const plain = makePlan(given);
  if (given.qubits < LEAST_QUBITS) return plain;
  const products = given.strings.map((factors) => {
    const maskWithout = (absent: Letter): number =>
      sum(factors.map(({ letter, qubit }) => (letter === absent ? 0 : 2 ** qubit)));
    return hermitian(maskWithout('Z'), maskWithout('X'));
  });
  const basis = symplecticBasis(products.slice(0, given.exponentStrings));
  const qubits = basis.pairs.length + basis.conserved.length;
  if (qubits >= given.qubits || qubits === 0) return plain;

  const images = products.map((string) => imageOf(string, basis));
  const plan = makePlan({ ...given, qubits, strings: images.map(({ factors }) => factors) });
  if (traceCost(plan) > traceCost(plain) / 2) return plain;
  return {
    ...plan,
    // Each qubit that was removed doubles the partition function.
    idleQubits: plan.qubits - given.qubits,
    signs: plan.signs.map((sign, s) => sign * images[s].sign),
    factors: plan.factors.map((factor, s) => factor * images[s].sign),
  };
}

/** Each pair acts as the X and Z of one new qubit, and each conserved string as the Z of a further one. */
interface Basis {
  pairs: [Product, Product][];
  conserved: Product[];
}

/** Gram–Schmidt, with anticommutation in place of the inner product. */
function symplecticBasis(strings: readonly Product[]): Basis {
  const basis: Basis = { pairs: [], conserved: [] };
  let rest = [...strings];
  for (let first = rest.pop(); first; first = rest.pop()) {
    const a = first;
    if (a.x === 0 && a.z === 0) continue;
    const b = rest.find((other) => anticommute(a, other));
    if (b) basis.pairs.push([a, b]);
    else basis.conserved.push(a);
    rest = rest.map((other) =>
      b
        ? unsignedProduct(
            unsignedProduct(other, anticommute(other, b) ? a : IDENTITY),
            anticommute(other, a) ? b : IDENTITY,
          )
        : unsignedProduct(other, holdsLead(other, a) ? a : IDENTITY),
    );
  }
  return basis;
}

/** A string that is no product of the basis has the value 0 in every state, and so gets the sign 0. */
function imageOf(
  string: Product,
  { pairs, conserved }: Basis,
): { factors: PauliString; sign: number } {
  let [product, image] = [IDENTITY, IDENTITY];
  const include = (member: Product, x: number, z: number): void => {
    product = multiplied(product, member);
    image = multiplied(image, { x, z, turns: 0 });
  };
  pairs.forEach(([a, b], qubit) => {
    if (anticommute(string, b)) include(a, 1 << qubit, 0);
    if (anticommute(string, a)) include(b, 0, 1 << qubit);
  });
  conserved.forEach((member, k) => {
    if (holdsLead(unsignedProduct(string, product), member))
      include(member, 0, 1 << (pairs.length + k));
  });
  if (product.x !== string.x || product.z !== string.z)
    return { factors: [{ letter: 'Z', qubit: 0 }], sign: 0 };
  const turns = image.turns - popCount(image.x & image.z) - product.turns + string.turns;
  const factors = firstSites(pairs.length + conserved.length).flatMap((qubit): Factor[] => {
    const [x, z] = [(image.x >> qubit) & 1, (image.z >> qubit) & 1];
    return x || z ? [{ letter: z ? (x ? 'Y' : 'Z') : 'X', qubit }] : [];
  });
  return { factors, sign: turns % 4 === 0 ? 1 : -1 };
}
