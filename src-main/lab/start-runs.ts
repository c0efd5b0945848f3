import type { StoredData } from '../../db/data.ts';
import type { Setup } from '../../src-shared/contract/experiment.ts';
import { checkSetup } from './check-setup.ts';
import { runsChanged } from './context.ts';
import type { Context } from './context.ts';
import { PRODUCT_VERSION } from './version.ts';

/** Checks every setup, then queues them all or none. `preparationSeconds` went on reading their file. */
export function startRuns(
  context: Context,
  setups: readonly Setup[],
  data: StoredData,
  {
    continuedFrom,
    preparationSeconds = 0,
  }: { continuedFrom?: number; preparationSeconds?: number } = {},
): number[] {
  const { store } = context;
  const engines = setups.map((setup) => checkSetup(setup, data.summary));
  const common = {
    data,
    continuedFrom,
    owner: store.ownership.claim(),
    productVersion: PRODUCT_VERSION,
  };
  const ids = store.connection.write(() =>
    setups.map((setup, k) => {
      const id = store.writer.create({ ...common, setup, engine: engines[k] });
      if (preparationSeconds > 0) store.writer.clock(id, preparationSeconds);
      return id;
    }),
  );
  runsChanged(context, ids);
  return ids;
}
