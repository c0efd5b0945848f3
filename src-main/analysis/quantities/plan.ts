import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Jobs } from '../../../src-shared/contract/jobs.ts';
import type { Quantities } from '../../../src-shared/contract/physics.ts';
import { duration } from '../../../src-shared/display.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { firstSites, formatSites } from '../../../src-shared/physics/sites.ts';
import type { RestoredFit } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import { directionsNeeded } from './propagation.ts';
import { LeadingLevels } from './spectrum.ts';
import { stateCost, stateRefusal } from './state-source.ts';

/** What was not asked for by name is left out if it would take longer than this. */
const OPTIONAL_SECONDS = 15;

/** Which density matrices to form, and what to leave out. Sites are numbered as the engine has them. */
export interface QuantitiesPlan {
  /** Null for the whole state. */
  sites: number[] | null;
  /** Whether the chosen state is formed as a matrix, and whether its levels are wanted. */
  matrix: boolean;
  spectrum: boolean;
  /** The two sides of the mutual information. */
  sides: number[][] | null;
  omitted: Quantities['omitted'];
}

export function localSites(
  { system, sites: names }: GibbsModel,
  asked: readonly number[],
): number[] {
  if (!system) throw new InputError('sites can be chosen only in a model of qubits');
  const all = names ?? firstSites(system.qubits);
  const missing = asked.find((site) => !all.includes(site));
  if (missing !== undefined)
    throw new InputError(`this run has no qubit ${missing}; its qubits are ${formatSites(all)}`);
  return asked.map((site) => all.indexOf(site));
}

export async function planQuantities(
  { model, engine, theta, parameters }: RestoredFit,
  request: Jobs['quantities']['input'],
): Promise<QuantitiesPlan> {
  const all = firstSites(model.system?.qubits ?? 0);
  const asked = request.sites && localSites(model, request.sites);
  const sites = asked && asked.length < all.length ? asked : null;
  const own = sites ?? all;
  const omitted: QuantitiesPlan['omitted'] = [];
  const needed = !!sites || !model.system || own.length === 2 || request.fidelity !== undefined;
  const refusal = stateRefusal(model, engine, own);
  if (needed && refusal)
    throw new InputError(
      `the state${model.system ? ` of the qubits ${formatSites(namesOf(model, own))}` : ''} is out of reach: ${refusal}`,
    );

  /** Leaves a quantity out, with its reason, unless it can be had in good time. */
  async function affordable(
    name: string,
    subsystems: number[][],
    algebraCost: number,
    insisted: boolean,
  ): Promise<boolean> {
    const reason = subsystems.map((part) => stateRefusal(model, engine, part)).find(Boolean);
    if (reason && insisted && !request.thorough)
      throw new InputError(`the ${name} is out of reach: ${reason}`);
    if (reason) return !omitted.push({ name, reason });
    const cost = await stateCost(model, engine, theta, subsystems);
    const seconds =
      algebraCost + cost * (1 + (parameters ? directionsNeeded(theta.length, cost) : 0));
    if (insisted || seconds <= OPTIONAL_SECONDS) return true;
    return !omitted.push({
      name,
      reason: `it would take about ${duration(Number((seconds / 2).toPrecision(1)))}`,
      costly: true,
    });
  }

  const spectrum =
    !request.essential &&
    (!!sites ||
      !model.system ||
      (await affordable(
        'spectrum',
        [own],
        LeadingLevels.cost(2 ** own.length),
        !!request.thorough,
      )));
  let sides = sidesOf(model, sites, request.partner);
  const proper = sides && [...sides, ...(sides.flat().length < all.length ? [union(sides)] : [])];
  const levelsCost = sum(proper?.map(({ length }) => 2 * eigenCost(2 ** length)) ?? []);
  if (
    proper &&
    !(await affordable(
      'mutual information',
      proper,
      levelsCost,
      !!request.thorough || !!request.partner,
    ))
  )
    sides = null;
  return { sites, matrix: needed || spectrum, spectrum, sides, omitted };
}

function sidesOf(
  model: GibbsModel,
  sites: number[] | null,
  partner: number[] | undefined,
): number[][] | null {
  const all = firstSites(model.system?.qubits ?? 0);
  const other = partner && localSites(model, partner);
  const first =
    sites ?? (other ? all.filter((site) => !other.includes(site)) : all.slice(0, all.length >> 1));
  if (other?.some((site) => first.includes(site)) || (other && first.length === 0))
    throw new InputError('the two sides of a mutual information must have no qubit in common');
  return first.length > 0 ? [first, other ?? all.filter((site) => !first.includes(site))] : null;
}

export function union(sides: readonly number[][]): number[] {
  return sides.flat().sort((a, b) => a - b);
}

export function namesOf({ sites }: GibbsModel, local: readonly number[]): number[] {
  return local.map((site) => sites?.[site] ?? site);
}
