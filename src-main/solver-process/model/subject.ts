import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Setup } from '../../../src-shared/contract/experiment.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine } from '../../../src-shared/solvers/engine.ts';
import type { Scales } from '../../../src-shared/solvers/problem.ts';
import type { Dependence } from '../../../src-shared/statistics/dependence.ts';
import type { Backend } from '../../engines/backend.ts';
import type { DenseEngine } from '../../engines/dense/dense-engine.ts';
import type { Pool } from '../../engines/kernel/pool.ts';
import type { Workbench } from '../workbench.ts';

/** One term or operator of a model. */
export interface Entry {
  label: string;
  mu: number | undefined;
  fixed: boolean;
}

/** A model made ready to compute with. Vectors run over its learned entries. */
export interface Subject {
  setup: Setup;
  workbench: Workbench;
  entries: Entry[];
  learned: Entry[];
  scales: Scales;
  /** No state's value lies outside these. */
  ranges: { low: number; high: number }[];
  /** The values in the maximally mixed state. */
  means: Vector;
  dependences: Dependence[];
  /** At most the least eigenvalue of the exponent's fixed part. */
  floor: number;
  /** Null for general operators. */
  pauli: { system: PauliSystem; fixedTerms: Term[]; pool: Pool } | null;
  /** The chosen engine, at its first level if it is approximate. */
  backend: Backend;
  engine(backend: Backend): Engine;
  guides(engine: Engine): readonly Engine[];
  /** For the whole state. Refuses a model too large for that. */
  dense(): DenseEngine;
}

/** θ = −βμ of the learned entries, from μ of all. */
export function thetaOf({ entries, setup }: Subject, mu: readonly (number | undefined)[]): Vector {
  const learned = mu.filter((_, e) => !entries[e].fixed);
  return Float64Array.from(learned, (own) => -setup.beta * (own ?? NaN));
}

export function trueTheta(subject: Subject): Vector {
  return thetaOf(
    subject,
    subject.entries.map(({ mu }) => mu),
  );
}

/** One item an entry: `learned` is given its place among the learned ones, `fixed` among the fixed. */
export function overEntries<T>(
  { entries }: Subject,
  learned: (j: number, entry: Entry) => T,
  fixed: (k: number, entry: Entry) => T,
): T[] {
  let j = 0;
  return entries.map((entry, e) => (entry.fixed ? fixed(e - j, entry) : learned(j++, entry)));
}

export function pinsOf(variances: Vector, dependences: readonly Dependence[]): Vector {
  const pins = new Float64Array(variances.length);
  for (const { terms } of dependences) {
    const repeated = terms[terms.length - 1];
    pins[repeated] = variances[repeated];
  }
  return pins;
}
