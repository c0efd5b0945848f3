// The one registry. The lab reads it too, so an engine's code is loaded only by `create`.
import { denseOf } from '../../src-shared/algebra/matrix.ts';
import { sum } from '../../src-shared/algebra/vector.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { EngineName, Setup } from '../../src-shared/contract/experiment.ts';
import { InputError, QubitLimitError } from '../../src-shared/input-error.ts';
import { MAX_STATE_QUBITS } from '../../src-shared/physics/limits.ts';
import type { Operator } from '../../src-shared/physics/operator.ts';
import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
import { normBound } from '../../src-shared/physics/pauli.ts';
import { partialTrace } from '../../src-shared/physics/state.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { classical } from './classical/spec.ts';
import { clusterExpansion } from './cluster-expansion/spec.ts';
import { dense } from './dense/spec.ts';
import type { Engine, EngineSpec, ReducedStates } from './engine.ts';
import { exact } from './exact/spec.ts';
import type { Pool } from './kernel/pool.ts';
import { typicality } from './typicality/spec.ts';

export const ENGINE_SPECS: Record<EngineName, EngineSpec> = {
  classical,
  exact,
  windows: clusterExpansion,
  sampled: typicality,
  dense,
};

const NAMES = Object.keys(ENGINE_SPECS) as EngineName[];

/** The engine for a model: the one asked for if it fits, or else a refusal that says what would. */
export function chooseEngine({
  model,
  beta,
  engine: { name: asked },
}: Pick<Setup, 'model' | 'beta' | 'engine'>): EngineName {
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
      .map(({ takes, maxQubits }) => `${takes}, on up to ${maxQubits}`);
    throw new QubitLimitError(
      `no engine takes these terms on ${qubits} qubits. What fits: ${limits.join('; ')}`,
      qubits,
    );
  }
  if (asked === 'auto') {
    const norm = system.terms.reduce(
      (total, term, j) => total + beta * Math.abs(model.terms[j].mu ?? 0) * normBound(term),
      0,
    );
    const ranks = fitting.map((name) => ENGINE_SPECS[name].rank(system, norm));
    return fitting[ranks.indexOf(Math.min(...ranks))];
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

/** An engine that forms the whole state, from general operators or a few qubits. */
export async function wholeStateEngine(
  source: PauliSystem | { dimension: number; operators: Operator[]; fixed: Operator },
  onProgress?: (fraction: number) => void,
): Promise<Required<Pick<Engine, 'state'>> & Engine> {
  const { DenseEngine } = await import('./dense/dense-engine.ts');
  if (!(source instanceof PauliSystem))
    return Object.assign(new DenseEngine(source.dimension, source.operators, source.fixed), {
      onProgress,
    });
  if (source.qubits <= MAX_STATE_QUBITS) return DenseEngine.of(source);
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
  if (system.qubits > exact.maxQubits) return null;
  const norm = sum(system.weights(theta).map(Math.abs));
  if (system.qubits > dense.maxQubits || exact.rank(system, norm) < dense.rank(system, norm))
    return new (await import('./exact/reduced-states.ts')).KernelStates(system, pool);
  const engine = await wholeStateEngine(system);
  return {
    cost: () => engine.cost.evaluation,
    async at(own, subsystems) {
      const { matrix } = engine.state(own);
      return subsystems.map((sites) => denseOf(partialTrace(matrix, sites)));
    },
  };
}
