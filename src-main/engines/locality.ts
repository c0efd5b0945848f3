// What engines for large systems share: bands of terms, and errors that belong to places.

import { makeShape, type Shape } from '../numerics/algebra/envelope.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import { Layout } from '../../src-shared/physics/layout.ts';
import { supportOf } from '../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';

/** One change can vanish by chance, so a site answers for those this many bonds from it too. */
const NEARBY = 2;

/** For each qubit, the largest of the changes in quantities that lie on it or near it. */
export function siteChanges(
  { graph: { neighbours } }: Layout,
  supports: readonly (readonly number[])[],
  changes: Vector,
): Vector {
  let onSite = new Float64Array(neighbours.length);
  supports.forEach((sites, j) => {
    for (const site of sites) onSite[site] = Math.max(onSite[site], Math.abs(changes[j]));
  });
  for (let step = 0; step < NEARBY; step++) {
    const before = onSite;
    onSite = before.map((own, site) =>
      Math.max(own, ...neighbours[site].map((other) => before[other])),
    );
  }
  return onSite;
}

/** Ordered by last site along the layout, so that only the terms that close a ring, or span it, have long rows. */
export function bandOf(system: PauliSystem, meeting: readonly (readonly number[])[]): Shape {
  const rank = new Int32Array(system.qubits);
  system.layout.order.forEach((site, k) => (rank[site] = k));
  const ends = system.terms.map((term) =>
    supportOf(term).reduce((last, site) => Math.max(last, rank[site]), 0),
  );
  const order = Int32Array.from(ends.keys()).sort((a, b) => ends[a] - ends[b] || a - b);
  const first = Int32Array.from(order.keys());
  const { position } = makeShape(order, first);
  for (const terms of meeting) {
    const rows = terms.map((term) => position[term]);
    const least = Math.min(...rows);
    for (const row of rows) first[row] = Math.min(first[row], least);
  }
  return makeShape(order, first);
}
