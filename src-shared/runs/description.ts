import type { EngineName, Model, Setup } from '../contract/experiment.ts';
import type { DataSummary } from '../contract/reading.ts';
import type { RunSummary } from '../contract/run.ts';
import { counted } from '../display.ts';
import { listed } from '../input-error.ts';
import { spinText } from '../model/ions.ts';
import { areQubits } from '../model/scope.ts';
import { qubitCount } from '../physics/sites.ts';
import { modelEntries } from './experiment.ts';

type Description = Pick<
  RunSummary,
  'name' | 'model' | 'source' | 'qubits' | 'termCount' | 'beta' | 'seed' | 'solver'
>;

/** The columns of the history that are known before a run starts. */
export function describeRun(setup: Setup, data: DataSummary): Description {
  const { model, beta } = setup;
  const simulated = data.kind === 'simulated' ? data : null;
  const shots = simulated?.shots ? `, ${simulated.shots} shots` : '';
  const size = model.kind === 'pauli' && model.family ? `, ${model.qubits} qubits` : '';
  return {
    name: setup.name || (simulated ? undefined : setup.source?.name) || describeModel(model) + size,
    model: setup.discover
      ? 'discovered'
      : `${setup.thermometry ? 'β of ' : ''}${describeModel(model)}`,
    source: simulated ? `simulated${shots}` : (setup.source?.name ?? data.kind),
    qubits: qubitsOf(model),
    termCount: modelEntries(model).length,
    beta,
    seed: (model.kind === 'pauli' ? model.seed : undefined) ?? simulated?.seed ?? null,
    solver: setup.solver.name,
  };
}

export function qubitsOf(model: Model): number | null {
  if (model.kind === 'file') return areQubits(model.spins) ? model.spins.length : null;
  return model.kind === 'pauli' ? qubitCount(model) : null;
}

/** Such as "2 spins of 1/2", or "spins 5/2, 1". */
export function describeSpins(spins: readonly number[]): string {
  const [first, ...others] = spins.map(spinText);
  return others.every((spin) => spin === first)
    ? `${counted(spins.length, 'spin')} of ${first}`
    : `spins ${listed([first, ...others])}`;
}

export function describeModel(model: Model): string {
  if (model.kind === 'file') return describeSpins(model.spins);
  if (model.kind === 'pauli')
    return model.family ?? `${model.terms.length} Pauli term${model.terms.length === 1 ? '' : 's'}`;
  return `${model.operators.length} operators in dimension ${model.operators[0].re.length}`;
}

const ENGINE_WORDS: Partial<Record<EngineName | 'auto', string>> = {
  windows: 'cluster expansion',
  sampled: 'quantum typicality',
  lanczos: 'finite-temperature Lanczos',
  mpo: 'matrix-product operator',
  'monte-carlo': 'Monte Carlo',
};

/** As the field calls it, where a flag keeps a shorter name. */
export function describeEngine(name: EngineName | 'auto'): string {
  return ENGINE_WORDS[name] ?? name;
}

export function isApproximate(name: EngineName | 'auto'): boolean {
  return !['exact', 'classical', 'dense', 'spectral'].includes(name);
}
