// The one registry. The lab reads it too, so an engine's code is loaded only by `create`.
import { denseOf } from '../../src-shared/algebra/matrix.ts';
import { sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { EngineName, EngineSettings, Setup } from '../../src-shared/contract/experiment.ts';
import { counted } from '../../src-shared/display.ts';
import { InputError, QubitLimitError } from '../../src-shared/input-error.ts';
import { MAX_EXACT_QUBITS, MAX_STATE_QUBITS } from '../../src-shared/physics/limits.ts';
import type { Operator } from '../../src-shared/physics/operator.ts';
import { normBound, type Term } from '../../src-shared/physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
import { partialTrace } from '../../src-shared/physics/state.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { SOLVER_PROPERTIES } from '../../src-shared/solvers/properties.ts';
import type { Pseudolikelihood } from '../estimators/pseudolikelihood/pseudolikelihood.ts';
import type { Pool } from '../numerics/pool.ts';
import { classical } from './classical/spec.ts';
import { clusterExpansion } from './cluster-expansion/spec.ts';
import type { Engine, EngineSpec, Purpose, ReducedStates } from './engine.ts';
import { exact } from './exact/spec.ts';
import { monteCarlo } from './monte-carlo/spec.ts';
import { mpo } from './mpo/spec.ts';
import { dense } from './spectral/spec.ts';
import { typicality } from './typicality/spec.ts';

export const ENGINE_SPECS: Record<EngineName, EngineSpec> = {
  classical,
  exact,
  windows: clusterExpansion,
  sampled: typicality,
  mpo,
  'monte-carlo': monteCarlo,
  dense,
};

const NAMES = Object.keys(ENGINE_SPECS) as EngineName[];

/** The engine for a model: the one asked for if it fits, or else a refusal that says what would. */
export function chooseEngine({
  model,
  beta,
  solver,
  engine: { name: asked },
}: Pick<Setup, 'model' | 'beta' | 'engine'> & Partial<Setup>): EngineName {
  if (model.kind === 'operators') {
    if (asked === 'auto' || asked === 'dense') return 'dense';
    throw new InputError(`general operators need the dense engine, not ${asked}`);
  }
  const qubits = qubitCount(model);
  const system = new PauliSystem(
    qubits,
    model.terms.map(({ term }) => parseLocalTerm(term, model.sites)),
  );
  const fitting = NAMES.filter(
    (name) => qubits <= ENGINE_SPECS[name].maxQubits && ENGINE_SPECS[name].accepts(system),
  );
  if (fitting.length === 0) {
    const limits = NAMES.map((name) => ENGINE_SPECS[name])
      .filter((a, _, all) => !all.some((b) => b.takes === a.takes && b.maxQubits > a.maxQubits))
      .map(({ takes, maxQubits }) => `${takes}, on up to ${maxQubits} qubits`);
    throw new QubitLimitError(
      `no engine takes these ${counted(model.terms.length, 'term')} on ${qubits} qubits. Choose sparser terms, such as a lattice's, or keep fewer sites. What fits: ${limits.join('; ')}`,
      qubits,
    );
  }
  const solvable = fitting.filter(
    (name) =>
      !ENGINE_SPECS[name].takesOwnSteps || SOLVER_PROPERTIES[solver?.name ?? 'auto'].safeguarded,
  );
  const clash =
    asked === 'auto'
      ? solvable.length === 0 && fitting[0]
      : fitting.includes(asked) && !solvable.includes(asked) && asked;
  if (clash)
    throw new InputError(
      `the ${clash} engine's values are too noisy for ${solver?.name}; use the auto solver`,
    );
  if (asked === 'auto') {
    const norm = system.terms.reduce(
      (total, term, j) => total + beta * Math.abs(model.terms[j].mu ?? 0) * normBound(term),
      0,
    );
    const ranks = solvable.map((name) => ENGINE_SPECS[name].rank(system, norm));
    return solvable[ranks.indexOf(Math.min(...ranks))];
  }
  if (fitting.includes(asked)) return asked;
  const { accepts, takes, maxQubits } = ENGINE_SPECS[asked];
  const others = `These engines fit: ${fitting.join(', ')}`;
  if (!accepts(system)) throw new InputError(`the ${asked} engine takes only ${takes}. ${others}`);
  throw new QubitLimitError(
    `the ${asked} engine takes ${maxQubits}, and the model has ${qubits}. ${others}`,
    qubits,
  );
}

/**
 * The chosen engine at its first level. Under `auto` it gets its successor, which also stands in at once for
 * `observables` that it refuses.
 */
export async function createEngine(
  {
    name,
    settings,
    system,
    pool,
  }: { name: EngineName; settings: EngineSettings; system: PauliSystem; pool: Pool },
  purpose: Purpose,
  observables: readonly Term[] = [],
): Promise<Engine> {
  const spec = ENGINE_SPECS[name];
  const next = settings.name === 'auto' && spec.successor && ENGINE_SPECS[spec.successor];
  const successor =
    next && next.accepts(system) ? await next.create(system, pool, purpose) : undefined;
  const engine = await spec.create(system, pool, purpose, successor);
  return successor && observables.some((term) => engine.refusal(term)) ? successor : engine;
}

export type { Pseudolikelihood };
export type { Score, SpinCurvature } from '../estimators/pseudolikelihood/spin-curvature.ts';

/** It takes an engine's place in a fit, and needs no Z. */
export async function pseudolikelihoodOf(
  ...parts: ConstructorParameters<typeof Pseudolikelihood>
): Promise<Pseudolikelihood> {
  return new (await import('../estimators/pseudolikelihood/pseudolikelihood.ts')).Pseudolikelihood(
    ...parts,
  );
}

/** An engine that forms the whole state, from general operators or a few qubits. */
export async function wholeStateEngine(
  source: PauliSystem | { dimension: number; operators: Operator[]; fixed: Operator },
  pool: Pool,
): Promise<Required<Pick<Engine, 'state'>> & Engine> {
  const { DenseEngine } = await import('./spectral/spectral-engine.ts');
  if (!(source instanceof PauliSystem))
    return new DenseEngine(pool, source.dimension, source.operators, source.fixed);
  if (source.qubits <= MAX_STATE_QUBITS) return DenseEngine.of(source, pool);
  throw new InputError(
    `the whole state is formed up to ${MAX_STATE_QUBITS} qubits, and this has ${source.qubits}`,
  );
}

/** The fastest exact way to this system's reduced states near θ; null if it is too large for any. */
export async function reducedStatesOf(
  system: PauliSystem,
  pool: Pool,
  theta: Vector,
): Promise<ReducedStates | null> {
  if (system.qubits > MAX_EXACT_QUBITS) return null;
  const norm = sum(system.weights(theta).map(Math.abs));
  if (system.qubits > dense.maxQubits || exact.rank(system, norm) < dense.rank(system, norm))
    return new (await import('./exact/reduced-states.ts')).KernelStates(system, pool);
  const engine = await wholeStateEngine(system, pool);
  return {
    cost: () => engine.cost.evaluation,
    async at(own, subsystems) {
      const { matrix } = engine.state(own);
      return subsystems.map((sites) => denseOf(partialTrace(matrix, sites)));
    },
  };
}
