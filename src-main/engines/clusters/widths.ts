import { lineOf } from '../../../src-shared/physics/engine-choice.ts';
import { ENGINE_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { coversWhole } from './regions.ts';

const WIDEST = 12;
/** Rough seconds for one evaluation: a site's share, and the whole. */
const AFFORDABLE = { perSite: 0.5, whole: 400 };

/**
 * The window widths to try, in order. Each is wider than the last by enough to hold one more of the
 * longest strings: by less, two widths could agree and both be wrong.
 */
export function windowWidths({ terms, fixed, qubits }: PauliSystem): number[] {
  const line = lineOf([...terms, fixed], qubits);
  const widths: number[] = [];
  for (let width = Math.max(4, line.reach); width <= WIDEST; width += Math.max(1, line.reach - 1)) {
    if (coversWhole(line, qubits, width))
      return qubits <= ENGINE_QUBITS.exact ? [...widths, qubits] : widths;
    widths.push(width);
  }
  return widths;
}

export function isAffordable(evaluationCost: number, qubits: number): boolean {
  return evaluationCost <= Math.min(AFFORDABLE.perSite * qubits, AFFORDABLE.whole);
}
