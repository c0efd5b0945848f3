import { isDeepStrictEqual } from 'node:util';
import type { Data } from '../../src-shared/contract/data.ts';
import type { ModelTerm, PauliModel, Setup } from '../../src-shared/contract/experiment.ts';
import type { Learned, LearnedFrom } from '../../src-shared/contract/jobs.ts';
import type { NestedTest } from '../../src-shared/contract/physics.ts';
import { MAX_QUBITS } from '../../src-shared/physics/limits.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { formatString, weightedSum } from '../../src-shared/physics/pauli.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { verdictOf } from '../../src-shared/runs/verdict.ts';
import { findDependences } from '../../src-shared/statistics/dependence.ts';
import type { Context } from './context.ts';
import { learnedWithData } from './learned.ts';

/** Tests the smaller of two nested models on the terms that the larger adds. */
export async function testNested(context: Context, ids: readonly number[]): Promise<NestedTest> {
  const runs = ids.map((id) => context.store.runs.get(id));
  const unfitted = runs.find(({ status }) => !isSuccess(status));
  if (unfitted) return { reason: `run ${unfitted.id} has no finished fit` };
  if (!runs[0].data.hasErrors) return { reason: 'the data have no errors' };
  const [smaller, larger] = ids
    .map((id) => ({ id, ...learnedWithData(context, id) }))
    .sort((a, b) => freeTerms(a).length - freeTerms(b).length);
  const [inner, outer] = [smaller.setup.model, larger.setup.model];
  if (inner.kind !== 'pauli' || outer.kind !== 'pauli')
    return { reason: 'the test is for Pauli terms' };
  if (!isDeepStrictEqual(dataOf(smaller), dataOf(larger)))
    return { reason: 'they are fits to different data' };
  if (!isNested(smaller, larger)) return { reason: 'neither holds all the terms of the other' };
  const extraTerms = freeTerms(larger).length - freeTerms(smaller).length;
  if (extraTerms === 0) return { reason: 'they have the same terms' };
  const goodness = await context.jobs.run('testTerms', { ...smaller, terms: freeTerms(larger) });
  if (!goodness)
    return {
      reason: `the engine of run ${smaller.id} cannot predict the other's terms well enough`,
    };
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

/** Simulated shots are the same where the state and the seed are, but for the bases, and either's will do. */
function dataOf({ data, setup, simulatedFrom = setup }: LearnedFrom): unknown {
  const { sites, qubits } = setup.model as PauliModel;
  const simulated = data.length < 200 && (JSON.parse(data) as Data).kind === 'simulated';
  const state =
    simulated &&
    exponent(simulatedFrom, () => true)
      .map(({ weight, factors }) => `${weight.toPrecision(12)} ${formatString(factors)}`)
      .sort();
  return [data, setup.readout, sites ?? firstSites(qubits), state];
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
