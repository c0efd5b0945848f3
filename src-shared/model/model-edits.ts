// What the form of the model editor does to a model file's text.

import { sampleSchema } from '../contract/curves.ts';
import type { ReadOptions } from '../contract/reading.ts';
import { InputError } from '../input-error.ts';
import { snakeCase } from './block-request.ts';
import type { Parameter, SpinModel } from './model-file.ts';
import { parseFormula, type Syntax } from './syntax.ts';
import { splitTables, withListedTable, withValue } from './toml-edits.ts';
import { TomlValue } from './toml-table.ts';

export type Bond = readonly [number, number];

export function withParameter(text: string, { name, value, min, max, fixed }: Parameter): string {
  const finite = (bound: number): number | undefined =>
    Number.isFinite(bound) ? bound : undefined;
  const table = { value, min: finite(min), max: finite(max), fixed: fixed || undefined };
  const isPlain = Object.values(table).filter((item) => item !== undefined).length === 1;
  return withValue(text, ['parameters'], name, isPlain ? value : table);
}

/** Each site's spin or ion, as the file names it. */
export function sitesIn(text: string, { spins }: SpinModel): (string | number)[] {
  const given = TomlValue.parse(text).get('spins');
  return spins.map((spin, site) => ((given?.items?.[site] ?? given)?.scalar as string) ?? spin);
}

export function withSites(text: string, sites: readonly (string | number)[]): string {
  const isUniform = sites.length > 1 && sites.every((site) => site === sites[0]);
  const listed = withValue(text, [], 'spins', isUniform ? sites[0] : sites);
  return withValue(listed, [], 'sites', isUniform ? sites.length : undefined);
}

/** The pairs of sites that some term joins. */
export function bondsOf({ terms }: SpinModel): Bond[] {
  const pairs = terms.flatMap(({ operator }) =>
    operator.flatMap(({ factors }) =>
      factors.length === 2 ? factors.map(({ site }) => site).join() : [],
    ),
  );
  return [...new Set(pairs)].map((pair) => pair.split(',').map(Number) as [number, number]);
}

function hamiltonianIn(text: string): string {
  return String(TomlValue.parse(text).get('hamiltonian')?.scalar ?? '0');
}

/** A magnet gets isotropic exchange, and a model of qubits with no unit an Ising coupling. */
export function withBond(
  text: string,
  { unit, parameters, spins }: SpinModel,
  [i, j]: Bond,
): string {
  let name = `J${i}${spins.length > 10 ? '_' : ''}${j}`;
  while (parameters.some((other) => other.name === name)) name += 'b';
  const isIsing = !unit && spins[i] === 0.5 && spins[j] === 0.5;
  const term = isIsing ? `+ ${name}*Z${i}*Z${j}` : `- 2*${name}*S${i}.S${j}`;
  const formula = hamiltonianIn(text);
  const longer =
    formula.trim() === '0'
      ? term.replace(/^\+ |(?<=^-) /, '')
      : formula.replace(/\s*$/, ` ${term}$&`);
  return withValue(
    withValue(text, [], 'hamiltonian', longer),
    ['parameters'],
    name,
    isIsing ? 0.5 : -1,
  );
}

/** Removes the terms that name these two sites, and the parameters that nothing uses any longer. */
export function withoutBond(text: string, { parameters }: SpinModel, bond: Bond): string {
  const before = hamiltonianIn(text);
  let formula = before;
  for (let shorter = cutBond(formula, bond); shorter !== null; shorter = cutBond(formula, bond))
    formula = shorter;
  if (formula === before)
    throw new InputError(
      `the coupling of sites ${bond.join(' and ')} is part of a sum, so change it in the text`,
    );
  const changed = withValue(text, [], 'hamiltonian', formula);
  const others = { ...(TomlValue.parse(changed).plain as object), parameters: undefined };
  const used = new Set(
    JSON.stringify(Object.values(others))
      .replaceAll('\\n', ' ')
      .match(/[\p{L}\p{N}_]+/gu),
  );
  return parameters
    .filter(({ name }) => !used.has(name))
    .reduce((shorter, { name }) => withValue(shorter, ['parameters'], name, undefined), changed);
}

