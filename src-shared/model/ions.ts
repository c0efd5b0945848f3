// The ground states of free ions, by Hund's rules.

export interface Ion {
  name: string;
  /** J for a lanthanide. For a transition metal it is the high-spin S, since its orbital moment is usually quenched. */
  spin: number;
  /** Landé's g for a lanthanide, and 2 for a transition metal. */
  g: number;
  isLanthanide: boolean;
  /** Set from d⁴ to d⁸, where a strong ligand field gives a lower spin than Hund's rules do. */
  canBeLowSpin: boolean;
}

/** The ions with one electron in the shell, then those with two, and so on. */
const D_SHELL = [
  'Ti3+ V4+',
  'V3+',
  'Cr3+ V2+ Mn4+',
  'Mn3+ Cr2+',
  'Mn2+ Fe3+',
  'Fe2+',
  'Co2+',
  'Ni2+',
  'Cu2+',
];
const F_SHELL = [
  'Ce3+',
  'Pr3+',
  'Nd3+',
  'Pm3+',
  'Sm3+',
  '',
  'Gd3+ Eu2+ Tb4+',
  'Tb3+',
  'Dy3+',
  'Ho3+',
  'Er3+',
  'Tm3+',
  'Yb3+',
];

function ionsOf(shell: readonly string[], orbitals: number): Ion[] {
  return shell.flatMap((names, k) => {
    const unpaired = Math.min(k + 1, 2 * orbitals - k - 1);
    const [S, L] = [unpaired / 2, (unpaired * (orbitals - unpaired)) / 2];
    const isLanthanide = orbitals === 7;
    const J = !isLanthanide ? S : k + 1 < orbitals ? L - S : L + S;
    const g = isLanthanide ? 1.5 + (S * (S + 1) - L * (L + 1)) / (2 * J * (J + 1)) : 2;
    const canBeLowSpin = !isLanthanide && k + 1 >= 4 && k + 1 <= 8;
    return (names.match(/\S+/g) ?? []).map((name) => ({
      name,
      spin: J,
      g,
      isLanthanide,
      canBeLowSpin,
    }));
  });
}

export const IONS: readonly Ion[] = [...ionsOf(D_SHELL, 5), ...ionsOf(F_SHELL, 7)];

/** The name may also be written as in Dy(III) or Dy³⁺. */
export function ionNamed(text: string): Ion | undefined {
  const name = text
    .normalize('NFKC')
    .replace(/\s/g, '')
    .replace(
      /\((II|III|IV)\)$/,
      (_, roman: string) => `${['II', 'III', 'IV'].indexOf(roman) + 2}+`,
    );
  return IONS.find((ion) => ion.name.toLowerCase() === name.toLowerCase());
}

/** Such as 1 or 5/2. */
export function spinText(spin: number): string {
  return Number.isInteger(spin) ? `${spin}` : `${2 * spin}/2`;
}
