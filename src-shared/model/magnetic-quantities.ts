// The ways to write a magnet's response, and their units.

import {
  type CurveQuantity,
  MAGNETIC_QUANTITIES,
  type MagneticQuantity,
} from '../contract/curves.ts';
import { CHI_PER_BOHR_PER_TESLA, MU_EFF_SQUARED_PER_CHI_T } from './units.ts';

/** As a chart's axis or a table's header shows them. An energy's unit is the model's own. */
export const QUANTITY_LABELS: Record<CurveQuantity, { symbol: string; unit: string }> = {
  M: { symbol: 'M', unit: 'μ_{B}' },
  chi: { symbol: 'χ', unit: 'cm³/mol' },
  chiT: { symbol: 'χT', unit: 'cm³ K/mol' },
  mu_eff: { symbol: 'μ_{eff}', unit: 'μ_{B}' },
  C: { symbol: 'C', unit: 'J/(mol K)' },
  E: { symbol: 'E', unit: '' },
};

export function isMagnetic(quantity: string): quantity is MagneticQuantity {
  return MAGNETIC_QUANTITIES.some((magnetic) => magnetic === quantity);
}

/** One magnetic quantity from another, at a temperature in kelvin and a field in tesla. χ is M/B. */
export function converted(
  value: number,
  from: MagneticQuantity,
  to: MagneticQuantity,
  T: number,
  B: number,
): number {
  if (from === to) return value;
  const perChi = {
    M: B / CHI_PER_BOHR_PER_TESLA,
    chi: 1,
    chiT: T,
    mu_eff: MU_EFF_SQUARED_PER_CHI_T * T,
  };
  const found = ((from === 'mu_eff' ? value * value : value) / perChi[from]) * perChi[to];
  return to === 'mu_eff' ? Math.sqrt(found) : found;
}

/** A rough diamagnetic susceptibility, in cm³/mol for each g/mol. It is offered, and never applied unasked. */
export const ROUGH_DIAMAGNETISM = -0.5e-6;
