import { dot } from '../../src-shared/algebra/vector.ts';
import type { OperatorModel, PauliModel, Setup } from '../../src-shared/contract/experiment.ts';
import { normBound } from '../../src-shared/physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { findDependences } from '../data/statistics/dependence.ts';
import { chooseEngine, createEngine, wholeStateEngine } from '../engines/index.ts';
import type { Workbench } from '../numerics/workbench.ts';
import { gaugeOf, type GibbsModel } from './gibbs-model.ts';

/** Makes a list of terms or operators ready. A model file is first turned into one, by `prepareModel`. */
export async function prepare(setup: Setup, workbench: Workbench): Promise<GibbsModel> {
  const { model } = setup;
  if (model.kind === 'pauli') return pauliModel(setup, model, workbench);
  return (await import('./operator-model.ts')).operatorModel(
    setup,
    model as OperatorModel,
    workbench,
  );
}

function pauliModel(setup: Setup, model: PauliModel, workbench: Workbench): GibbsModel {
  const { terms, sites } = model;
  const entries = terms.map(({ term, name, mu, fixed = false }) => ({
    label: term,
    name,
    mu,
    fixed,
  }));
  const learned = entries.filter(({ fixed }) => !fixed);
  const known = entries.filter(({ fixed }) => fixed);
  const fixedTerms = known.map(({ label }) => parseLocalTerm(label, sites));
  const fixed = fixedTerms.flatMap((term, k) =>
    term.map((part) => ({ ...part, weight: -setup.beta * (known[k].mu ?? 0) * part.weight })),
  );
  const system = new PauliSystem(
    qubitCount(model),
    learned.map(({ label }) => parseLocalTerm(label, sites)),
    fixed,
  );
  const engineName = chooseEngine(setup);

  const m = learned.length;
  const norms = Float64Array.from(system.terms, normBound);
  const variances = Float64Array.from(system.combinations, ({ weights }) => dot(weights, weights));
  const dependences = findDependences(system.combinations);
  const effects = { offsets: norms.map(() => 1 / (2 * m)), divisors: norms.map((N) => 2 * m * N) };
  return {
    ...{ setup, workbench, entries, learned, dependences, system, sites, fixedTerms, engineName },
    scales: { norms, variances, effects, gauge: gaugeOf(variances, dependences) },
    ranges: [...system.offsets].map((offset, j) => {
      const spread = norms[j] - Math.abs(offset);
      return { low: offset - spread, high: offset + spread };
    }),
    means: system.offsets,
    floor: -normBound(fixed),
    engine: (purpose, observables) =>
      createEngine(
        {
          name: engineName,
          settings: setup.engine,
          system,
          pool: workbench.pool(setup.engine.threads),
        },
        purpose,
        observables,
      ),
    dimension: 2 ** system.qubits,
    wholeState: () => wholeStateEngine(system, workbench.pool(setup.engine.threads)),
  };
}
