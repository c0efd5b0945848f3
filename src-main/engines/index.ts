// The one registry. The lab reads it too, so an engine's code is loaded only by `create`.
import { denseOf, matrixData } from '../../src-shared/algebra/matrix.ts';
import { sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type {
  EngineName,
  EngineSettings,
  FileModel,
  Setup,
} from '../../src-shared/contract/experiment.ts';
import { counted } from '../../src-shared/display.ts';
import { InputError, QubitLimitError } from '../../src-shared/input-error.ts';
import { spinModelOf } from '../../src-shared/model/file-model.ts';
import { pauliModelOf } from '../../src-shared/model/hamiltonian.ts';
import type { SpinModel } from '../../src-shared/model/model-file.ts';
import { areQubits } from '../../src-shared/model/scope.ts';
import { MAX_EXACT_QUBITS } from '../../src-shared/physics/limits.ts';
import { normBound, type Term } from '../../src-shared/physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
import { partialTrace } from '../data/statistics/state.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { SOLVER_PROPERTIES } from '../../src-shared/runs/solver-properties.ts';
import type { Pool } from '../numerics/pool.ts';
import { classical } from './classical/spec.ts';
import { clusterExpansion } from './cluster-expansion/spec.ts';
import type {
  Engine,
  EngineSpec,
  Purpose,
  ReducedStates,
  StateSpace,
  WholeStateEngine,
} from './engine.ts';
import { exact } from './exact/spec.ts';
import { monteCarlo } from './monte-carlo/spec.ts';
import { mpo } from './mpo/spec.ts';
import type { Magnet } from './spectral/magnet.ts';
import { checkStateCount, dense, spectral } from './spectral/spec.ts';
import { typicality } from './typicality/spec.ts';

export const ENGINE_SPECS: Record<EngineName, EngineSpec> = {
  classical,
  exact,
  windows: clusterExpansion,
  sampled: typicality,
  mpo,
  'monte-carlo': monteCarlo,
  dense,
  spectral,
};

const NAMES = Object.keys(ENGINE_SPECS) as EngineName[];

/** The engine for a model: the one asked for if it fits, or else a refusal that says what would. */
export function chooseEngine({
  model,
  beta,
  solver,
  engine: { name: asked },
}: Pick<Setup, 'model' | 'beta' | 'engine'> & Partial<Setup>): EngineName {
  if (model.kind === 'file') return engineForFile({ model, beta, solver, engine: { name: asked } });
  if (model.kind === 'operators') {
    if (asked === 'auto' || asked === 'dense') return 'dense';
    if (asked === 'spectral') return asked;
    throw new InputError(`general operators need the spectral engine, not ${asked}`);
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

/** The engine that a model file is expected to take. Its estimator has the last word. */
function engineForFile(
  setup: Parameters<typeof chooseEngine>[0] & { model: FileModel },
): EngineName {
  const model = spinModelOf(setup.model);
  const operators = model.terms.map(({ operator }) => operator);
  const isSmall = model.spins.length <= spectral.maxQubits && setup.engine.name === 'auto';
  if (areQubits(model.spins) && !isSmall && operators.length > 0)
    return chooseEngine({
      ...setup,
      model: pauliModelOf(
        model,
        operators,
        operators.map(() => 0),
      ),
    });
  checkStateCount(model.spins);
  return 'spectral';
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

/** The spectral engine, which forms the whole state. */
export async function wholeStateEngine(
  source: StateSpace,
  pool: Pool,
  name: EngineName = 'spectral',
): Promise<WholeStateEngine> {
  return new (await import('./spectral/spectral-engine.ts')).SpectralEngine(source, pool, name);
}

export type { Magnet };
export type { MagnetLevels, ThermalProperties } from './spectral/thermal-sums.ts';
export type { FieldRequest } from './spectral/magnet.ts';

/** The engine for the bulk properties of a model file. */
export async function magnetOf(model: SpinModel, pool: Pool): Promise<Magnet> {
  return new (await import('./spectral/magnet.ts')).Magnet(model, pool);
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
  const engine = await wholeStateEngine(system, pool, 'dense');
  return {
    cost: () => engine.cost.evaluation,
    async at(own, subsystems) {
      const matrix = matrixData(engine.matrix(own));
      return subsystems.map((sites) => denseOf(partialTrace(matrix, sites)));
    },
  };
}
