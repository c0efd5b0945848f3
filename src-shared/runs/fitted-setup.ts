// Discovery and thermometry fit another model than their setup's: some of its terms, or their sum.

import { dot } from '../algebra/vector.ts';
import type { EngineName, ModelTerm, PauliModel, Setup } from '../contract/experiment.ts';
import type { DataJson, Learned, LearnedFrom } from '../contract/jobs.ts';
import type { FitResult } from '../contract/result.ts';
import type { RunDetail } from '../contract/run.ts';
import { InputError } from '../input-error.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatTerm, qubitsSpanned, termKey, weightedSum } from '../physics/pauli.ts';
import { namedTerm, qubitCount } from '../physics/sites.ts';
import { termSet } from '../physics/term-sets.ts';
import { errorsToPropagate } from './coefficient-text.ts';
import { modelEntries } from './experiment.ts';

type Run = Pick<RunDetail, 'setup' | 'beta' | 'terms'>;

/** Whether a run's engine works on spins of any size, as later jobs on that run then should. */
export function isOfWholeSpectrum(engine: EngineName | null | undefined): boolean {
  return engine === 'spectral' || engine === 'lanczos';
}

/** Simulated discovery draws its data from the model, among the pool's other terms at 0. */
export function withPool(setup: Setup): Setup {
  const { model, discover } = setup;
  if (!discover?.pool || model.kind !== 'pauli') return setup;
  const known = new Set(model.terms.map(({ term }) => termKey(parseTerm(term))));
  const others = termSet(discover.pool, qubitCount(model))
    .map((term) => namedTerm(parseTerm(term), model.sites))
    .filter((term) => !known.has(termKey(term)))
    .map((term) => ({ term: formatTerm(term), mu: 0 }));
  return { ...setup, model: { ...model, terms: [...model.terms, ...others] } };
}

export function withTerms(setup: Setup, terms: ModelTerm[], start?: number[]): Setup {
  const { qubits, sites, lattice } = setup.model as PauliModel;
  return {
    ...setup,
    discover: undefined,
    model: { kind: 'pauli', qubits, sites, lattice, terms },
    solver: { ...setup.solver, start },
  };
}

/** The whole Hamiltonian as one term, whose coefficient is β over the nominal one. */
export function thermometerSetup(setup: Setup): Setup {
  const entries = modelEntries(setup.model);
  const whole = weightedSum(
    entries.map(({ term }) => parseTerm(term)),
    entries.map(({ mu = 0 }) => mu),
  );
  if (qubitsSpanned([whole]) === 0)
    throw new InputError('this Hamiltonian is a constant, so it has no temperature');
  return withTerms(setup, [{ term: formatTerm(whole), mu: 1 }], setup.solver.start);
}

/** The model that a run fitted, with its coefficients. */
export function fittedBy({ setup, beta, terms }: Run): Learned {
  const mu = terms.map((own) => own.mu);
  if (setup.thermometry) {
    const given = modelEntries(setup.model).map((own) => own.mu ?? 0);
    return {
      setup: thermometerSetup(setup),
      mu: [(beta / setup.beta) * (dot(mu, given) / dot(given, given))],
    };
  }
  if (!setup.discover) return { setup, mu };
  const found = terms.map(({ term, name, fixed, mu: own, trueMu }) => ({
    term,
    ...(name && { name }),
    ...(fixed ? { fixed, mu: own } : trueMu !== null && { mu: trueMu }),
  }));
  return { setup: withTerms(setup, found), mu };
}

export function learnedFrom(
  run: Run & {
    result: Pick<
      FitResult,
      | 'regularization'
      | 'thermometry'
      | 'estimator'
      | 'engine'
      | 'correlation'
      | 'serialCorrelation'
    > | null;
  },
  data: DataJson,
): LearnedFrom {
  const { setup, terms, result } = run;
  const learned = fittedBy(run);

  return {
    ...learned,
    unbounded: terms.some((own) => own.unbounded),

    // An engine that took over from another need not wait for that again.
    ...(result &&
      setup.engine.name === 'auto' &&
      result.engine.name === 'mpo' && {
        setup: { ...learned.setup, engine: { ...setup.engine, name: 'mpo' } },
      }),
    estimator: result?.estimator,
    errors: errorsToPropagate(terms, result ?? {}),
    correlation: result?.correlation,
    isSpectral: isOfWholeSpectrum(result?.engine.name),
    data,
    penalty: result?.regularization?.penalty ?? 0,
    engineErrors: setup.thermometry
      ? [(result?.thermometry?.engineError ?? 0) / setup.beta]
      : terms.map(({ engineError }) => engineError),
    ...(learned.setup !== setup && { simulatedFrom: withPool(setup) }),
  };
}
