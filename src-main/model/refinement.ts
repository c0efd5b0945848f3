import { maxAbs, type Vector } from '../../src-shared/algebra/vector.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import { FULL_ACCURACY, type Evaluation } from '../numerics/evaluator.ts';
import type { Engine, EngineError, Expectation, Purpose } from '../engines/engine.ts';
import type { GibbsModel } from './gibbs-model.ts';

/** A truncation this cheap is refined well past its goal, since digits then come almost free. */
const CHEAP = { seconds: 0.25, share: 1e-3 };

/** The one loop: measures on ever finer engines, until the error is allowed or none is finer. */
export async function refine<Found extends { error: EngineError | null }>(
  first: Engine,
  terms: readonly Term[],
  allowedOn: (engine: Engine) => Vector,
  measure: (engine: Engine) => Promise<Found>,
): Promise<Found & { engine: Engine }> {
  for (let engine = first; ;) {
    const found = await measure(engine);
    const finer =
      found.error && engine.refined({ ...found.error, terms, allowed: allowedOn(engine) });
    if (!finer) return { ...found, engine };
    engine = finer;
  }
}

/** The observables' values at θ, as accurately as the setup asks, and the engine that gave them. */
export async function expectAccurately(
  { setup, workbench, engine: create }: GibbsModel,
  purpose: Purpose,
  theta: Vector,
  observables: readonly Term[],
): Promise<Expectation & { engine: Engine }> {
  const first = await create(purpose, observables);
  // Values must be better than μ, which magnifies their error.
  const goalOn = (on: Engine): number =>
    ((setup.engine.accuracy ?? on.defaultAccuracy) * Math.min(setup.beta, 1)) / 10;
  const allowedOn = (on: Engine): Vector => {
    const cheap = on.errorKind === 'truncation' && on.cost.evaluation < CHEAP.seconds;
    return Float64Array.from(observables, () => goalOn(on) * (cheap ? CHEAP.share : 1));
  };
  const { error, engine } = await refine(first, observables, allowedOn, async (on) => ({
    error: await on.expect(theta, observables),
  }));
  const worst = maxAbs(error.errors);
  if (error.irreducible && error.irreducible.size > goalOn(engine))
    workbench.warn(error.irreducible.cause);
  if (worst > goalOn(engine))
    workbench.warn({ code: 'inexact-values', engine: engine.detail, error: finite(worst) });
  return { ...error, engine };
}

/** ln Z and the learned terms' values, with their errors where the engine has any. */
export async function simulateValues(
  model: GibbsModel,
  theta: Vector,
  purpose: Purpose = 'simulation',
): Promise<Evaluation & { engine: Engine; errors: Vector | null }> {
  const first = await model.engine(purpose);
  const { engine, errors } =
    first.errorKind === 'rounding' || !model.system
      ? { engine: first, errors: null }
      : await expectAccurately(model, purpose, theta, model.system.terms);
  const evaluation = await engine.evaluate(theta, FULL_ACCURACY);
  return { ...evaluation, engine, errors: engine.errorKind === 'rounding' ? null : errors };
}

export function finite(value: number | undefined): number | null {
  return Number.isFinite(value) ? (value as number) : null;
}

/** The accuracy in μ that is enough where no parameter depends on the values. */
const ROUGH_ACCURACY = { rounding: 1, truncation: 1e-3, sampling: 0.3 };

/** ln Z and the terms' values for the entropy of a state that was fitted without them. The entropy states their error. */
export async function roughValues(
  model: GibbsModel,
  theta: Vector,
): Promise<Evaluation & { engine: Engine }> {
  const { setup, workbench } = model;
  const { errorKind } = await model.engine('fit');
  const accuracy = setup.engine.accuracy ?? ROUGH_ACCURACY[errorKind] / Math.min(setup.beta, 1);
  const warn = (warning: Warning): void =>
    void (warning.code !== 'inexact-values' && workbench.warn(warning));
  const rough = {
    ...model,
    workbench: { ...workbench, warn },
    setup: { ...setup, engine: { ...setup.engine, accuracy } },
  };
  return simulateValues(rough, theta, 'prediction');
}
