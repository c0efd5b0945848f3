import { dot } from '../../../src-shared/algebra/vector.ts';
import type { EngineName, PauliModel, Setup } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { chooseEngine } from '../../../src-shared/physics/engine-choice.ts';
import { ENGINE_QUBITS } from '../../../src-shared/physics/limits.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { normBound } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine } from '../../../src-shared/solvers/engine.ts';
import { findDependences } from '../../../src-shared/statistics/dependence.ts';
import { makeEngine } from '../../engines/backend.ts';
import type { Backend } from '../../engines/backend.ts';
import { makeGuides } from '../../engines/clusters/guides.ts';
import { windowWidths } from '../../engines/clusters/widths.ts';
import { DenseEngine } from '../../engines/dense/dense-engine.ts';
import type { Workbench } from '../workbench.ts';
import { pinsOf } from './subject.ts';
import type { Subject } from './subject.ts';

export function pauliSubject(setup: Setup, model: PauliModel, workbench: Workbench): Subject {
  const { qubits } = model;
  const entries = model.terms.map(({ term, mu, fixed = false }) => ({ label: term, mu, fixed }));
  const learned = entries.filter(({ fixed }) => !fixed);
  const known = entries.filter(({ fixed }) => fixed);
  const fixedTerms = known.map(({ label }) => parseTerm(label));
  const fixed = fixedTerms.flatMap((term, k) =>
    term.map((part) => ({ ...part, weight: -setup.beta * (known[k].mu ?? 0) * part.weight })),
  );
  const system = new PauliSystem(
    qubits,
    learned.map(({ label }) => parseTerm(label)),
    fixed,
  );
  const pool = workbench.pool(setup.engine.threads);

  const m = learned.length;
  const norms = Float64Array.from(system.terms, normBound);
  const variances = Float64Array.from(system.combinations, ({ weights }) => dot(weights, weights));
  const dependences = findDependences(system.combinations);
  const effects = { offsets: norms.map(() => 1 / (2 * m)), divisors: norms.map((N) => 2 * m * N) };
  let last: { key: string; engine: Engine; guides?: Engine[] } | undefined;
  return {
    setup,
    workbench,
    entries,
    learned,
    scales: { norms, variances, effects, pins: pinsOf(variances, dependences) },
    ranges: [...system.offsets].map((offset, j) => {
      const spread = norms[j] - Math.abs(offset);
      return { low: offset - spread, high: offset + spread };
    }),
    means: system.offsets,
    dependences,
    floor: -normBound(fixed),
    pauli: { system, fixedTerms, pool },
    backend: firstBackend(chooseEngine(setup), system),
    engine(backend) {
      const key = JSON.stringify(backend);
      if (last?.key !== key) last = { key, engine: makeEngine(backend, system, pool) };
      return last.engine;
    },
    guides(engine) {
      const make = (): Engine[] => makeGuides(system, pool, engine.cost.evaluation);
      return last?.engine === engine ? (last.guides ??= make()) : make();
    },
    dense() {
      if (qubits <= ENGINE_QUBITS.dense) return DenseEngine.of(system);
      throw new InputError(
        `the whole state is formed up to ${ENGINE_QUBITS.dense} qubits, and this has ${qubits}`,
      );
    },
  };
}

function firstBackend(name: EngineName, system: PauliSystem): Backend {
  if (name === 'windows') return { name, widths: windowWidths(system).slice(0, 1) };
  return name === 'sampled' ? { name, blocks: 2, firstStream: 0 } : { name };
}
