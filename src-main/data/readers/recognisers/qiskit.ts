import { InputError, listed } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import { Question, suggestRole } from '../advice/question.ts';
import { LineError, QISKIT } from '../read-context.ts';
import type { Recogniser } from '../mapping/mapping.ts';
import { listedBases } from '../shots/bases.ts';
import type { QubitBasis } from '../shots/bases.ts';
import { isBitArray } from '../shots/read-shots.ts';
import { firstNumbers } from '../tree/as-array.ts';
import { findPart, partsOf } from '../tree/parts.ts';
import { Dict } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { onlyPart, partsNamed } from './find.ts';

const MEASUREMENT_INDICES = 'ZXY';

export const qiskitRuntime: Recogniser = {
  needs: "a Sampler's BitArray",
  recognise(root) {
    const [bits, ...others] = partsOf(root).filter(({ value }) =>
      isBitArray(Array.isArray(value) ? value[0] : value),
    );
    if (others.length > 0) {
      const paths = [bits, ...others].map(({ path }) => path);
      throw new Question(
        `the file holds several registers: ${listed(paths)}`,
        paths.map((path) => suggestRole('bits', path)),
      );
    }
    return bits && { format: 'Qiskit Runtime Sampler', parts: { bits } };
  },
};

/** State tomography: for each circuit, counts and `metadata.m_idx`. */
export const qiskitExperiments: Recogniser = {
  needs: 'records with counts and metadata.m_idx',
  recognise(root, context) {
    if (partsNamed(root, 'midx').some(({ path }) => path.includes('composite_metadata')))
      throw new InputError(
        'these are the records of a composite experiment; save those of one part, from child_data(k).data()',
      );
    const indices = onlyPart(
      partsNamed(root, 'midx').filter(({ path }) => /(?:^|\.)metadata\.m_idx$/.test(path)),
      context,
    );
    const prefix = indices?.path.replace(/metadata\.m_idx$/, '') ?? '';
    const count = indices && findPart(root, `${prefix}counts`);
    if (!count) return undefined;
    const metadata = [findPart(root, `${prefix}metadata`)?.value].flat();
    const bases = metadata.map(basisOf);
    const clbits = bases
      .map(({ byQubit }) => byQubit)
      .join('')
      .includes('I');
    return {
      format: 'qiskit-experiments tomography',
      notices: [
        'In m_idx, 0, 1 and 2 are Z, X and Y, as in the default Pauli basis.',
        ...(clbits
          ? [
              'Qubits are numbered by their classical bits, and those that tomography did not measure are passed over.',
            ]
          : []),
      ],
      parts: { count },
      conventions: {
        tool: QISKIT,
        width: bases.reduce((widest, { byQubit }) => Math.max(widest, byQubit.length), 0),
        bases: listedBases('m_idx', bases.length, (k) => bases[k]),
      },
    };
  },
};

function basisOf(metadata: Tree | undefined, record: number): QubitBasis {
  const field = (key: string): number[] | undefined => {
    const value = metadata instanceof Dict ? metadata.get(key) : undefined;
    return value ? firstNumbers(value) : undefined;
  };
  const fault = (cause: string): LineError =>
    new LineError(metadata instanceof Dict ? metadata.line : 0, `record ${record + 1} ${cause}`);
  const indices = field('m_idx');
  if (!indices) throw fault('has no m_idx; remove the circuits that are not tomography');
  if (field('p_idx')?.length)
    throw fault('prepares a state for process tomography, and this reads one state');
  if (field('cond_clbits')?.length)
    throw fault('is conditional on other bits, so it holds several states');
  const clbits = field('clbits') ?? [...indices.keys()];
  const isBit = (bit: number): boolean => Number.isInteger(bit) && bit >= 0 && bit < MAX_QUBITS;
  if (
    new Set(clbits).size !== indices.length ||
    !clbits.every(isBit) ||
    indices.some((index) => !MEASUREMENT_INDICES[index])
  )
    throw fault('needs a classical bit and an index 0, 1 or 2 for each qubit');
  const letters = new Array<string>(Math.max(0, ...clbits) + 1).fill('I');
  indices.forEach((index, k) => (letters[clbits[k]] = MEASUREMENT_INDICES[index]));
  return { byQubit: letters.join(''), partial: true };
}
