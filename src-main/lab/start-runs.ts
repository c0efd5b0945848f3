import type { StoredData } from '../../db/data.ts';
import type { Setup } from '../../src-shared/contract/experiment.ts';
import { checkSetup } from '../../src-shared/runs/check-setup.ts';
import { runsChanged } from './context.ts';
import type { Context } from './context.ts';
import { PRODUCT_VERSION } from './version.ts';

/** Checks every setup, then queues them all or none. */
export function startRuns(
  context: Context,
  setups: readonly Setup[],
  data: StoredData,
  continuedFrom?: number,
): number[] {
  const { store } = context;
  for (const setup of setups) checkSetup(setup, data.summary);
  const common = {
    data,
    continuedFrom,
    owner: store.ownership.claim(),
    productVersion: PRODUCT_VERSION,
  };
  const ids = store.connection.write(() =>
    setups.map((setup) => store.writer.create({ ...common, setup })),
  );
  runsChanged(context, ids);
  return ids;
}
