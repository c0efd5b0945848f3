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
import { MAX_LANCZOS_STATES } from '../../src-shared/model/limits.ts';
import type { SpinModel } from '../../src-shared/model/model-file.ts';
import { areQubits, stateCount } from '../../src-shared/model/scope.ts';
import { MAX_EXACT_QUBITS, MAX_SHOT_QUBITS } from '../../src-shared/physics/limits.ts';
import { normBound, type Term } from '../../src-shared/physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { SOLVER_PROPERTIES } from '../../src-shared/runs/solver-properties.ts';
import { partialTrace } from '../data/statistics/state.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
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
import { lanczos } from './lanczos/spec.ts';
import { monteCarlo } from './monte-carlo/spec.ts';
import { mpo } from './mpo/spec.ts';
import { tooManyStates, whyTooLarge } from './spectral/block-sizes.ts';
import type { LevelFinder } from './spectral/level-finder.ts';
import type { Magnet } from './spectral/magnet.ts';
import { dense, spectral } from './spectral/spec.ts';
import { commonGOf } from './spectral/zero-field.ts';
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
  lanczos,
};

const NAMES = Object.keys(ENGINE_SPECS) as EngineName[];

/** The engine for a model: the one asked for if it fits, or else a refusal that says what would. */
export function chooseEngine(
  {
    model,
    beta,
    solver,
    engine: { name: asked },
  }: Pick<Setup, 'model' | 'beta' | 'engine'> & Partial<Setup>,
  hasCurves = false,
): EngineName {
  if (model.kind === 'file')
    return engineForFile({ model, beta, solver, engine: { name: asked }, hasCurves });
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
  setup: Parameters<typeof chooseEngine>[0] & { model: FileModel; hasCurves: boolean },
): EngineName {
  const model = spinModelOf(setup.model);
  const operators = model.terms.map(({ operator }) => operator);
  const isSmall = model.spins.length <= MAX_SHOT_QUBITS && setup.engine.name === 'auto';
  if (
    areQubits(model.spins) &&
    !isSmall &&
    setup.engine.name !== 'lanczos' &&
    !setup.hasCurves &&
    operators.length > 0
  )
    return chooseEngine({
      ...setup,
      model: pauliModelOf(
        model,
        operators,
        operators.map(() => 0),
      ),
    });
  return magnetEngineFor(model, setup.engine.name);
}

/** A magnet is diagonalised where it can be. Past that, the Lanczos method takes those that one spectrum serves. */
function magnetEngineFor(model: SpinModel, asked: EngineName | 'auto'): Magnet['name'] {
  const refusal =
    asked === 'lanczos'
      ? ''
      : whyTooLarge(
          model.terms.map(({ operator }) => operator),
          model.spins,
        );
  if (refusal === null) return 'spectral';
  if (asked !== 'auto' && refusal) throw new InputError(refusal);
  if (stateCount(model.spins) > MAX_LANCZOS_STATES)
    throw new InputError(tooManyStates(model.spins, 'lanczos', MAX_LANCZOS_STATES));
  if (commonGOf(model)) return 'lanczos';
  throw new InputError(
    `${refusal && `${refusal}. `}${refusal ? 'The' : 'the'} lanczos engine needs terms that conserve total Sz, and one g for all sites`,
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

/** The spectral engine, which forms the whole state. */
export async function wholeStateEngine(
  source: StateSpace,
  pool: Pool,
  name: EngineName = 'spectral',
): Promise<WholeStateEngine> {
  return new (await import('./spectral/spectral-engine.ts')).SpectralEngine(source, pool, name);
}

export type { Magnet };
export type { Approximation, FieldRequest, FieldResult, Resolution } from './spectral/magnet.ts';
export type { LevelFinder };
export { REPLICAS } from './lanczos/spec.ts';

/** The engine for the bulk properties of a model file. */
export async function magnetOf(
  model: SpinModel,
  pool: Pool,
  asked: EngineName | 'auto' = 'auto',
): Promise<Magnet> {
  return new (await import('./spectral/magnet.ts')).Magnet(
    model,
    pool,
    magnetEngineFor(model, asked),
  );
}

/** The engine for one thermal state of any spins. */
export async function spinsEngine(
  source: Extract<StateSpace, { spins: unknown }>,
  pool: Pool,
): Promise<Engine> {
  if (!whyTooLarge(source.terms, source.spins)) return wholeStateEngine(source, pool);
  if (stateCount(source.spins) > MAX_LANCZOS_STATES)
    throw new InputError(tooManyStates(source.spins, 'lanczos', MAX_LANCZOS_STATES));
  return new (await import('./lanczos/lanczos-engine.ts')).LanczosEngine(source, pool);
}

/** Finds and describes the lowest levels of a model's Hamiltonian in zero field. */
export async function levelFinderOf(model: SpinModel, algebra: Algebra): Promise<LevelFinder> {
  return new (await import('./spectral/level-finder.ts')).LevelFinder(model, algebra);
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
