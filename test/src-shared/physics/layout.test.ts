import { expect, it } from 'vitest';
import { latticeBonds } from '../../../src-shared/physics/lattice.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { shuffled } from '../../support/models.ts';

const layoutOf = (qubits, supports) =>
  new Layout(
    qubits,
    supports.map((sites) =>
      sites.toSorted((a, b) => a - b).map((qubit) => ({ letter: 'Z', qubit })),
    ),
  );
const round = (length, ...steps) =>
  steps.flatMap((step) => Array.from({ length }, (_, site) => [site, (site + step) % length]));
const along = (length, ...steps) => round(length, ...steps).filter(([a, b]) => a < b);

it.each([
  ['a chain', 30, along(30, 1), false, 2],
  ['a ring', 30, round(30, 1), true, 2],
  ['an odd ring', 17, round(17, 1), true, 2],
  ['a chain with second neighbours', 30, along(30, 1, 2), false, 3],
  ['a ring with second neighbours', 31, round(31, 1, 2), true, 3],
  ['a chain of three-site strings', 30, along(30, 2).map(([a, b]) => [a, a + 1, b]), false, 3],
  ['a ladder', 24, latticeBonds({ shape: 'ladder' }, 24), false, 3],
  ['a closed ladder', 40, [...round(40, 2), ...along(40, 1).filter(([a]) => a % 2 === 0)], true, 3],
  ['a strip three wide', 36, latticeBonds({ shape: 'grid', rows: 3 }, 36), false, 4],
  ['a strip four wide', 40, latticeBonds({ shape: 'grid', rows: 4 }, 40), false, 5],
])('finds %s however its qubits are numbered', (_, qubits, supports, ring, reach) => {
  for (let seed = 0; seed < 30; seed++) {
    const names = shuffled(qubits, seed);
    const { strands, order } = layoutOf(
      qubits,
      supports.map((sites) => sites.map((site) => names[site])),
    );
    expect(strands).toEqual([{ sites: expect.anything(), ring, reach }]);
    expect(new Set(order).size).toBe(qubits);
  }
});

it('lays each connected part out by itself', () => {
  const { strands } = layoutOf(10, [
    [0, 9],
    [9, 4],
    [1, 2],
    [2, 3],
    [3, 5],
    [5, 1],
  ]);
  expect(strands.map(({ sites, ring }) => [sites.length, ring])).toEqual([
    [3, false],
    [4, true],
    [1, false],
    [1, false],
    [1, false],
  ]);
});

it('keeps a numbering that is already the best', () => {
  expect(layoutOf(12, along(12, 1, 2)).order).toEqual([...Array(12).keys()]);
});
