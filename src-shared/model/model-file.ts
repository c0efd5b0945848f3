// Reads a model file. docs/model-files.md describes its keys.
import { z } from 'zod';
import type { SampleFacts } from '../contract/curves.ts';
import type { Conditions } from '../contract/data.ts';
import { counted, significant } from '../display.ts';
import { quote, withPlace } from '../input-error.ts';
import { RandomState } from '../physics/random.ts';
import { type BlockRequest, blockRequestOf, blockTablesOf, sampleOf } from './block-request.ts';
import { Expander, RESERVED_NAMES } from './expand.ts';
import { constant, type Dual, evaluator, type Expression, namesIn } from './expression.ts';
import { type EulerAngles, siteMoment } from './frames.ts';
import { type Geometry, geometryOf } from './geometry.ts';
import { ionNamed, spinText } from './ions.ts';
import { MAX_PARAMETERS } from './limits.ts';
import { choiceHint } from './model-error.ts';
import { numberOf, type Polynomial } from './polynomial.ts';
import { AXES_OF_SPACE, collectTerms, type SpinTerm } from './spin-operator.ts';
import { isName, isNumberedOperator } from './syntax.ts';
import { type Formula, TomlValue } from './toml-table.ts';
import { ENERGY_UNITS, type EnergyUnit } from './units.ts';

export interface Parameter {
  name: string;
  value: number;
  /** Infinite where the file gives no bound. */
  min: number;
  max: number;
  fixed: boolean;
}

export const CORRECTED = ['M', 'chi', 'C'] as const;
export type Corrected = (typeof CORRECTED)[number];

/** Besides the parameters, a correction may use these. */
const CORRECTION_NAMES = [...CORRECTED, 'T', 'B'];

export interface SpinModel extends Geometry {
  /** Null where the file names none, so that k_B = 1. */
  unit: EnergyUnit | null;
  parameters: Parameter[];
  /** The Hamiltonian as it was written, and the same as a sum of terms. It leaves out the Zeeman energy. */
  hamiltonian: string;
  terms: SpinTerm[];
  /** The magnetic moment −Σ g·S along x, y and z, in Bohr magnetons. */
  moments: SpinTerm[][];
  formulaUnits: number;
  corrections: Partial<Record<Corrected, Expression>>;
  sample: SampleFacts;
  blocks: BlockRequest[];
  notices: string[];
  /** Compiles a formula of a block's conditions. */
  formula(text: string): Expression;
  /** Refuses a parameter that neither the model nor any of these conditions uses. */
  checkUsed(conditions: readonly Conditions[]): void;
}

const SYSTEM_KEYS = [
  'unit',
  'spins',
  'sites',
  'lattice',
  'rows',
  'bonds',
  'positions',
  'frames',
  'g',
  'formula_units',
  'hamiltonian',
];
const KEYS = [...SYSTEM_KEYS, 'parameters', 'corrections', 'sample', 'data'];

/** In TOML every key after a [heading] belongs to that table, which surprises people. */
function misplaced(key: string): string | undefined {
  return SYSTEM_KEYS.includes(key) ? 'move it above the first [heading] of the file' : undefined;
}

