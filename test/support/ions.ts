import { inUnit } from '../../src-shared/runs/quantity-text.ts';
import { distance, sharedPath } from './reference.ts';

export const IONS = [
  sharedPath('data/ions-10q-random-bases/unitaries_10_T_5_flr_1.mat'),
  '--column',
  'bits=qstates5',
  '--column',
  'basis=unitaries',
];

/** Model-free Rényi-2 entropies in bits at 5 ms, of the first 1 to 10 ions. */
const DIRECT = [0.94, 1.679, 2.279, 2.404, 2.756, 2.457, 2.394, 2.09, 1.552, 0.489];

/** A study of the first ions, and the most by which its direct entropies miss the right ones. */
export async function ionEntropies(lab, terms, ions) {
  const { rows } = await lab.json(
    'study',
    'run',
    ...IONS,
    '--terms',
    terms,
    '--sweep',
    `size=1..${ions}`,
  );
  const found = rows.map(({ estimates }) => inUnit(estimates.directRenyi2, 'bits').value);
  return { rows, missed: distance(found, DIRECT.slice(0, ions)) };
}
