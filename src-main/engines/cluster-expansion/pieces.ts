import { InteractionGraph } from '../../../src-shared/physics/interaction-graph.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { makePlan } from '../kernel/plan.ts';
import type { Plan } from '../kernel/plan.ts';
import type { Region } from './regions.ts';

/** A region, ready for the kernel. */
export interface Piece {
  plan: Plan;
  /** The system's strings that lie inside, in the plan's order: the exponent's, then the observed. */
  strings: Int32Array;
  weight: number;
  /** How many parts the region falls into, under the exponent's strings inside it. */
  components: number;
}

/** Two bits a site, for up to 14 sites. A string that leaves the region is −1, and stays so. */
const LETTER_CODES = { X: 1, Y: 2, Z: 3 };
const OBSERVED_CODE = 1 << 28;

/** Cuts a system into pieces. Those with the same strings, site for site, share one plan. */
export function cutPieces(system: PauliSystem, regions: readonly Region[]): Piece[] {
  const startingAt = Array.from({ length: system.qubits }, (): number[] => []);
  system.strings.forEach((factors, s) => startingAt[factors[0].qubit].push(s));
  const place = new Int32Array(system.qubits).fill(-1);
  const shapes = new Map<string, Pick<Piece, 'plan' | 'components'>>();

  return regions.map(({ sites, weight }) => {
    sites.forEach((site, k) => (place[site] = k));
    const inside: { s: number; code: number }[] = [];
    for (const site of sites) {
      for (const s of startingAt[site]) {
        let code = s < system.exponentStrings ? 0 : OBSERVED_CODE;
        for (const { letter, qubit } of system.strings[s]) {
          code = place[qubit] < 0 ? -1 : code | (LETTER_CODES[letter] << (2 * place[qubit]));
        }
        if (code > 0) inside.push({ s, code });
      }
    }
    inside.sort((a, b) => a.code - b.code);
    const key = `${sites.length}:${inside.map(({ code }) => code).join()}`;
    let shape = shapes.get(key);
    if (!shape) {
      const strings = inside.map(({ s }) =>
        system.strings[s].map((f) => ({ ...f, qubit: place[f.qubit] })),
      );
      const exponentStrings = inside.filter(({ code }) => code < OBSERVED_CODE).length;
      shape = {
        plan: makePlan({ qubits: sites.length, strings, exponentStrings }),
        components: InteractionGraph.of(
          sites.length,
          strings.slice(0, exponentStrings),
        ).components().length,
      };
      shapes.set(key, shape);
    }
    for (const site of sites) place[site] = -1;
    return { ...shape, strings: Int32Array.from(inside, ({ s }) => s), weight };
  });
}

export function pieceWeights({ strings, plan }: Piece, weights: Float64Array): Float64Array {
  const inside = new Float64Array(plan.exponentStrings);
  for (let k = 0; k < inside.length; k++) inside[k] = weights[strings[k]];
  return inside;
}
