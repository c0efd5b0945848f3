// The one registry of estimators, and the choice among them. An estimator's code is loaded only when it is needed.
import type { EstimatorName } from '../../src-shared/contract/experiment.ts';
import { InputError } from '../../src-shared/input-error.ts';
import { qubitCount } from '../../src-shared/physics/sites.ts';
import type { Block } from '../model/blocks.ts';
import type { ChooseEstimator, Estimator, Refusal } from '../model/fit.ts';
import type { PreparedModel } from '../model/prepared-model.ts';

const LOADERS = {
  'maximum-entropy': async () => (await import('./maximum-entropy/index.ts')).maximumEntropy,
  pseudolikelihood: async () => (await import('./pseudolikelihood/index.ts')).pseudolikelihood,
  likelihood: async () => (await import('./likelihood/index.ts')).likelihood,
  'least-squares': async () => (await import('./least-squares/index.ts')).leastSquaresEstimator,
} satisfies Record<EstimatorName, () => Promise<Estimator>>;

/** Up to this many spins, the sum over all configurations gives the maximum-entropy fit exactly. */
const MAX_SUMMED_SPINS = 24;

export function estimatorNamed<Name extends EstimatorName>(
  name: Name,
): ReturnType<(typeof LOADERS)[Name]> {
  return LOADERS[name]() as ReturnType<(typeof LOADERS)[Name]>;
}

/** The estimator that was asked for, or else the first that takes the model and its data. */
export async function chooseEstimator(
  model: PreparedModel,
  blocks: readonly Block[],
): ReturnType<ChooseEstimator> {
  const { estimator: asked = 'auto' } = model.setup;
  const refusals = new Map<EstimatorName, Refusal>();
  for (const name of asked === 'auto' ? candidatesFor(model) : [asked]) {
    const estimator = await estimatorNamed(name);
    const refusal = await estimator.refusal(model, blocks);
    if (!refusal)
      return {
        estimator,
        reason: asked === 'auto' ? reasonFor(name, refusals, blocks) : 'It was asked for.',
      };
    refusals.set(name, refusal);
  }
  if (asked !== 'auto') {
    const refusal = refusals.get(asked) as Refusal;
    throw new InputError(
      refusal.startsWith('it ')
        ? `${asked} ${refusal.slice(3)}`
        : `${asked} cannot fit this, because ${refusal}`,
    );
  }
  const last = refusals.get('least-squares');
  throw new InputError(
    `${refusals.get('maximum-entropy')}${last ? `. Least squares cannot fit this either, because ${last}` : ''}`,
  );
}

function candidatesFor({
  setup: { model, engine, solver, discover, thermometry },
}: PreparedModel): EstimatorName[] {
  const sites =
    model.kind === 'pauli' ? qubitCount(model) : model.kind === 'file' ? model.spins.length : 0;
  const isUnsteered =
    engine.name === 'auto' && solver.name === 'auto' && solver.penalty === undefined;
  return [
    ...(isUnsteered && sites > MAX_SUMMED_SPINS ? (['pseudolikelihood'] as const) : []),
    'maximum-entropy',
    ...(discover || thermometry ? [] : (['likelihood', 'least-squares'] as const)),
  ];
}

function reasonFor(
  name: EstimatorName,
  refusals: ReadonlyMap<EstimatorName, Refusal>,
  blocks: readonly Block[],
): string {
  if (name === 'pseudolikelihood')
    return `The data are samples of more than ${MAX_SUMMED_SPINS} classical spins, which are too many to sum over.`;
  if (name === 'maximum-entropy')
    return 'The data give the value of every term at one temperature.';
  if (name === 'least-squares' && blocks.some(({ curve }) => curve)) return 'The data hold curves.';
  const first = `Maximum entropy does not apply, because ${refusals.get('maximum-entropy')}.`;
  const hasShots = blocks.some(({ sample }) => sample && 'settings' in sample.data);
  if (name === 'likelihood')
    return `${first} The likelihood of the shots needs no more than they measure.`;
  return hasShots
    ? `${first} Nor does likelihood, because ${refusals.get('likelihood')}. The short strings that the shots measure are fitted.`
    : first;
}
