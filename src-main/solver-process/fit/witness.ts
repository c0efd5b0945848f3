import { dot, maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { Witness } from '../../../src-shared/contract/result.ts';
import { formatTerm, supportOf } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Point } from '../../../src-shared/solvers/problem.ts';
import { pauliSubject } from '../model/pauli-subject.ts';
import { Fitting } from './fitting.ts';

const LOCAL_SITES = 6;
const LOCAL_TRIES = 4;

/** Needs no fit: a value outside its term's spectrum, or terms that repeat each other and disagree. */
export function plainWitness({ subject, targets, settings }: Fitting): Witness | null {
  if (!targets.measured) return null;
  const { learned, ranges, dependences, means, scales } = subject;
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
  let worst: Witness | null = null;
  let worstExcess = settings.tolerance;
  for (const { terms, weights, low, high } of candidates) {
    const mean = dot(
      weights,
      terms.map((j) => targets.values[j]),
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
export function fittedWitness({ subject, targets }: Fitting, { theta, logZ }: Point): Witness {
  const size = maxAbs(theta);
  return {
    terms: subject.learned
      .map(({ label }, j) => ({ term: label, weight: theta[j] / size }))
      .filter(({ weight }) => weight !== 0)
      .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)),
    measuredMean: dot(theta, targets.values) / size,
    upperBound: (logZ - subject.floor) / size,
  };
}

/**
 * An approximate engine proves nothing. Where it struggles most, this fits a few sites exactly: if
 * no state gives their data, none gives the whole.
 */
export async function localWitness(fitting: Fitting, theta: Vector): Promise<Witness | null> {
  const { subject, targets, settings } = fitting;
  if (!subject.pauli || !targets.measured) return null;
  const { terms } = subject.pauli.system;
  const supports = terms.map(supportOf);
  const bySize = [...theta.keys()].sort((a, b) => Math.abs(theta[b]) - Math.abs(theta[a]));
  const tried = new Set<number>();
  for (let attempt = 0; attempt < LOCAL_TRIES; attempt++) {
    const seed = bySize.find((j) => !tried.has(j) && supports[j].length <= LOCAL_SITES);
    if (seed === undefined) break;
    const sites = growSites(
      supports[seed],
      bySize.map((j) => supports[j]),
    );
    const inside = bySize.filter((j) => supports[j].every((site) => sites.includes(site)));
    for (const j of inside) tried.add(j);
    const model: PauliModel = {
      kind: 'pauli',
      qubits: sites.length,
      terms: inside.map((j) => ({ term: renumbered(terms[j], sites) })),
    };
    const local = pauliSubject(
      { ...subject.setup, model, engine: { name: 'exact' } },
      model,
      subject.workbench,
    );
    local.learned.forEach((entry, k) => (entry.label = subject.learned[inside[k]].label));
    const values = Float64Array.from(inside, (j) => targets.values[j]);
    const plain = {
      ...settings,
      name: 'auto' as const,
      start: undefined,
      maxIterations: undefined,
    };
    const trial = new Fitting(local, { ...targets, values, covariance: null }, plain, true);
    const { reason, point } = await trial.solve({
      backend: local.backend,
      from: trial.start,
      ridge: null,
    });
    if (reason === 'infeasible') return fittedWitness(trial, point);
  }
  return null;
}

/** Adds the sites of touching terms, in the order given, while there is room. */
function growSites(first: readonly number[], supports: readonly number[][]): number[] {
  let sites = new Set(first);
  for (;;) {
    const next = supports.find((support) => {
      if (!support.some((site) => sites.has(site))) return false;
      const { size } = new Set([...sites, ...support]);
      return size > sites.size && size <= LOCAL_SITES;
    });
    if (!next) return [...sites];
    sites = new Set([...sites, ...next]);
  }
}

function renumbered(term: Term, sites: readonly number[]): string {
  return formatTerm(
    term.map(({ weight, factors }) => ({
      weight,
      factors: factors.map(({ letter, qubit }) => ({ letter, qubit: sites.indexOf(qubit) })),
    })),
  );
}
