import { InteractionGraph } from './interaction-graph.ts';
import type { PauliString } from './pauli.ts';

/** One connected part of a model, with its sites in a row or round a circle. */
export interface Strand {
  sites: number[];
  ring: boolean;
  /** The most consecutive sites that one of its strings spans. */
  reach: number;
}

/** Past this degree no order keeps strings short, so none is sought. */
const MAX_DEGREE = 24;

/** The interaction graph laid along lines, in the order that keeps its strings shortest. */
export class Layout {
  readonly graph: InteractionGraph;
  readonly strands: Strand[];
  readonly reach: number;
  /** For each qubit, its strand, and its place along that. */
  readonly strandOf: Int32Array;
  readonly position: Int32Array;

  constructor(qubits: number, strings: readonly PauliString[]) {
    this.graph = InteractionGraph.of(qubits, strings);
    this.strandOf = new Int32Array(qubits);
    this.position = new Int32Array(qubits);
    const components = this.graph.components();
    components.forEach((sites, c) => sites.forEach((site) => (this.strandOf[site] = c)));
    const couplings = components.map((): PauliString[] => []);
    for (const factors of strings)
      if (factors.length > 1) couplings[this.strandOf[factors[0].qubit]].push(factors);
    this.strands = components.map((sites, c) => this.shortest(sites, couplings[c]));
    this.reach = this.strands.reduce((longest, { reach }) => Math.max(longest, reach), 1);
  }

  /** Every qubit, strand after strand. */
  get order(): number[] {
    return this.strands.flatMap(({ sites }) => sites);
  }

  /** How many consecutive sites hold a string that lies on one strand. */
  span(factors: PauliString): number {
    const { sites, ring } = this.strands[this.strandOf[factors[0].qubit]];
    return this.spanOn(factors, ring ? sites.length : Infinity);
  }

  private spanOn(factors: PauliString, circumference: number): number {
    const places = factors.map(({ qubit }) => this.position[qubit]).sort((a, b) => a - b);
    let span = places[places.length - 1] - places[0] + 1;
    for (let k = 1; k < places.length; k++)
      span = Math.min(span, circumference - (places[k] - places[k - 1] - 1));
    return span;
  }

  /** Of equally good orders the first wins, so a numbering that is already the best is kept. */
  private shortest(numbered: number[], couplings: readonly PauliString[]): Strand {
    const { graph, position } = this;
    const measured = (sites: number[], ring: boolean): Strand => {
      sites.forEach((site, k) => (position[site] = k));
      const circumference = ring ? sites.length : Infinity;
      const reach = couplings.reduce(
        (most, own) => Math.max(most, this.spanOn(own, circumference)),
        1,
      );
      return { sites, ring, reach };
    };
    const candidates = [measured(numbered, false), measured(numbered, true)];
    const sparse = numbered.every((site) => graph.neighbours[site].length <= MAX_DEGREE);
    const [open, closed] = candidates;
    const isCycle =
      closed.reach === 2 && numbered.every((site) => graph.neighbours[site].length === 2);
    if (sparse && open.reach > 2 && !isCycle) {
      const sweeps = sweepsOf(graph, numbered[0]);
      candidates.push(...sweeps.map((shells) => measured(shells.flat(), false)));
      const rings = (cut: InteractionGraph): Strand[] =>
        sweepsOf(cut, numbered[0])
          .map((shells) => shells.flat())
          .filter(({ length }) => length === numbered.length)
          .map((sites) => measured(sites, true));
      const cut = cutArm(graph, sweeps[0]);
      const found = cut ? rings(cut) : [];
      // That cut may be ragged; one of the two next to each other in the middle of an order is not.
      const middle = numbered.length >> 1;
      const again = found
        .slice(0, 1)
        .flatMap(({ sites }) =>
          [middle, middle + 1].flatMap((at) => rings(cutAt(graph, sites, at))),
        );
      candidates.push(...found, ...again);
    }
    const length = ({ reach, ring }: Strand): number => reach + (ring ? 0.5 : 0);
    const best = candidates.reduce((a, b) => (length(b) < length(a) ? b : a));
    best.sites.forEach((site, k) => (position[site] = k));
    return best;
  }
}

/** Breadth-first sweeps from the far ends of a component, and from the sites beside each end. */
function sweepsOf(graph: InteractionGraph, anySite: number): number[][][] {
  const endsFrom = (site: number): number[] =>
    graph
      .shells(site)
      .reverse()
      .slice(0, 2)
      .flat()
      .sort((a, b) => graph.neighbours[a].length - graph.neighbours[b].length)
      .slice(0, 3);
  const ends = endsFrom(anySite);
  return [...ends, ...endsFrom(ends[0])].map((site) => graph.shells(site));
}

/** A sweep goes round a ring both ways at once. Cuts one of its two arms, if it has two. */
function cutArm(graph: InteractionGraph, shells: readonly number[][]): InteractionGraph | null {
  const middle = Math.floor(shells.length / 2);
  if (middle < 2) return null;
  const [near, far] = [new Set(shells[middle - 1]), new Set(shells[middle])];
  const band = new Set([...near, ...far]);
  const arm = new Set(graph.shells(shells[middle][0], (_, to) => band.has(to)).flat());
  if ([...far].every((site) => arm.has(site))) return null;
  const crosses = (a: number, b: number): boolean => arm.has(a) && near.has(a) && far.has(b);
  return graph.without(crosses);
}

/** Cuts a ring, whose `sites` are in order, just before place `at`. */
function cutAt(graph: InteractionGraph, sites: readonly number[], at: number): InteractionGraph {
  const reach = sites.length >> 2;
  const [before, after] = [
    new Set(sites.slice(at - reach, at)),
    new Set(sites.slice(at, at + reach)),
  ];
  return graph.without((a, b) => before.has(a) && after.has(b));
}
