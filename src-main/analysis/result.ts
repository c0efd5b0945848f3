// The one adapter from a `Fit` to the result that is stored, and that released programs read.
import type { FitResult, TermResult } from '../../src-shared/contract/result.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import { formatTerm, LETTERS, type Factor } from '../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../src-shared/physics/sites.ts';
import { bareTerm } from '../../src-shared/runs/snapshot.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { stopMessage } from '../../src-shared/runs/stop-message.ts';
import { verdictOf } from '../../src-shared/runs/verdict.ts';
import { warned } from '../../src-shared/runs/warning-text.ts';
import type { Block } from '../model/blocks.ts';
import { UNTESTED, type Fit, type ModelCheck } from '../model/fit.ts';
import type { GibbsModel } from '../model/gibbs-model.ts';
import { overParameters, type PreparedModel } from '../model/prepared-model.ts';
import { thermodynamicErrors, thermodynamics } from './thermodynamics.ts';

/** `isSimulated` says that the data were made from the model's own values. */
export async function resultOf(
  model: PreparedModel,
  blocks: readonly Block[],
  fit: Fit,
  isSimulated: boolean,
): Promise<FitResult> {
  const { setup, workbench } = model;
  const { status, solver, estimator, effort, engine, correlation, inseparable, state, evaluation } =
    fit;
  const { entropy, energy, fixedValues } = await thermodynamics(
    state.model,
    state.engine,
    state.theta,
    { ...evaluation, values: fit.matchedValues ?? evaluation.values },
  );
  const terms = overParameters<TermResult>(
    setup,
    (j, entry) => {
      const { value, moment, ...errors } = fit.parameters[j];
      return {
        ...bareTerm(entry, value),
        ...errors,
        ...moment,
        trueMu: isSimulated ? (entry.mu ?? null) : null,
      };
    },
    (k, entry) => ({
      ...bareTerm(entry, entry.mu ?? 0),
      fitted: model.spins ? null : fixedValues[k],
    }),
  );

  const succeeded = isSuccess(status);
  // The test of the model can take long, and a run that is cancelled during it keeps its error bars.
  if (succeeded && blocks.some(({ sample }) => sample?.measurements)) {
    const [mu, targets, fitted] = [
      terms.map((term) => term.mu),
      terms.map((term) => term.target),
      terms.map((term) => term.fitted),
    ];
    await workbench.progress.checkpoint({ mu, targets, fitted, terms, settled: true });
  }
  const errors = succeeded
    ? await thermodynamicErrors(state, evaluation.values, energy)
    : { entropyError: null, energyError: null };
  const check = succeeded ? await fit.test() : UNTESTED;
  const findings = {
    ...{
      status,
      solver,
      ...effort,
      estimator,
      entropy,
      energy,
      logZ: evaluation.logZ,
      terms,
      engine,
    },
    ...{
      regularization: null,
      witness: null,
      correlation,
      inseparable,
      ...errors,
      ...check,
      ...fit.findings,
    },
  };
  return {
    ...findings,
    message: stopMessage(findings, fit.circumstances),
    ...warned([
      ...fit.warnings,
      ...missedStrings(model, check),
      ...(fit.errorBarWarning ? [fit.errorBarWarning] : []),
      ...workbench.warnings,
      ...(verdictOf(check.goodness) === 'rejected' && !setup.thermometry
        ? unseenTerms(state.model, blocks)
        : []),
    ]),
  };
}

function missedStrings({ setup, spins }: PreparedModel, { outside }: ModelCheck): Warning[] {
  const pulls = outside.flatMap(({ term, score, flagged }) =>
    flagged ? [{ term, pull: score ?? 0 }] : [],
  );
  const code = setup.thermometry ? 'not-thermal' : spins ? 'missed-values' : 'missing-terms';
  return pulls.length > 0 ? [{ code, pulls }] : [];
}

/** A few fields and couplings that the model lacks, and that the shots could show only indirectly. */
function unseenTerms({ system, sites }: GibbsModel, blocks: readonly Block[]): Warning[] {
  const shots = blocks.flatMap(({ sample }) =>
    sample?.measurements && 'settings' in sample.data ? [sample.measurements] : [],
  );
  if (!system || shots.length === 0) return [];
  const bond = system.strings.find(({ length }) => length === 2)?.map(({ qubit }) => qubit) ?? [
    0, 1,
  ];
  const on = (qubit: number): Factor[] =>
    qubit < system.qubits ? LETTERS.map((letter) => ({ letter, qubit })) : [];
  const pairs = on(bond[0]).flatMap((first) => on(bond[1]).map((second) => [first, second]));
  const terms = [
    ...on(bond[0]).map((factor) => [factor]),
    ...pairs.sort((a, b) => +(b[0].letter === b[1].letter) - +(a[0].letter === a[1].letter)),
  ]
    .filter((factors) => !system.holds(factors))
    .map((factors) => [{ weight: 1, factors }])
    .filter((term) => !shots.some((measurements) => measurements.measures(term)));
  return terms.length > 0
    ? [
        {
          code: 'unmeasured-terms',
          terms: terms.slice(0, 3).map((term) => formatTerm(namedTerm(term, sites))),
        },
      ]
    : [];
}
