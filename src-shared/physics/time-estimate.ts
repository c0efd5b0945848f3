import { isPaperSolver } from '../contract/experiment.ts';
import type { EngineName, Setup } from '../contract/experiment.ts';
import { chooseEngine } from './engine-choice.ts';

/** Seconds for one evaluation on one ordinary core, from each engine's operation count. */
const EVALUATION_SECONDS: Record<EngineName, (qubits: number, terms: number) => number> = {
  exact: (qubits, terms) => 2e-9 * terms * 4 ** qubits,
  sampled: (qubits, terms) => 1e-7 * terms * 2 ** qubits,
  classical: (qubits) => 4e-9 * qubits * 2 ** qubits,
  windows: (_, terms) => 3e-4 * terms,
  dense: (qubits) => 2e-7 * 8 ** qubits,
};

const START_UP_SECONDS = 0.2;

/** The engine that a fit would use, and its time to within a factor of a few. */
export function estimateRun(setup: Setup, cores: number): { engine: EngineName; seconds: number } {
  const { model, solver } = setup;
  const engine = chooseEngine(setup);
  const [qubits, terms] =
    model.kind === 'pauli'
      ? [model.qubits, model.terms.length]
      : [Math.log2(model.operators[0].re.length), model.operators.length];
  const plain = solver.name === 'qis' || solver.name === 'gd';
  const accelerated = isPaperSolver(solver.name);
  const steps = plain ? 150 * terms : accelerated ? 40 : 4;
  const perStep = solver.name === 'newton' ? terms : 1;
  const evaluations = Math.min(steps, solver.maxIterations ?? steps) * perStep;
  const threads =
    engine === 'dense' || engine === 'classical' ? 1 : (setup.engine.threads ?? cores);
  const seconds = (evaluations * EVALUATION_SECONDS[engine](qubits, terms)) / threads;
  return { engine, seconds: START_UP_SECONDS + seconds };
}
