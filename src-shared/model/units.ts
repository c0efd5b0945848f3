// Physical constants, from CODATA 2018.

export const ENERGY_UNITS = ['K', 'cm-1', 'meV', 'GHz', 'MHz'] as const;
export type EnergyUnit = (typeof ENERGY_UNITS)[number];

/** One of each unit, divided by k_B. */
export const KELVIN_PER_UNIT: Record<EnergyUnit, number> = {
  K: 1,
  'cm-1': 1.438776877504,
  meV: 11.60451812155,
  GHz: 0.04799243073366,
  MHz: 4.799243073366e-5,
};

/** μ_B / k_B, in kelvin per tesla. */
export const BOHR_KELVIN_PER_TESLA = 0.67171381563;

/** N_A μ_B in emu/mol, which is the moment of one Bohr magneton on each formula unit. */
export const MOLAR_BOHR_EMU = 5584.93941;

export const OERSTED_PER_TESLA = 1e4;

/** R, in J/(mol K). */
export const GAS_CONSTANT = 8.314462618;

/** A slope of one Bohr magneton per tesla, as a molar susceptibility in cm³/mol (cgs). */
export const CHI_PER_BOHR_PER_TESLA = MOLAR_BOHR_EMU / OERSTED_PER_TESLA;

/** μ_eff² / χT = 3 k_B / (N_A μ_B²), which is 7.997 for χT in cm³ K/mol. */
export const MU_EFF_SQUARED_PER_CHI_T = 3 / (CHI_PER_BOHR_PER_TESLA * BOHR_KELVIN_PER_TESLA);

/** μ₀ μ_B² / (4π k_B) for two moments 1 Å apart, in kelvin. */
export const DIPOLE_KELVIN = 0.62294807;

/** With a raised exponent, as in cm⁻¹. */
export function unitText(unit: string | null | undefined): string {
  return unit?.replace('-1', '⁻¹') ?? '';
}
