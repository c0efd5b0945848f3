import { popCount } from '../../numerics/algebra/bits.ts';
import { denseOf, overlap, scaleRows } from '../../../src-shared/algebra/matrix.ts';
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { TargetState, ValuesData } from '../../../src-shared/contract/data.ts';
import { counted, significant } from '../../../src-shared/display.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { pauliIndex, stateOfPauliValues } from '../../data/statistics/pauli-values.ts';
import { qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { checkState } from '../../data/statistics/state.ts';
import type { Algebra } from '../../numerics/algebra/algebra.ts';

const HALF = Math.SQRT1_2;
const ONE_QUBIT: Record<string, number[]> = {
  0: [1, 0],
  1: [0, 1],
  '+': [HALF, HALF],
  '-': [HALF, -HALF],
};
const BELL_STATES = new Map([
  ['bell', [1, 0, 0, 1]],
  ['phi+', [1, 0, 0, 1]],
  ['phi-', [1, 0, 0, -1]],
  ['psi+', [0, 1, 1, 0]],
  ['psi-', [0, 1, -1, 0]],
  ['singlet', [0, 1, -1, 0]],
]);
/** A state that was printed, or saved in single precision, has eigenvalues this far from 0 that are not there. */
const ROUNDING = 1e-6;

/** The rows b of σ = Σ b b†, so that the fidelity is (tr √(b† ρ b))². */
export function targetRows(algebra: Algebra, target: TargetState, qubits: number): Dense {
  const size = 2 ** qubits;
  const checked = (dimension: number): void => {
    if (dimension !== size)
      throw new InputError(
        `the target has dimension ${dimension}, and the state of ${counted(qubits, 'qubit')} has ${size}; choose the sites to match`,
      );
  };
  if (typeof target === 'string' || target.kind === 'ket') {
    const { re, im } =
      typeof target === 'string' ? { re: namedKet(target, qubits), im: undefined } : target;
    checked(re.length);
    checked(im?.length ?? size);
    const ket = denseOf({ re: [re], im: im && [im] });
    if (!(overlap(ket, ket) > 0)) throw new InputError('the target is zero');
    return scaleRows(ket, [1 / Math.sqrt(overlap(ket, ket))]);
  }
  if (target.kind === 'state') checkState(target, 'the target');
  const matrix = target.kind === 'state' ? denseOf(target) : ofValues(target, qubits);
  checked(matrix.rows);
  const { levels, vectors } = algebra.eigenpairs(
    matrix,
    (all) => all.filter((level) => level > ROUNDING).length,
  );
  if (levels[size - 1] < -10 * ROUNDING)
    throw new InputError(
      `the target is no state: it has an eigenvalue of ${significant(levels[size - 1], 2)}`,
    );
  const trace = sum(levels.slice(0, vectors.rows));
  return scaleRows(
    vectors,
    levels.map((level) => Math.sqrt(level / trace)),
  );
}

function namedKet(typed: string, qubits: number): number[] {
  const name = typed.trim().toLowerCase();
  const amplitudes = (holds: (index: number) => boolean): number[] =>
    firstSites(2 ** qubits).map((index) => +holds(index));
  if (name === 'ghz') return amplitudes((index) => index === 0 || index === 2 ** qubits - 1);
  if (name === 'w') return amplitudes((index) => popCount(index) === 1);
  if (/^[01+-]{1,14}$/.test(name))
    return [...name].reduce(
      (ket, own) => ket.flatMap((a) => ONE_QUBIT[own].map((b) => a * b)),
      [1],
    );
  const bell = BELL_STATES.get(name);
  if (bell) return bell;
  throw new InputError(
    `there is no state ${quote(typed)}; the names are ${[...BELL_STATES.keys()].join(', ')}, ghz, w, and products such as 01+-`,
  );
}

/** Strings that the table leaves out are 0. */
function ofValues({ values }: ValuesData, qubits: number): Dense {
  const all = new Float64Array(4 ** qubits);
  for (const { term: text, value } of values) {
    const term = parseTerm(text);
    if (term.length > 1 || qubitsSpanned([term]) > qubits)
      throw new InputError(
        `the target's values must be of single strings on qubits 0 to ${qubits - 1}, and ${quote(text)} is not`,
      );
    all[pauliIndex(term[0].factors, qubits)] = value / term[0].weight;
  }
  all[0] = 1;
  return stateOfPauliValues(all);
}
