import { maxAbs, padded, subtract } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { FULL_ACCURACY } from '../../../src-shared/solvers/engine.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { makeEngine } from '../../engines/backend.ts';
import type { Backend } from '../../engines/backend.ts';
import { isAffordable, windowWidths } from '../../engines/clusters/widths.ts';
import { windingError } from '../../engines/clusters/winding.ts';
import type { Pool } from '../../engines/kernel/pool.ts';
import { SampledEngine, standardErrors } from '../../engines/sampled/sampled-engine.ts';
import type { Subject } from './subject.ts';

/** The error in μ that each approximate engine aims for by default. */
export const DEFAULT_ACCURACY = { windows: 1e-6, sampled: 5e-2 };

/** A simulation draws other columns than a fit, or their errors would cancel and flatter it. */
const SIMULATION_STREAM = 1 << 20;
/** Rough seconds. Windows this cheap are widened even when they are already good enough. */
const CHEAP = 1;

export interface Forward extends Evaluation {
  backend: Backend;
  engine: Engine;
  /** Each value's estimated error; null from an exact engine. */
  errors: Vector | null;
}

/** The values at θ of the learned terms and then `observed`, as accurately as the setup asks. */
export async function forward(
  subject: Subject,
  theta: Vector,
  observed: readonly Term[] = [],
): Promise<Forward> {
  const { backend, pauli, setup, workbench } = subject;
  if (!pauli || (backend.name !== 'windows' && backend.name !== 'sampled')) {
    const engine =
      pauli && observed.length > 0
        ? makeEngine(backend, pauli.system.extended(observed), pauli.pool)
        : subject.engine(backend);
    const evaluation = await engine.evaluate(
      padded(theta, theta.length + observed.length),
      FULL_ACCURACY,
    );
    return { ...evaluation, backend, engine, errors: null };
  }
  const system = pauli.system.extended(observed);
  // Values must be better than μ, which magnifies their error.
  const goal =
    ((setup.engine.accuracy ?? DEFAULT_ACCURACY[backend.name]) * Math.min(setup.beta, 1)) / 10;
  const refine = backend.name === 'windows' ? widenWindows : addColumns;
  const result = await refine(system, pauli.pool, padded(theta, system.terms.length), goal);
  const worst = maxAbs(result.errors ?? []);
  if (worst > goal) {
    workbench.warnings.add(
      `With ${result.engine.detail}, computed values may be off by ${worst.toPrecision(2)}; ` +
        'the engine can do no better at this temperature.',
    );
  }
  return result;
}

async function widenWindows(
  system: PauliSystem,
  pool: Pool,
  theta: Vector,
  goal: number,
): Promise<Forward> {
  let last: Forward | undefined;
  const ladder = windowWidths(system);
  for (const width of ladder) {
    const backend: Backend = { name: 'windows', widths: [width] };
    const engine = makeEngine(backend, system, pool);
    const worst = maxAbs(last?.errors ?? [Infinity]);
    // A small system is done whole, which leaves no error round a ring.
    const enough =
      !ladder.includes(system.qubits) &&
      worst <= (engine.cost.evaluation < CHEAP ? goal / 1000 : goal);
    if (last && (enough || !isAffordable(engine.cost.evaluation, system.qubits))) break;
    const evaluation = await engine.evaluate(theta, 1e-13);
    if (engine.fidelity === 'exact') return { ...evaluation, backend, engine, errors: null };
    const errors = subtract(evaluation.values, last?.values ?? theta.map(() => 0)).map(Math.abs);
    last = { ...evaluation, backend, engine, errors };
  }
  const result = last as Forward;
  const winding = Math.min(await windingError(system, pool, theta), 1);
  return { ...result, errors: result.errors?.map((error) => error + winding) ?? null };
}

async function addColumns(
  system: PauliSystem,
  pool: Pool,
  theta: Vector,
  goal: number,
): Promise<Forward> {
  for (let blocks = 2; ;) {
    const engine = new SampledEngine(system, pool, blocks, SIMULATION_STREAM);
    const { deviations, ...evaluation } = await engine.scatter(theta);
    const errors = standardErrors(deviations);
    const wanted = engine.blocksFor(maxAbs(errors) / goal);
    const backend = { name: 'sampled', blocks, firstStream: SIMULATION_STREAM } as const;
    if (wanted === blocks) return { ...evaluation, backend, engine, errors };
    blocks = wanted;
  }
}
