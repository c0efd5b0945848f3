// Commented model files to start from.

import type { SampleFacts } from '../contract/curves.ts';
import { counted } from '../display.ts';
import { InputError, quote } from '../input-error.ts';
import { geometryOf } from './geometry.ts';
import { ionNamed, spinText } from './ions.ts';
import { ModelError } from './model-error.ts';
import { type CrystalFieldTerm, crystalFieldTerms } from './point-groups.ts';
import { TomlValue } from './toml-table.ts';
import { ENERGY_UNITS, type EnergyUnit } from './units.ts';

export const TEMPLATES = [
  'ion',
  'dimer',
  'triangle',
  'ring',
  'alternating-chain',
  'lanthanide',
  'ising-chain',
] as const;
export type TemplateName = (typeof TEMPLATES)[number];

export interface TemplateOptions {
  /** A spin such as `3/2`, or an ion such as `Co2+`: one for all sites, or one for each. */
  spins?: readonly string[];
  sites?: number;
  pointGroup?: string;
  unit?: EnergyUnit;
  /** The files of data, as paths from the model file's folder. */
  files?: readonly string[];
  sample?: SampleFacts;
}

/** What differs between templates. Each text is whole lines of TOML. */
interface Body {
  title: string;
  system: string;
  hamiltonian: string;
  parameters: string;
}

const FITTED_G = 'g = {value = 2, min = 1, max = 4}';
const SIGN_OF_J = '# With this sign, a negative J is antiferromagnetic.';

/** The spins that each template has unless it is told otherwise. Only a ring or a chain can change their number. */
const DEFAULTS: Record<TemplateName, { spin: string; sites: number; least?: number }> = {
  ion: { spin: '3/2', sites: 1 },
  dimer: { spin: '1/2', sites: 2 },
  triangle: { spin: '1/2', sites: 3 },
  ring: { spin: '1/2', sites: 6, least: 3 },
  'alternating-chain': { spin: '1/2', sites: 12, least: 4 },
  lanthanide: { spin: 'Dy3+', sites: 1 },
  'ising-chain': { spin: '1/2', sites: 6, least: 2 },
};

const BODIES: Record<
  Exclude<TemplateName, 'ising-chain'>,
  (spins: readonly number[], options: TemplateOptions) => Body
> = {
  ion: ([spin]) => ({
    title:
      spin < 1
        ? 'A single spin of 1/2, which has no zero-field splitting.'
        : 'A single ion with zero-field splitting.',
    system:
      '# For an axial g, write g = {x = "gxy", y = "gxy", z = "gz"}, and list those two below.\ng = "g"',
    hamiltonian:
      spin < 1
        ? 'hamiltonian = "0"'
        : `# A negative D makes z the easy axis. By convention the axes are chosen so that |E| is at most |D|/3.
hamiltonian = "D*(Sz0^2 - ${spinText(spin)}*${spinText(spin + 1)}/3) + E*(Sx0^2 - Sy0^2)"`,
    parameters:
      spin < 1
        ? FITTED_G
        : `D = 5\n# To fit E as well, write E = {value = 0.5, min = 0}.\nE = {value = 0, fixed = true}\n${FITTED_G}`,
  }),
  dimer: () => ({
    title: 'Two spins with isotropic exchange.',
    system: 'g = "g"',
    hamiltonian: `${SIGN_OF_J}\nhamiltonian = "-2*J*S0.S1"`,
    parameters: `J = -10\n${FITTED_G}`,
  }),
  triangle: () => ({
    title:
      'An isosceles triangle, with site 0 at its apex. For an equilateral one, write J1 in place of J2.',
    system: 'g = "g"',
    hamiltonian: `${SIGN_OF_J}\nhamiltonian = "-2*J1*(S0.S1 + S0.S2) - 2*J2*S1.S2"`,
    parameters: `J1 = -10\nJ2 = -5\n${FITTED_G}`,
  }),
  ring: () => ({
    title: 'A ring with isotropic exchange between neighbours.',
    system: 'lattice = "ring"\ng = "g"',
    hamiltonian: `${SIGN_OF_J}\nhamiltonian = "-2*J*sum(<i,j>, S[i].S[j])"`,
    parameters: `J = -10\n${FITTED_G}`,
  }),
  'alternating-chain'({ length }) {
    if (length % 2 !== 0)
      throw new InputError('an alternating chain needs an even number of sites');
    return {
      title:
        'A chain whose bonds alternate between J and alpha*J. A ring stands for it, which is accurate\n# unless the data are much colder than J. To check that, fit again with more sites.',
      system: `# The data are for a mole of spins. For a mole of pairs, halve this.\nformula_units = ${length}\ng = "g"`,
      hamiltonian: `${SIGN_OF_J}\nhamiltonian = "-2*J*sum(i = 0..sites/2 - 1, S[2*i].S[2*i+1] + alpha*S[2*i+1].S[2*i+2])"`,
      parameters: `J = -10\nalpha = {value = 0.5, min = -1, max = 1}\n${FITTED_G}`,
    };
  },
  lanthanide([spin], { spins: [name] = [DEFAULTS.lanthanide.spin], pointGroup }) {
    if (!ionNamed(name)?.isLanthanide)
      throw new InputError(`${quote(name)} is not a lanthanide ion, such as Dy3+`);
    if (!pointGroup)
      throw new InputError("give the point group of the ion's site, as in --point-group D4d");
    const terms = crystalFieldTerms(pointGroup, spin);
    if (terms.length === 0)
      throw new InputError(
        `${pointGroup} does not split the ground multiplet of ${name}, so there is nothing to fit`,
      );
    const held = heldByRotation(terms.map((term) => term.name));
    const startFor = ({ name: coefficient, rank }: CrystalFieldTerm, k: number): string =>
      held.includes(coefficient)
        ? `# Turning the axes removes this term, so a powder cannot fix it. For a crystal, let it vary.\n${coefficient} = {value = 0, fixed = true}`
        : `${coefficient} = ${k === 0 ? 10 ** (2 - rank) : 0}`;
    return {
      title: `A lanthanide on a site of ${pointGroup} symmetry. The ion's name gives its J and its Landé g.`,
      system: '',
      hamiltonian: `# These are the Stevens terms that the point group allows, with its highest axis along z.
# Bulk curves alone seldom fix them all. Add energy levels from spectroscopy if you have them.
hamiltonian = """\n  ${terms.map((term) => `${term.name}*${term.operator}`).join(' +\n  ')}\n"""`,
      parameters: terms.map(startFor).join('\n'),
    };
  },
};

