import { vi } from 'vitest';
import { ClusterExpansionEngine } from '../../src-main/engines/cluster-expansion/cluster-expansion-engine.ts';
import { fit, pauliModel, valuesData } from './jobs.ts';

/** What the reference's own Trotter steps and truncation leave unknown of θ. */
const REFERENCE_ERROR = 3e-5;

/**
 * Fits a chain on windows of up to `maxWidth`. At each width that states an error, since a run may stop
 * at any, gives the worst term's true error over its stated one.
 */
export async function trueOverStated({ qubits, beta, terms, values, mu }, maxWidth) {
  const { prototype } = ClusterExpansionEngine;
  const { parameterError, refined } = prototype;
  const ratios = [];
  vi.spyOn(prototype, 'parameterError').mockImplementation(async function (found) {
    const stated = await parameterError.call(this, found);
    if (stated.errors.every(Number.isFinite))
      ratios.push(
        Math.max(
          ...found.theta.map(
            (x, j) => (Math.abs(x + beta * mu[j]) - REFERENCE_ERROR) / stated.errors[j],
          ),
          0,
        ),
      );
    return stated;
  });
  vi.spyOn(prototype, 'refined').mockImplementation(function (goal) {
    return this.detail.includes(` ${maxWidth} sites`) ? null : refined.call(this, goal);
  });
  const model = pauliModel(qubits, terms);
  const settings = { engine: { name: 'windows', accuracy: 1e-3 }, solver: { tolerance: 1e-6 } };
  const { status } = await fit({
    beta,
    model,
    data: valuesData(terms, values),
    ...settings,
  }).finally(vi.restoreAllMocks);
  return { status, ratios };
}
