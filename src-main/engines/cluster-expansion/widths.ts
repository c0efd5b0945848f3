import type { Layout } from '../../../src-shared/physics/layout.ts';
import { exact } from '../exact/spec.ts';
import { coversWhole } from './regions.ts';

const MAX_WIDTH = 12;
/** For one evaluation: a site's share, and the whole. */
const AFFORDABLE_SECONDS = { perSite: 0.5, whole: 400 };

/**
 * The window widths to try, in order. Each is wider than the last by enough to hold one more of the
 * longest strings: by less, two widths could agree and both be wrong. Short strands end whole.
 */
export function windowWidths({ strands, reach }: Layout): number[] {
  const widths: number[] = [];
  const isWhole = (width: number): boolean => strands.every((strand) => coversWhole(strand, width));
  for (let width = Math.max(4, reach); width <= MAX_WIDTH; width += Math.max(1, reach - 1)) {
    widths.push(width);
    if (isWhole(width)) return widths;
  }
  return isWhole(exact.maxQubits) ? [...widths, exact.maxQubits] : widths;
}

export function isAffordable(evaluationCost: number, qubits: number): boolean {
  return evaluationCost <= Math.min(AFFORDABLE_SECONDS.perSite * qubits, AFFORDABLE_SECONDS.whole);
}
