import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, listed } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import type { ReadContext } from '../read-context.ts';
import { collectHamiltonian, couplingOf } from './hamiltonian.ts';
import { QubitRegister } from './qubit-register.ts';

/** Each kind of variable is `constant + slope · Z`. */
const VARIABLES = {
  spin: { constant: 0, slope: 1, meaning: 'v = Z is +1 or −1' },
  binary: { constant: 0.5, slope: 0.5, meaning: 'v = (1 + Z)/2 is 1 or 0, as in dimod' },
  occupation: { constant: 0.5, slope: -0.5, meaning: 'v = (1 − Z)/2 is 0 or 1' },
};

/** A coefficient with the variables that it multiplies: none, one for a field, or two for a coupling. */
export type IsingTerm = [coefficient: number, ...variables: string[]];

export interface IsingModel {
  kind: keyof typeof VARIABLES;
  terms: IsingTerm[];
  /** All the variables, where the file lists them. Some may be in no term. */
  variables?: string[];
  /** Set where the format fixes the sign of H and the kind of variable. */
  isDefined?: boolean;
}

/** Writes H = Σ h_i v_i + Σ J_ij v_i v_j as a sum of products of Z. */
export function readIsingModel(
  { kind, terms, variables = [], isDefined }: IsingModel,
  context: ReadContext,
): FileContent {
  const { constant, slope, meaning } = VARIABLES[kind];
  const sign = context.options.flipSign ? -1 : 1;
  const qubitOf = numbering([...variables, ...terms.flatMap(([, ...names]) => names)], context);
  const coefficients = new Map<string, number>();
  function add(coefficient: number, ...qubits: number[]): void {
    const key = qubits.sort((a, b) => a - b).join(' ');
    if (coefficient !== 0) coefficients.set(key, (coefficients.get(key) ?? 0) + sign * coefficient);
  }
  for (const [coefficient, ...names] of terms) {
    if (!Number.isFinite(coefficient))
      throw new InputError(
        `the coefficient of ${names.join(' and ') || 'the offset'} is not a finite number`,
      );
    // A variable that is coupled to itself has a field, as on the diagonal of a matrix.
    const [i, j] = [...new Set(names)].map((name) => qubitOf.get(name) ?? 0);
    add(coefficient * constant ** new Set(names).size);
    if (j === undefined && i !== undefined) add(coefficient * slope, i);
    if (j === undefined) continue;
    for (const qubit of [i, j]) add(coefficient * constant * slope, qubit);
    add(coefficient * slope ** 2, i, j);
  }
  context.offer('flipSign');
  const [first, second] = sign > 0 ? ['', '+'] : ['−', '−'];
  context.notice(
    `The model is taken as H = ${first}Σ h_i v_i ${second} Σ J_ij v_i v_j, where ${meaning}.` +
      (isDefined || sign < 0
        ? ''
        : ' If it is meant as H = −Σ h_i v_i − Σ J_ij v_i v_j, use --flip-sign.') +
      (isDefined || kind !== 'spin' ? '' : ' For variables of 0 and 1, use --format qubo.'),
  );
  const sites = [...qubitOf.values()].sort((a, b) => a - b);
  const register = new QubitRegister(context);
  register.include((sites.at(-1) ?? 0) + 1);
  const couplings = [...coefficients]
    .filter(([, weight]) => weight !== 0)
    .map(([key, weight]) => {
      const qubits = key === '' ? [] : key.split(' ').map(Number);
      return couplingOf({
        weight,
        factors: qubits.map((qubit) => ({ letter: 'Z', qubit })),
        line: 0,
      });
    })
    .sort((a, b) => a.term[0].factors.length - b.term[0].factors.length);
  const { model } = collectHamiltonian(couplings, register, context);
  return { kind: 'hamiltonian', model: sites.length < model.qubits ? { ...model, sites } : model };
}

/** Variables that are numbers keep them, as those of dimod's samples do. Others are numbered from 0. */
function numbering(names: readonly string[], context: ReadContext): Map<string, number> {
  const distinct = [...new Set(names)];
  if (distinct.every((name) => /^(?:0|[1-9]\d*)$/.test(name) && Number(name) < MAX_QUBITS))
    return new Map(distinct.map((name) => [name, Number(name)]));
  context.notice(`Qubits 0 and up are the variables ${listed(distinct)}.`);
  return new Map(distinct.map((name, qubit) => [name, qubit]));
}