function childrenOf(part: Syntax): Syntax[] {
  if (part.kind === 'add' || part.kind === 'multiply') return part.parts.map(({ value }) => value);
  return part.kind === 'power' ? [part.base] : part.kind === 'sum' ? [part.body] : [];
}

/** A site that is given by an index counts as NaN. */
function sitesNamedIn(part: Syntax): number[] {
  const sites = part.kind === 'dot' ? part.sites : part.kind === 'operator' ? [part.site] : [];
  return [
    ...sites.map((site) => (site.kind === 'number' ? site.value : NaN)),
    ...childrenOf(part).flatMap(sitesNamedIn),
  ];
}

/** The formula without its first summand that couples just these two sites. It is null if there is none. */
function cutBond(formula: string, bond: Bond): string | null {
  const isOfBond = (part: Syntax): boolean => {
    const sites = new Set(sitesNamedIn(part));
    const isCoupling = (inner: Syntax): boolean =>
      inner.kind === 'add'
        ? inner.parts.every(({ value }) => isCoupling(value))
        : inner.kind === 'multiply' &&
            childrenOf(inner).filter((factor) => sitesNamedIn(factor).length > 0).length === 1
          ? childrenOf(inner).some(isCoupling)
          : new Set(sitesNamedIn(inner)).size === 2;
    return sites.size === 2 && bond.every((site) => sites.has(site)) && isCoupling(part);
  };
  const cutWithin = (part: Syntax): string | null => {
    const k =
      part.kind === 'add' && part.parts.length > 1 ? childrenOf(part).findIndex(isOfBond) : -1;
    if (k < 0)
      return childrenOf(part).reduce<string | null>(
        (found, child) => found ?? cutWithin(child),
        null,
      );
    // Each summand starts at a sign that no bracket within this sum encloses.
    const starts = [part.start];
    const summands = childrenOf(part);
    for (const [n, { end }] of summands.slice(0, -1).entries())
      starts.push(end + formula.slice(end, summands[n + 1].start).search(/[-+−]/));
    const kept = formula.slice(starts[k + 1] ?? part.end);
    return k === 0
      ? formula.slice(0, part.start) + kept.replace(/^\+\s*|(?<=^[-−])\s+/, '')
      : formula.slice(0, starts[k]).replace(k === summands.length - 1 ? /\s+$/ : '', '') + kept;
  };
  const whole = parseFormula(formula);
  return isOfBond(whole) ? '0' : cutWithin(whole);
}

/** Adds a block that reads a file with these options. */
export function withBlock(
  text: string,
  file: string,
  { valueError, ...options }: ReadOptions,
): string {
  const keys = Object.entries(options).map(([option, value]) => [snakeCase(option), value]);
  return withListedTable(text, 'data', { file, ...Object.fromEntries(keys), error: valueError });
}

/** Gives a template its first block. The facts of the sample go under [sample], where later blocks share them. */
export function withData(template: string, file: string, options: ReadOptions): string {
  const facts = sampleSchema.keyof().options.filter((fact) => options[fact] !== undefined);
  const others = Object.entries(options).filter(
    ([option]) => !facts.some((fact) => fact === option),
  );
  const described = facts.reduce(
    (text, fact) =>
      withValue(
        text.replace(new RegExp(`^# ${snakeCase(fact)} = .*\\n`, 'm'), ''),
        ['sample'],
        snakeCase(fact),
        options[fact],
      ),
    // The template's example of a block has served its purpose.
    template.replace(/^# Each file is a block[^]*|^# \[\[data]][^]*/m, ''),
  );
  return withBlock(described, file, Object.fromEntries(others));
}

export function withoutBlock(text: string, block: number): string {
  return splitTables(text, ([name, place]) => name === 'data' && place === block).rest;
}

/** Puts another template in place of a model, and keeps what that says of its sample and its data. */
export function withTemplate(text: string, template: string): string {
  const isOfData = ([name]: readonly unknown[]): boolean => name === 'sample' || name === 'data';
  const { chosen } = splitTables(text, isOfData);
  return chosen === '' ? template : splitTables(template, isOfData).rest + chosen;
}

/** All that decides how a model's files are read. Stored data serve a changed model only while this stays the same. */
export function readingOf(text: string): string {
  const file = TomlValue.parse(text);
  return JSON.stringify(['sample', 'data', 'unit'].map((key) => file.get(key)?.plain));
}
