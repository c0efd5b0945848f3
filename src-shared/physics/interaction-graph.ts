import type { PauliString } from './pauli.ts';

/** Past this many factors, a string links each site to the next and not to all the others. */
const MAX_CLIQUE_SITES = 16;

/** Two qubits are neighbours if one Pauli string acts on both. */
export class InteractionGraph {
  readonly neighbours: readonly (readonly number[])[];

  constructor(neighbours: InteractionGraph['neighbours']) {
    this.neighbours = neighbours;
  }

  static of(qubits: number, strings: readonly PauliString[]): InteractionGraph {
    const sets = Array.from({ length: qubits }, () => new Set<number>());
    for (const factors of strings) {
      const linked = factors.length > MAX_CLIQUE_SITES ? 1 : factors.length;
      factors.forEach(({ qubit }, k) => {
        for (const other of factors.slice(k + 1, k + 1 + linked)) {
          sets[qubit].add(other.qubit);
          sets[other.qubit].add(qubit);
        }
      });
    }
    return new InteractionGraph(sets.map((set) => [...set].sort((a, b) => a - b)));
  }

  /**
   * The sites at each distance from `start`, in Cuthill and McKee's order: each site's neighbours
   * follow in turn, those of least degree first. Only the edges that `passes` are followed.
   */
  shells(start: number, passes: (from: number, to: number) => boolean = () => true): number[][] {
    const { neighbours } = this;
    const seen = new Set([start]);
    const degree = (site: number): number =>
      neighbours[site].filter((to) => passes(site, to)).length;
    const shells: number[][] = [];
    for (let shell = [start]; shell.length > 0;) {
      shells.push(shell);
      shell = shell.flatMap((from) => {
        const fresh = neighbours[from].filter((to) => !seen.has(to) && passes(from, to));
        for (const site of fresh) seen.add(site);
        return fresh.sort((a, b) => degree(a) - degree(b));
      });
    }
    return shells;
  }

  /** The graph without the edges that `cuts` names, in either direction. */
  without(cuts: (a: number, b: number) => boolean): InteractionGraph {
    return new InteractionGraph(
      this.neighbours.map((near, a) => near.filter((b) => !cuts(a, b) && !cuts(b, a))),
    );
  }

  /** The connected components, each ascending. */
  components(): number[][] {
    const seen = new Uint8Array(this.neighbours.length);
    return this.neighbours.flatMap((_, start) => {
      if (seen[start]) return [];
      const sites = this.shells(start).flat();
      for (const site of sites) seen[site] = 1;
      return [sites.sort((a, b) => a - b)];
    });
  }
}
