import { isDeepStrictEqual } from 'node:util';
import type { Data } from '../../src-shared/contract/data.ts';
import type { ModelTerm, Setup } from '../../src-shared/contract/experiment.ts';
import type { Learned, LearnedFrom } from '../../src-shared/contract/jobs.ts';
import type { NestedTest } from '../../src-shared/contract/physics.ts';
import { MAX_QUBITS } from '../../src-shared/physics/limits.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { formatString, weightedSum, type Term } from '../../src-shared/physics/pauli.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { isParametric } from '../../src-shared/runs/parameters.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { verdictOf } from '../../src-shared/runs/verdict.ts';
import { findDependences } from '../data/statistics/dependence.ts';
import { sitesOf } from '../data/statistics/subsystem.ts';
import type { Context } from './context.ts';
import { learnedWithData } from './learned.ts';

/** Tests the smaller of two nested models: on the terms that the larger adds, or by the ratio of their likelihoods. */
export async function testNested(context: Context, ids: readonly number[]): Promise<NestedTest> {
  const runs = ids.map((id) => context.store.runs.get(id));
  const unfitted = runs.find(({ status }) => !isSuccess(status));
  if (unfitted) return { reason: `run ${unfitted.id} has no finished fit` };
  const isByLikelihood = runs.some(isParametric);
  if (!isByLikelihood && !runs[0].data.hasErrors) return { reason: 'the data have no errors' };
  const [smaller, larger] = ids
    .map((id) => ({ id, ...learnedWithData(context, id) }))
    .sort((a, b) => freeTerms(a).length - freeTerms(b).length);
  if ([smaller, larger].some(({ setup }) => setup.model.kind === 'operators'))
    return { reason: 'the test is for Pauli terms' };
  if (!isDeepStrictEqual(dataOf(smaller), dataOf(larger)))
    return { reason: 'they are fits to different data' };
  if (!isByLikelihood && !isNested(smaller, larger))
    return { reason: 'neither holds all the terms of the other' };
  const extraTerms = freeTerms(larger).length - freeTerms(smaller).length;
  if (extraTerms === 0)
    return {
      reason: isByLikelihood ? 'they have equally many parameters' : 'they have the same terms',
    };

  const goodness = isByLikelihood
    ? await context.jobs.run('compareModels', { smaller, larger })
    : ((await context.jobs.run('testTerms', { ...smaller, terms: freeTerms(larger) })) ??
      `the engine of run ${smaller.id} cannot predict the other's terms well enough`);
  if (typeof goodness === 'string') return { reason: goodness };
  return {
    ...goodness,
    smaller: smaller.id,
    larger: larger.id,
    extraTerms,
    justified: verdictOf(goodness) === 'rejected',
  };
}

function freeTerms({ setup }: Learned): string[] {
  return modelEntries(setup.model).flatMap(({ term, fixed }) => (fixed ? [] : [term]));
}

/** Σ βμ H over the model's terms that pass. */
function exponent({ model, beta }: Setup, passes: (own: ModelTerm) => boolean): Term {
  const kept = modelEntries(model).filter(passes);
  return weightedSum(
    kept.map(({ term }) => parseTerm(term)),
    kept.map(({ mu = 0 }) => beta * mu),
  );
}

/** What was measured, whatever the conditions were taken to be. Simulated shots are the same where the state and the seed are. */
function dataOf({ data: json, setup, simulatedFrom = setup }: LearnedFrom): unknown {
  const { model } = setup;
  const sites = model.kind === 'pauli' ? (model.sites ?? firstSites(model.qubits)) : null;
  const data = JSON.parse(json) as Data;
  if (data.kind === 'blocks')
    return data.blocks.map((block) => [
      block.data,
      block.readout ?? setup.readout,
      block.data.kind === 'curve' ? null : sitesOf(block.data),
    ]);
  if (data.kind === 'sweeps') return data;
  if (data.kind !== 'simulated') return [[data, setup.readout, sites ?? sitesOf(data)]];
  if (model.kind === 'file')
    return [data, model.text, model.parameters.map(({ value }) => value), setup.beta];
  const state = exponent(simulatedFrom, () => true).map(
    ({ weight, factors }) => `${weight.toPrecision(12)} ${formatString(factors)}`,
  );
  return [data, sites, state.sort()];
}

function isNested(smaller: Learned, larger: Learned): boolean {
  const [inner, outer] = [smaller, larger].map((own) =>
    freeTerms(own).map((term) => parseTerm(term)),
  );
  const [known, theirs] = [smaller, larger].map(({ setup }) =>
    exponent(setup, ({ fixed }) => !!fixed),
  );
  const difference = weightedSum([known, theirs], [1, -1]);
  const { combinations } = new PauliSystem(MAX_QUBITS, [...outer, ...inner, difference]);
  const repeats = findDependences(combinations).filter(
    ({ terms }) => terms[terms.length - 1] >= outer.length,
  );
  return repeats.length === inner.length + 1;
}
