// The units in which magnetic and thermal data are written.
import type { UnitRole } from '../../../src-shared/contract/curves.ts';
import {
  CHI_PER_BOHR_PER_TESLA,
  GAS_CONSTANT,
  KELVIN_PER_UNIT,
  MOLAR_BOHR_EMU,
  OERSTED_PER_TESLA,
} from '../../../src-shared/model/units.ts';

export interface Unit {
  /** The usual spelling. */
  name: string;
  /** Turns a value into the role's default unit, for the amount of matter that `per` names. */
  factor: number;
  per: 'mole' | 'gram' | 'sample';
}

const EMU = 1 / MOLAR_BOHR_EMU;
const SI = 1 / (4 * Math.PI);

/** For each role, the first unit is its default. After a semicolon come other ways to write the same unit. */
const MOMENT_UNITS = {
  'muB; muB/f.u.; muB/mol': 1,
  'emu/mol; cm3 G/mol; emu G/mol; erg/G/mol': EMU,
  'emu/g; A m2/kg; J/T/kg': EMU,
  emu: EMU,
  'memu; µA m2': 1e-3 * EMU,
  µemu: 1e-6 * EMU,
  'A m2; J/T': 1e3 * EMU,
  'A m2/mol; J/T/mol': 1e3 * EMU,
};
const SUSCEPTIBILITY_UNITS = {
  'cm3/mol; emu/mol; emu/mol/G': 1,
  'cm3/mol SI': SI,
  'm3/mol; m3/mol SI': 1e6 * SI,
  'emu/mol/T': 1 / OERSTED_PER_TESLA,
  'muB/T; muB/T/f.u.': CHI_PER_BOHR_PER_TESLA,
  'cm3/g; emu/g; emu/g/G': 1,
  'm3/kg; m3/kg SI': 1e3 * SI,
  'emu/G': 1,
};
const UNITS: Record<UnitRole, Record<string, number>> = {
  T: { K: 1, mK: 1e-3 },
  B: {
    T: 1,
    mT: 1e-3,
    'Oe; G': 1e-4,
    'kOe; kG': 0.1,
    'A/m': 4e-7 * Math.PI,
    'kA/m': 4e-4 * Math.PI,
  },
  M: MOMENT_UNITS,
  moment: { emu: EMU, ...(MOMENT_UNITS as Record<string, number>) },
  chi: SUSCEPTIBILITY_UNITS,
  chiT: Object.fromEntries(
    Object.entries(SUSCEPTIBILITY_UNITS).map(([names, factor]) => [
      `${names.replace(/(^|; )(\w+)/g, '$1$2 K')}; ${names}`,
      factor,
    ]),
  ),
  mu_eff: { 'muB; muB/f.u.': 1 },
  C: {
    'J/mol/K': 1,
    'mJ/mol/K': 1e-3,
    'µJ/mol/K': 1e-6,
    'R; kB; kB/f.u.': GAS_CONSTANT,
    'J/g/K; mJ/mg/K': 1,
    'mJ/g/K; J/kg/K; µJ/mg/K': 1e-3,
    'µJ/g/K': 1e-6,
    'J/K': 1,
    'mJ/K': 1e-3,
    'µJ/K': 1e-6,
  },
  E: KELVIN_PER_UNIT,
};

/** Applied in order to a unit in plain letters, so that each symbol has one spelling. */
const SPELLINGS: [RegExp, string][] = [
  [/(?:n_?a? ?)?(?:(?:mu|u) ?_?b\b|beta)|bohr magnetons?|\bb\.? ?m\b\.?/g, ' muB '],
  [/\bf\.? ?u\b\.?|formula units?|\bion\b/g, ' fu '],
  [/kelvin/g, 'k'],
  [/tesla/g, 't'],
  [/oersted|gauss|oe/g, 'g'],
  [/mole/g, 'mol'],
  [/\bmu ?(?=j|emu|a\b)/g, 'u'],
  [/(?:n_?a? ?)?k_?b/g, 'kb'],
  [/cgs|per\b/g, ' '],
];

/** Greek letters, superscripts, and the mark-up of LaTeX and Origin, as plain ASCII. */
export function plainLetters(text: string): string {
  return text
    .slice(0, 200)
    .replace(/\\g\((\w+)\)/g, (_, letters: string) => letters.replace('c', 'χ').replace('m', 'μ'))
    .replace(/\\[-+iba]+\(([^)]*)\)/g, '$1')
    .replace(/\\(?:math\w+|text\w*|rm)\b|[\\${}]/g, '')
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/−/g, '-')
    .replace(/[χᵡ𝜒]/gu, 'chi')
    .replace(/μ/g, 'mu')
    .replace(/β/g, 'beta');
}

/**
 * People order and punctuate a unit in many ways, as in "emu K/mol Oe" and "emu·K·mol⁻¹·Oe⁻¹". The role tells
 * what stands below the line, so a unit is known by its first symbol and by the set of the others.
 */
function signatureOf(text: string, role: UnitRole): string {
  // A gram and a gauss differ only in case, so the gram is marked before case is dropped.
  const marked = plainLetters(text).replace(
    /(?<![A-Za-z])([km]?)g(?![A-Za-z])/g,
    role === 'B' ? '$&' : '$1gram',
  );
  const plain = SPELLINGS.reduce((so, [from, to]) => so.replace(from, to), marked.toLowerCase())
    .replace(/\^?[-]1(?!\d)|\^/g, (mark) => (mark === '^' ? '' : ' '))
    .replace(/(?<=[a-z])(?=mol)|(?<=cm3|emu|mol)(?=[a-z])/g, ' ');
  const symbols = plain.match(/[a-zB]+(?:-?\d+)?|\d+|[%°]/g) ?? [];
  const [first] = symbols.filter((symbol) => role !== 'chiT' || symbol !== 'k');
  return `${first}: ${symbols.toSorted().join(' ')}`;
}

/** Null if the text is no unit of that role. It may start with a power of ten, as in "10^-3 emu/mol". */
export function unitOf(text: string, role: UnitRole): Unit | null {
  const [, power, rest] =
    /^\s*(?:[x×]? ?(?:10\^?|1e)([-+]?\d+) *[x×*·]?)?(.*)$/is.exec(plainLetters(text)) ?? [];
  const wanted = signatureOf(
    role === 'E' ? rest.replace(/^1\/cm$|wavenumbers?/i, 'cm-1') : rest,
    role,
  );
  for (const [spellings, factor] of Object.entries(UNITS[role])) {
    const names = spellings.split('; ');
    if (!names.some((name) => signatureOf(name, role) === wanted)) continue;
    const [name] = names;
    const isMolar = /mol|muB|^R$/.test(name) || ['T', 'B', 'E'].includes(role);
    return {
      name: power ? `1e${power} ${name}` : name,
      factor: factor * 10 ** Number(power ?? 0),
      per: isMolar ? 'mole' : /\/[km]?g\b/.test(name) ? 'gram' : 'sample',
    };
  }
  return null;
}

export function unitNames(role: UnitRole): string[] {
  return Object.keys(UNITS[role]).map((spellings) => spellings.split('; ')[0]);
}
