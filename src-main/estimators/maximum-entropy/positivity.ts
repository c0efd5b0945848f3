import { dot, maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { PositivityViolation } from '../../../src-shared/contract/warning.ts';
import { formatTerm, supportOf } from '../../../src-shared/physics/pauli.ts';
import { localTerm } from '../../../src-shared/physics/sites.ts';
import type { Point } from './solvers/problem.ts';
import { Fitting } from './fitting.ts';
import { prepare } from '../../model/prepare.ts';

/** Where an approximate engine has failed, and before a costly fit of nearly saturated values. */
const SEARCHES = { thorough: { sites: 6, tries: 4 }, quick: { sites: 3, tries: 3 } };
const COSTLY_SECONDS = 0.01;
const SATURATED = 0.5;

/** A violation that is found without fitting the whole model. */
export async function obviousViolation(fitting: Fitting): Promise<PositivityViolation | null> {
  const { model, engine, observations } = fitting;
  if (!observations.measured) return null;
  const saturation = observations.values.map((value, j) => value / model.scales.norms[j]);
  const promising = engine.cost.evaluation > COSTLY_SECONDS && maxAbs(saturation) > SATURATED;
  return (
    linearViolation(fitting) ??
    (promising ? localViolation(fitting, saturation, SEARCHES.quick) : null)
  );
}

/** A value outside its term's spectrum, or terms that repeat each other and disagree. */
function linearViolation({ model, observations, settings }: Fitting): PositivityViolation | null {
  const { learned, ranges, dependences, means, scales } = model;
  const candidates = [
    ...ranges.map(({ low, high }, j) => ({ terms: [j], weights: [1], low, high })),
    ...dependences.map(({ terms, weights }) => {
      const constant = dot(
        weights,
        terms.map((j) => means[j]),
      );
      return { terms, weights, low: constant, high: constant };
    }),
  ];
  let worst: PositivityViolation | null = null;
  let worstExcess = settings.tolerance;
  for (const { terms, weights, low, high } of candidates) {
    const mean = dot(
      weights,
      terms.map((j) => observations.values[j]),
    );
    const norm = dot(
      weights.map(Math.abs),
      terms.map((j) => scales.norms[j]),
    );
    const excess = Math.max(mean - high, low - mean) / norm;
    if (excess <= worstExcess) continue;
    const sign = mean > high ? 1 : -1;
    worstExcess = excess;
    worst = {
      terms: terms.map((j, k) => ({ term: learned[j].label, weight: sign * weights[k] })),
      measuredMean: sign * mean,
      upperBound: sign > 0 ? high : -low,
    };
  }
  return worst;
}

/** From a point whose objective is below the floor: θ·H has no eigenvalue above ln Z − floor. */
export function fittedViolation(
  { model, observations }: Fitting,
  { theta, logZ }: Point,
): PositivityViolation {
  const size = maxAbs(theta);
  return {
    terms: model.learned
      .map(({ label }, j) => ({ term: label, weight: theta[j] / size }))
      .filter(({ weight }) => weight !== 0)
      .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)),
    measuredMean: dot(theta, observations.values) / size,
    upperBound: (logZ - model.floor) / size,
  };
}

/**
 * Fits a few sites exactly, round the terms of the largest `strength`: if no state gives their data,
 * none gives the whole. An approximate engine proves nothing by itself.
 */
export async function localViolation(
  { model: { system, setup, learned, workbench }, observations, settings }: Fitting,
  strength: Vector,
  { sites: maxSites, tries } = SEARCHES.thorough,
): Promise<PositivityViolation | null> {
  if (!system || !observations.measured) return null;
  const supports = system.terms.map(supportOf);
  const bySize = [...strength.keys()].sort((a, b) => Math.abs(strength[b]) - Math.abs(strength[a]));
  const tried = new Set<number>();
  for (let attempt = 0; attempt < tries; attempt++) {
    const seed = bySize.find((j) => !tried.has(j) && supports[j].length <= maxSites);
    if (seed === undefined) break;
    const sites = growSites(
      supports[seed],
      bySize.map((j) => supports[j]),
      maxSites,
    );
    const inside = bySize.filter((j) => supports[j].every((site) => sites.includes(site)));
    for (const j of inside) tried.add(j);
    const terms = inside.map((j) => ({
      term: formatTerm(localTerm(system.terms[j], sites) ?? []),
    }));
    const part: PauliModel = { kind: 'pauli', qubits: sites.length, terms };
    const model = await prepare({ ...setup, model: part, engine: { name: 'auto' } }, workbench);
    model.learned.forEach((entry, k) => (entry.label = learned[inside[k]].label));
    const values = Float64Array.from(inside, (j) => observations.values[j]);
    const engine = await model.engine('fit');
    const trial = new Fitting(
      { model, engine, observations: { ...observations, values, covariance: null } },
      { ...settings, name: 'auto', start: undefined, maxIterations: undefined },
      true,
    );
    const { reason, point } = await trial.solve({ engine, from: trial.start, ridge: null });
    if (reason === 'infeasible') return fittedViolation(trial, point);
  }
  return null;
}

/** Adds the sites of touching terms, in the order given, while there is room. */
function growSites(
  first: readonly number[],
  supports: readonly number[][],
  maxSites: number,
): number[] {
  let sites = new Set(first);
  for (;;) {
    const next = supports.find((support) => {
      if (!support.some((site) => sites.has(site))) return false;
      const { size } = new Set([...sites, ...support]);
      return size > sites.size && size <= maxSites;
    });
    if (!next) return [...sites].sort((a, b) => a - b);
    sites = new Set([...sites, ...next]);
  }
}
