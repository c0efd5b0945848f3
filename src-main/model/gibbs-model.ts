import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { EngineName, Setup } from '../../src-shared/contract/experiment.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import type { Sites } from '../../src-shared/physics/sites.ts';
import type { PauliSystem } from '../../src-shared/physics/system.ts';
import type { Dependence } from '../data/statistics/dependence.ts';
import type { Engine, Purpose, WholeStateEngine } from '../engines/engine.ts';
import type { Workbench } from '../numerics/workbench.ts';
import type { Scales } from './scales.ts';

/** One term or operator of a model. */
export interface Entry {
  label: string;
  name?: string;
  mu: number | undefined;
  fixed: boolean;
}

/** The family of states ρ ∝ exp(Σ θⱼ Hⱼ + a fixed part), ready to compute with. Vectors run over its learned entries. */
export interface GibbsModel {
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
  /** The number of states. */
  dimension: number;
  /** Null for general operators, and for spins that are not all qubits. */
  system: PauliSystem | null;
  /** The names of the system's qubits. */
  sites?: Sites;
  fixedTerms: Term[];
  engineName: EngineName;
  /** At its first level of refinement, and where there is a choice, one that gives these observables. */
  engine(purpose: Purpose, observables?: readonly Term[]): Promise<Engine>;
  /** The engine that forms the whole density matrix. */
  wholeState(): Promise<WholeStateEngine>;
}

/** θ = −βμ of the learned entries, from μ of all: by default, the model's own. */
export function thetaOf(
  { entries, setup }: GibbsModel,
  mu = entries.map((entry) => entry.mu),
): Vector {
  return Float64Array.from(
    mu.filter((_, e) => !entries[e].fixed),
    (x) => -setup.beta * (x ?? NaN),
  );
}

/** One item an entry: `learned` is given its place among the learned ones, `fixed` among the fixed. */
export function overEntries<T>(
  { entries }: GibbsModel,
  learned: (j: number, entry: Entry) => T,
  fixed: (k: number, entry: Entry) => T,
): T[] {
  let j = 0;
  return entries.map((entry, e) => (entry.fixed ? fixed(e - j, entry) : learned(j++, entry)));
}

export function gaugeOf(variances: Vector, dependences: readonly Dependence[]): Vector {
  const repeated = new Set(dependences.map(({ terms }) => terms.at(-1)));
  return variances.map((variance, j) => (repeated.has(j) ? variance : 0));
}