/** With no symmetry the axes can be turned in three ways, and with one axis only about that axis. */
function heldByRotation(names: readonly string[]): string[] {
  const sines = names.filter((name) => name.includes('m'));
  return names.includes('B21') ? ['B21', 'B2m1', 'B2m2'] : sines.slice(0, 1);
}

export function templateText(name: TemplateName, options: TemplateOptions = {}): string {
  const { spin, sites: usual, least } = DEFAULTS[name];
  const { spins: given = [spin], unit = 'cm-1', files = [], sample = {}, pointGroup } = options;
  const sites = options.sites ?? (least && given.length > 1 ? given.length : usual);
  if (least ? sites < least : sites !== usual)
    throw new InputError(
      `the template ${name} has ${least ? `at least ${least} sites` : counted(usual, 'site')}`,
    );
  if (given.length !== 1 && given.length !== sites)
    throw new InputError(`give one spin, or one for each of the ${counted(sites, 'site')}`);
  if (pointGroup && name !== 'lanthanide')
    throw new InputError('only the template lanthanide takes a point group');

  // A string in JSON is also a string in TOML, so no name can break out of its quotes.
  const blocks = files.map((file) => `[[data]]\nfile = ${JSON.stringify(file)}`);
  if (name === 'ising-chain') {
    if (options.spins || options.unit || Object.values(sample).some((fact) => fact !== undefined))
      throw new InputError(
        'the template ising-chain is for shots of qubits, so it takes no spin, unit or sample',
      );
    return isingChain(sites, blocks);
  }
  const written = given.map((text) => (/^\d+(\.\d+)?$/.test(text) ? text : JSON.stringify(text)));
  const spins =
    given.length === 1 && sites > 1
      ? `spins = ${written[0]}\nsites = ${sites}`
      : `spins = [${written.join(', ')}]`;
  const { title, system, hamiltonian, parameters } = BODIES[name](spinsOf(spins), options);
  const fact = (key: string, value: number | string | undefined, example: string): string =>
    value === undefined ? `# ${key} = ${example}` : `${key} = ${JSON.stringify(value)}`;

  return `# ${title}
# Fit it with \`gibbs-lab learn\` and the name of this file.

# Energies may be in ${ENERGY_UNITS.join(', ')}. Temperatures are in kelvin, and fields in tesla.
unit = "${unit}"
${[spins, system].filter(Boolean).join('\n')}

${hamiltonian}

# The fit starts from these values. Write J = {value = 1, min = 0} for a bound, or add fixed = true.
[parameters]
${parameters}
# tip = 1e-4

# To fit a temperature-independent paramagnetism, take the # from the line tip above, and from these two.
# [corrections]
# chi = "chi + tip"

# A raw moment or heat capacity needs the mass in mg and the molar mass in g/mol, unless its file has them.
# The diamagnetism is in cm3/mol, and the holder's signal in emu/Oe. Both are subtracted.
[sample]
${fact('mass', sample.mass, '12.3')}
${fact('mass_error', sample.massError, '0.1')}
${fact('molar_mass', sample.molarMass, '734.2')}
${fact('diamagnetism', sample.diamagnetism, '-3.7e-4')}
${fact('holder', sample.holder, '0')}

# Each file is a block. \`gibbs-lab preview\` shows a file's sweeps, and how it is read.
${blocks.join('\n\n') || '# [[data]]\n# file = "MvsT.dat"'}
# The field in tesla and the temperature in kelvin, where the file has no column for them:
# field = 0.1
# temperature = 2
# range = {T = [2, 300]}
# sweeps = [1, 2]
# error = "1%"
`;
}

function isingChain(sites: number, blocks: readonly string[]): string {
  return `# An Ising chain in a transverse field. Shots in Z alone are enough to find J and the size of h.
# With no unit, k_B = 1 and the temperature is 1, so the fit gives J/T and h/T.
sites = ${sites}
lattice = "chain"
hamiltonian = "J*sum(<i,j>, Z[i]*Z[j]) + h*sum(i, X[i])"

[parameters]
J = 0.5
h = 0.5

${blocks.join('\n\n') || '# [[data]]\n# file = "shots.json"'}
`;
}

/** The model file's own reader decides what a spin is. Its message is given without the place, which the user never wrote. */
function spinsOf(lines: string): readonly number[] {
  try {
    return geometryOf(TomlValue.parse(lines)).spins;
  } catch (error) {
    throw error instanceof ModelError
      ? new InputError(error.message.replace(/^line \d+, column \d+: |\n[^]*/g, ''))
      : error;
  }
}

export function defaultsOf(name: TemplateName): (typeof DEFAULTS)[TemplateName] {
  return DEFAULTS[name];
}
