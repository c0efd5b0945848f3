import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { makePlan } from '../kernel/plan.ts';
import type { Plan } from '../kernel/plan.ts';
import type { Region } from './regions.ts';

/** A region, ready for the kernel. */
export interface Piece {
  plan: Plan;
  /** The system's strings that lie inside, in the plan's order. */
  strings: Int32Array;
  weight: number;
}

/** Two bits a site, for up to 14 sites. A string that leaves the region is −1, and stays so. */
const LETTER_CODES = { X: 1, Y: 2, Z: 3 };

/** Cuts a system into pieces. Those with the same strings, site for site, share one plan. */
export function cutPieces(system: PauliSystem, regions: readonly Region[]): Piece[] {
  const startingAt = Array.from({ length: system.qubits }, (): number[] => []);
  system.strings.forEach((factors, s) => startingAt[factors[0].qubit].push(s));
  const place = new Int32Array(system.qubits).fill(-1);
  const plans = new Map<string, Plan>();

  return regions.map(({ sites, weight }) => {
    sites.forEach((site, k) => (place[site] = k));
    const inside: { s: number; code: number }[] = [];
    for (const site of sites) {
      for (const s of startingAt[site]) {
        let code = 0;
        for (const { letter, qubit } of system.strings[s]) {
          code = place[qubit] < 0 ? -1 : code | (LETTER_CODES[letter] << (2 * place[qubit]));
        }
        if (code > 0) inside.push({ s, code });
      }
    }
    inside.sort((a, b) => a.code - b.code);
    const key = `${sites.length}:${inside.map(({ code }) => code).join()}`;
    const plan =
      plans.get(key) ??
      makePlan(
        inside.map(({ s }) => system.strings[s].map((f) => ({ ...f, qubit: place[f.qubit] }))),
        sites.length,
      );
    plans.set(key, plan);
    for (const site of sites) place[site] = -1;
    return { plan, strings: Int32Array.from(inside, ({ s }) => s), weight };
  });
}

export function pieceWeights({ strings }: Piece, weights: Float64Array): Float64Array {
  const own = new Float64Array(strings.length);
  for (let k = 0; k < own.length; k++) own[k] = weights[strings[k]];
  return own;
}