export function parseModelFile(text: string): SpinModel {
  const file = TomlValue.parse(text);
  file.table(KEYS);
  const geometry = geometryOf(file);
  const declared = file.get('parameters')?.table() ?? new Map<string, TomlValue>();
  if (declared.size > MAX_PARAMETERS)
    throw (file.get('parameters') as TomlValue).error(
      `a model may have at most ${MAX_PARAMETERS} parameters`,
    );
  const parameters = [...declared.values()].map(parameterOf);
  const blockTables = blockTablesOf(file.get('data'));
  const names = new Set([
    ...declared.keys(),
    ...blockTables.flatMap((block) => [...(block.get('set')?.table().keys() ?? [])]),
  ]);

  const expander = new Expander(geometry);
  const { arithmetic } = expander;
  const scalar = (formula: Formula, known: ReadonlySet<string> = names): Polynomial =>
    formula.located((source) => expander.scalar(source, known));
  const atGenericPoint = evaluator(genericValues(parameters));
  const termsOf = (polynomial: Polynomial, formula = ''): SpinTerm[] =>
    collectTerms(
      polynomial,
      { ...geometry, arithmetic, formula },
      (coefficient) => atGenericPoint(coefficient).value,
    );

  const unit = unitOf(file.get('unit'));
  const gFactors = gFactorsOf(file.get('g'), geometry, scalar);
  const frames = framesOf(file.get('frames'), geometry.spins.length, scalar);
  const siteMoments = gFactors.map((g, site) => siteMoment(site, g, frames[site], arithmetic));
  expander.magnet = { frames, moments: siteMoments, unit };
  const hamiltonian = file.get('hamiltonian')?.formula();
  const written = hamiltonian?.located((formula) => expander.polynomial(formula, names)) ?? [];
  const terms = hamiltonian?.located((formula) => termsOf(written, formula)) ?? [];
  const moments = AXES_OF_SPACE.map((_, a) => termsOf(siteMoments.flatMap((moment) => moment[a])));

  const corrections: SpinModel['corrections'] = {};
  for (const [quantity, value] of file.get('corrections')?.table(CORRECTED, correctionHint) ?? []) {
    const expression = arithmetic.expression(
      scalar(value.formula(), new Set([...names, ...CORRECTION_NAMES])),
    );
    const clash = CORRECTION_NAMES.find(
      (name) => names.has(name) && namesIn([expression]).has(name),
    );
    if (clash)
      throw value.error(
        `${clash} has its own meaning in a correction, so give the parameter ${clash} another name`,
      );
    corrections[quantity as Corrected] = expression;
  }

  const blocks = blockTables.map((table) =>
    blockRequestOf(table, {
      names,
      parameters: new Set(declared.keys()),
      check: scalar,
      misplaced,
    }),
  );
  const compiled = new Map<string, Expression>();
  const formula = (source: string): Expression => {
    const found =
      compiled.get(source) ??
      withPlace(quote(source), () => arithmetic.expression(expander.scalar(source, names)));
    compiled.set(source, found);
    return found;
  };
  const used = namesIn([
    ...written.flatMap(({ coefficient }) => coefficient ?? []),
    ...siteMoments.flat(2).flatMap(({ coefficient }) => coefficient ?? []),
    ...Object.values(corrections),
  ]);
  blocks.forEach(({ conditions: { temperature = '1', field = '0' } }, b) => {
    const known = [...used, ...namesIn([formula(temperature), formula(field)])];
    for (const [name, place] of blockTables[b].get('set')?.table() ?? [])
      if (!known.includes(name))
        throw place.errorAtKey(
          `no formula uses ${name}, so setting it changes nothing; ${choiceHint(name, known)}`,
        );
  });

  return {
    ...geometry,
    unit,
    parameters,
    hamiltonian: hamiltonian?.text.trim() ?? '0',
    terms,
    moments,
    formulaUnits: file.get('formula_units')?.as(z.number().positive(), 'a number above 0') ?? 1,
    corrections,
    sample: sampleOf(file.get('sample'), misplaced),
    blocks,
    notices: [...ionNotices(geometry, !file.get('g')), ...expander.notices],
    formula,
    checkUsed(conditions) {
      const isUsedBy = (name: string, { temperature, field, set = {} }: Conditions): boolean => {
        const inFormulas = (texts: (string | undefined)[]): boolean =>
          namesIn(texts.flatMap((source) => (source === undefined ? [] : [formula(source)]))).has(
            name,
          );
        return (
          inFormulas(Object.values(set)) ||
          (!Object.hasOwn(set, name) && (used.has(name) || inFormulas([temperature, field])))
        );
      };
      for (const [name, place] of declared)
        if (!conditions.some((own) => isUsedBy(name, own)))
          throw place.errorAtKey(
            used.has(name)
              ? `the parameter ${name} is never used, because every block sets it; remove it from [parameters]`
              : `the parameter ${name} is never used; ${name === 'g' ? 'write g = "g" at the top of the file' : 'use it in a formula'}, or remove it`,
          );
    },
  };
}

function correctionHint(key: string): string | undefined {
  return key === 'chiT' || key === 'mu_eff'
    ? 'correct chi, and chiT and mu_eff follow it'
    : misplaced(key);
}

function unitOf(value: TomlValue | undefined): EnergyUnit | null {
  if (/^(cm\^?[-−⁻][1¹]|1\/cm)$/.test(String(value?.scalar))) return 'cm-1';
  return value?.oneOf(ENERGY_UNITS) ?? null;
}

