import type { Data } from '../../../src-shared/contract/data.ts';
import type { Discovery } from '../../../src-shared/contract/physics.ts';
import type { FitResult } from '../../../src-shared/contract/result.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { snapshotTerms } from '../../../src-shared/runs/snapshot.ts';
import { flagThreshold } from '../../data/statistics/significance.ts';
import type { Block } from '../../model/blocks.ts';
import type { ChooseEstimator } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { unmeasuredTerms } from '../../model/observations.ts';
import { prepareModel, presenting, type PreparedModel } from '../../model/prepared-model.ts';
import {
  NEEDS_ERRORS,
  setupFor,
  type Candidate,
  type Judge,
  type Selection,
} from '../../model/selection.ts';
import { resultOf } from '../result.ts';

/** The chance that any term of the pool that is not there is taken. */
const FALSE_DISCOVERY = 0.01;
const MAX_STEPS = 40;

/** Stepwise selection: adds the largest significant pulls, fits, drops what is no longer significant, and repeats. */
export async function discover(
  prepared: PreparedModel,
  blocks: readonly Block[],
  data: Data,
  choose: ChooseEstimator,
): Promise<FitResult> {
  const [{ sample }] = blocks;
  const pool = (await prepared.asTerms(blocks[0])) as GibbsModel;
  const { setup, system, workbench } = pool;
  if (!system || !sample?.measurements) throw new InputError(NEEDS_ERRORS);
  const unmeasured = unmeasuredTerms(pool, sample);
  if (unmeasured)
    throw new InputError(`${unmeasured}; take a smaller pool of terms, or more shots`);

  const threshold = flagThreshold(system.terms.length, FALSE_DISCOVERY);
  const { estimator, reason } = await choose(prepared, blocks);
  const judge = (await estimator.judge?.(pool, sample, threshold)) as Judge;
  const { selection, significant, path, strongestLeftOut } = await search(pool, judge, threshold);
  workbench.warn({ code: 'selected-terms', significant });

  const found = setupFor(pool, selection, setup.solver);
  const model = await prepareModel(
    found,
    presenting(workbench, (snapshot) => ({
      ...snapshot,
      terms: snapshotTerms(found, data, snapshot),
    })),
  );
  const final = (await choose(model, blocks)).estimator;
  return {
    ...(await resultOf(model, blocks, await final.fit(model, blocks), data.kind === 'simulated')),
    estimatorReason: reason,
    discovery: { pool: system.terms.length, threshold, path, strongestLeftOut },
  };
}

async function search(
  { learned, workbench }: GibbsModel,
  judge: Judge,
  threshold: number,
): Promise<
  Pick<Discovery, 'path' | 'strongestLeftOut'> & { selection: Selection; significant: boolean }
> {
  const named = ({ index, pull }: Candidate): { term: string; pull: number } => ({
    term: learned[index].label,
    pull,
  });
  const passes = ({ pull }: Candidate): boolean => Math.abs(pull) > threshold;
  const path: Discovery['path'] = [];
  const everDropped = new Set<number>();
  // A term that was dropped and is needed again stays, or the search could go round for ever.
  const returned = new Set<number>();
  let selection: Selection = new Map();
  let left = await judge.firstPulls();
  const significant = left.some(passes);
  while (path.length === 0 || left.some(passes)) {
    if (path.length === MAX_STEPS || selection.size >= judge.maxTerms) {
      workbench.warn({ code: 'discovery-stopped', cause: 'steps' });
      break;
    }
    workbench.progress.begin(
      `Discovering terms: step ${path.length + 1}, with ${selection.size} so far`,
    );
    const added = significant ? judge.batch(left.filter(passes), selection) : [left[0]];
    for (const { index } of added) if (everDropped.has(index)) returned.add(index);
    const step = await judge.step(
      new Map([...selection, ...added.map(({ index }) => [index, 0] as const)]),
      returned,
    );
    if (!step) {
      workbench.warn({ code: 'discovery-stopped', cause: 'fit' });
      if (selection.size === 0) selection.set(left[0].index, 0);
      break;
    }
    for (const { index } of step.dropped) everDropped.add(index);
    ({ selection, left } = step);
    path.push({ added: added.map(named), dropped: step.dropped.map(named), terms: selection.size });
  }
  const strongest = left.find(({ index }) => !selection.has(index));
  return { selection, significant, path, strongestLeftOut: strongest ? named(strongest) : null };
}
