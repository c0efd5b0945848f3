import type { Sample } from '../../model/blocks.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { observe } from '../../model/observations.ts';
import { prepare } from '../../model/prepare.ts';
import { setupFor, type Selection } from '../../model/selection.ts';
import { Fitting } from './fitting.ts';

/** Far below any error bar. */
const SEARCH_TOLERANCE = 1e-6;

/** A fit of the chosen terms, whose stages and warnings are not the run's. */
export async function quietFitting(
  pool: GibbsModel,
  sample: Sample,
  selection: Selection,
  correlated: boolean,
): Promise<Fitting> {
  const { setup, workbench } = pool;
  const solver = {
    ...setup.solver,
    name: 'auto' as const,
    tolerance: SEARCH_TOLERANCE,
    maxIterations: undefined,
  };
  const progress = {
    begin() {},
    advance: (fraction: number | null) => workbench.progress.advance(fraction),
    iterate() {},
    async checkpoint() {},
  };
  const model = await prepare(setupFor(pool, selection, solver), {
    ...workbench,
    progress,
    warnings: [],
    warn() {},
  });
  return new Fitting(
    {
      model,
      engine: await model.engine('fit'),
      observations: await observe(model, sample, correlated),
    },
    model.setup.solver,
    true,
  );
}