function parameterOf(given: TomlValue): Parameter {
  const { key: name } = given;
  const isFormula = typeof given.scalar === 'string' || given.items;
  if (isFormula && misplaced(name))
    throw given.errorAtKey(`${name} is not a parameter; ${misplaced(name)}`);
  if (!isName(name) || isNumberedOperator(name) || RESERVED_NAMES.includes(name)) {
    const cause = isName(name)
      ? 'already has a meaning in formulas'
      : 'must be made of letters, digits and _, and start with a letter';
    throw given.errorAtKey(`the name ${quote(name)} ${cause}; choose another`);
  }
  if (!given.entries) {
    const value = given.as(
      z.number(),
      'a number, or a table such as {value = 2, min = 1.5, max = 3}',
    );
    return { name, value, min: -Infinity, max: Infinity, fixed: false };
  }
  given.table(['value', 'min', 'max', 'fixed'], (key) =>
    key === 'vary' ? 'write fixed = true to hold a parameter' : undefined,
  );
  const number = (key: string): number | undefined => {
    const entry = given.get(key);
    return key !== 'value' && Math.abs(Number(entry?.scalar)) === Infinity
      ? Number(entry?.scalar)
      : entry?.as(z.number(), 'a number');
  };
  const [value, min = -Infinity, max = Infinity] = ['value', 'min', 'max'].map(number);
  if (value === undefined)
    throw given.error(`${name} needs a value to start from, as in {value = 1}`);
  if (!(min < max))
    throw given.error(`the min of ${name} must be below its max; to hold it, write fixed = true`);
  if (value < min || value > max)
    throw given.error(`the value of ${name} must lie between its min and its max`);
  return {
    name,
    value,
    min,
    max,
    fixed: given.get('fixed')?.as(z.boolean(), 'true or false') ?? false,
  };
}

/** Values near the parameters' own, but with no accident such as two being equal or one being zero. */
function genericValues(parameters: readonly Parameter[]): (name: string) => Dual {
  const random = new RandomState(0);
  return (name) => {
    const value = parameters.find((parameter) => parameter.name === name)?.value || 0.1;
    return constant(value * (1 - 0.01 * random.uniform()));
  };
}

/** The principal values of each site's g tensor. An ion's name stands for its g. */
function gFactorsOf(
  given: TomlValue | undefined,
  { ions }: Geometry,
  scalar: (formula: Formula) => Polynomial,
): Polynomial[][] {
  const sites = ions.length;
  if (!given) return ions.map((ion) => Array<Polynomial>(3).fill(numberOf(ion?.g ?? 2)));
  const tensorOf = (value: TomlValue): Polynomial[] => {
    const ion = ionNamed(String(value.scalar));
    if (!value.entries)
      return Array<Polynomial>(3).fill(ion ? numberOf(ion.g) : scalar(value.formula()));
    value.table(AXES_OF_SPACE);
    return AXES_OF_SPACE.map((axis) => {
      const along = value.get(axis);
      if (!along) throw value.error(`g needs all of x, y and z, and ${axis} is missing`);
      return scalar(along.formula());
    });
  };
  if (!given.items) return Array<Polynomial[]>(sites).fill(tensorOf(given));
  if (given.items.length !== sites)
    throw given.error(
      `a list of g needs one entry for each of the ${counted(sites, 'site')}; for one anisotropic g, write {x = …, y = …, z = …}`,
    );
  return given.items.map(tensorOf);
}

function framesOf(
  given: TomlValue | undefined,
  sites: number,
  scalar: (formula: Formula) => Polynomial,
): EulerAngles[] {
  const frames = given?.items ?? [];
  if (given && (frames.length !== sites || frames.some(({ items }) => items?.length !== 3)))
    throw given.error(
      `frames must be a list of one [α, β, γ] in degrees for each of the ${counted(sites, 'site')}`,
    );
  return frames.map(({ items = [] }) => items.map((angle) => scalar(angle.formula())));
}

function ionNotices({ ions }: Geometry, takesTheirG: boolean): string[] {
  return [...new Set(ions)].flatMap((ion) =>
    ion
      ? `${ion.name} is taken as ${ion.isLanthanide ? 'J' : ion.canBeLowSpin ? 'a high spin, S' : 'S'} = ${spinText(ion.spin)}${takesTheirG ? `, with g = ${significant(ion.g)}` : ''}.`
      : [],
  );
}
