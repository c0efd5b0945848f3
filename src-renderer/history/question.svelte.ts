import type { EngineName, SolverName } from '../../src-shared/contract/experiment.ts';
import type { Status } from '../../src-shared/contract/result.ts';

/** What the history is asked for. It outlives the view, so that Back finds it as it was. */
export const asked = $state({
  search: '',
  status: '' as Status | '',
  solver: '' as SolverName | '',
  engine: '' as EngineName | 'auto' | '',
  tag: '',
  /** The studies that are unfolded. */
  open: [] as number[],
});
