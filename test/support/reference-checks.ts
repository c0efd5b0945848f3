import { expect } from 'vitest';
import { familyModel } from '../../src-shared/physics/families.ts';
import { fit, job, pauliModel, setupFor, simulate, valuesData } from './jobs.ts';
import { distance } from './reference.ts';

export async function checkGibbsCase({
  qubits,
  beta,
  terms,
  mu,
  values,
  logZ,
  entropy,
  forwardOnly,
}) {
  const found = await simulate({ beta, model: pauliModel(qubits, terms, mu) });
  expect(
    distance(
      found.terms.map(({ value }) => value),
      values,
    ),
  ).toBeLessThan(forwardOnly ? 1e-9 : 1e-11);
  expect(Math.abs(found.logZ / logZ - 1)).toBeLessThan(forwardOnly ? 1e-9 : 1e-12);
  expect(found.entropy).toBeCloseTo(entropy, 9);
  if (forwardOnly) return;
  const learned = await fit({
    beta,
    model: pauliModel(qubits, terms),
    data: valuesData(terms, values),
    solver: { tolerance: 1e-10 },
  });
  expect(learned.status).toBe('converged');
  expect(distance(learned.mu, mu)).toBeLessThan(1e-6);
}

/** Without BB, rounding can move an accelerated count. */
export function allowedMiss({ solver, bb, iterations }) {
  return solver === 'qis' || solver === 'gd' ? 1 : bb ? 2 : 0.15 * iterations;
}

export async function checkPaperRun(
  { family, qubits, seed },
  { solver, bb, complete, iterations, firstLosses },
) {
  const model = familyModel(family, qubits, seed);
  const found = await fit({ model, solver: { name: solver, bb, complete, lossTolerance: 1e-7 } });
  expect(found.status).toBe('converged');
  expect(
    distance(
      found.history.slice(0, 4).map(({ loss }) => loss),
      firstLosses,
    ),
  ).toBeLessThan(1e-9);
  expect(Math.abs(found.iterations - iterations)).toBeLessThanOrEqual(
    allowedMiss({ solver, bb, iterations }),
  );
}

export async function checkRadii({ family, qubits, seed, qisRadius, gdRadius }) {
  const model = familyModel(family, qubits, seed);
  const { output } = await job('analyze', {
    setup: setupFor({ model }),
    mu: model.terms.map(({ mu }) => mu),
  });
  expect(distance([output.qisRadius, output.gdRadius], [qisRadius, gdRadius])).toBeLessThan(1e-7);
}

export const paperRuns = (cases) =>
  cases.flatMap((own) =>
    own.runs.map((run) => [
      `${own.family} ${own.qubits}, ${run.solver}${run.bb ? ', BB' : ''}${run.complete ? ', complete' : ''}`,
      own,
      run,
    ]),
  );

export async function fitChain({ qubits, beta, terms, values }, engine) {
  return fit({
    beta,
    engine,
    model: pauliModel(qubits, terms),
    data: valuesData(terms, values),
    solver: { tolerance: 1e-8 },
  });
}
