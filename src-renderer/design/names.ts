import type { Family } from '../../src-shared/contract/experiment.ts';
import { counted } from '../../src-shared/display.ts';
import { latticeColumns } from '../../src-shared/physics/lattice.ts';
import type { Draft } from './draft.ts';

export const FAMILY_NAMES: Record<Family, string> = {
  ising: 'Ising (the paper’s)',
  transversal1d: 'Transversal1D (the paper’s)',
  local1d: 'Local1D (the paper’s)',
  tfim: 'Transverse-field Ising',
  xxz: 'XXZ, with Z fields',
  heisenberg: 'Heisenberg',
  xyz: 'XYZ, with X and Z fields',
  '2-local': 'General 2-local',
};

/** For a design that has been given none, as in "Uniform XXZ, 3 × 3 grid". */
export function defaultName({
  family,
  uniform,
  lattice,
  qubits,
  rows,
}: Pick<Draft, 'family' | 'uniform' | 'lattice' | 'qubits' | 'rows'>): string {
  if (!family)
    return `${counted(rows.filter(({ term }) => term.trim() !== '').length, 'term')} on ${counted(qubits, 'qubit')}`;
  const model = FAMILY_NAMES[family].replace(/(,| \().*/, '');
  const columns = latticeColumns(lattice, qubits);
  const size =
    lattice.shape === 'grid' && qubits % columns === 0
      ? `${qubits / columns} × ${columns} grid`
      : `${lattice.shape} of ${qubits}`;
  return `${uniform ? `Uniform ${model.replace(/^(Transverse-|General)/, (word) => word.toLowerCase())}` : model}, ${size}`;
}
