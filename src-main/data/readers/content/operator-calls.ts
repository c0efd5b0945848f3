import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { collectHamiltonian, couplingOf } from './hamiltonian.ts';
import { QubitRegister } from './qubit-register.ts';
import { readHamiltonianText } from '../hamiltonian-text.ts';
import { atLine, LineError, QISKIT, STIM } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { realCoefficient } from '../text/pauli-sum.ts';
import type { Summand } from '../text/pauli-sum.ts';
import { CUT_SHORT } from '../text/pauli-tokens.ts';
import { Call, cellOf, Complex, lineOf, Text } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

/** Reads the constructors that Qiskit, OpenFermion and Stim print for an operator. */
export function readOperatorCalls(calls: readonly Call[], context: ReadContext): FileContent {
  const [call] = calls;
  return atLine(call.line, () => {
    if (calls.every(({ name }) => name.endsWith('PauliString'))) return readStim(calls, context);
    if (calls.length > 1)
      throw new LineError(calls[1].line, 'the file holds more than one operator');
    if (call.name.endsWith('QubitOperator')) return readQubitOperator(call, context);
    if (/(?:SparsePauliOp(?:\.from_(?:sparse_)?list)?|PauliList)$/.test(call.name)) {
      return readSparsePauliOp(call, context);
    }
    throw new InputError(
      `${quote(call.name)} is not an operator that can be read; print it as a sum of Pauli strings`,
    );
  });
}

function readSparsePauliOp(
  { name, positional, keywords, line }: Call,
  context: ReadContext,
): FileContent {
  const items = listOf(positional[0] ?? keywords.get('data', 'obj') ?? []);
  if (name.includes('.from_')) {
    return readQiskitList(items.map(listOf), context, keywords.get('num_qubits') ?? positional[1]);
  }
  const given = positional[1] ?? keywords.get('coeffs') ?? null;
  const coefficients = given === null ? items.map(() => 1) : listOf(given);
  if (coefficients.length !== items.length) {
    if (items.some((item) => cellOf(item).includes('...'))) throw new LineError(line, CUT_SHORT);
    throw new InputError(
      `there are ${items.length} labels and ${coefficients.length} coefficients`,
    );
  }
  return readQiskitList(
    items.map((label, index) => [label, coefficients[index]]),
    context,
  );
}

/** Rows of (label, coefficient), or of (letters, their qubits, coefficient). */
export function readQiskitList(
  rows: readonly Tree[][],
  context: ReadContext,
  qubits?: Tree,
): FileContent {
  context.preview.format = 'Qiskit Hamiltonian';
  const register = new QubitRegister(context, QISKIT);
  if (Number.isInteger(qubits)) register.include(Number(qubits));
  const scale = rows.reduce(
    (most, row) => Math.max(most, Math.abs(complexOf(row.at(-1))?.re || 0)),
    0,
  );

  function readRow(row: Tree[]): Summand {
    const [label, indices] = row;
    const coefficient = complexOf(row.at(-1));
    if (!(label instanceof Text) || row.length !== (Array.isArray(indices) ? 3 : 2)) {
      throw new InputError("each term must be a pair such as ('IXZ', 0.5)");
    }
    if (label.text.includes('...')) throw new InputError(CUT_SHORT);
    if (!coefficient)
      throw new InputError(`the coefficient ${quote(cellOf(row.at(-1)))} is not a number`);
    const { sign, letters } = splitPhase(label.text);
    return {
      weight: sign * realCoefficient(coefficient.re, coefficient.im, scale),
      factors: Array.isArray(indices)
        ? sparseFactors(letters, indices, register)
        : register.label(letters),
      line: label.line,
    };
  }
  const summands = rows.map((row) => atLine(lineOf(row) ?? 1, () => readRow(row)));
  return collectHamiltonian(summands.map(couplingOf), register, context);
}

function sparseFactors(
  letters: string,
  indices: Tree[],
  register: QubitRegister,
): Summand['factors'] {
  const valid = indices.every((index) => Number.isInteger(index) && Number(index) >= 0);
  if (!valid || indices.length !== letters.length || /[^IXYZ]/.test(letters)) {
    throw new InputError(
      `${quote(letters)} needs one of I, X, Y and Z, and one qubit number, for each factor`,
    );
  }
  const factors = indices.map((qubit, at) => ({ letter: letters[at], qubit: Number(qubit) }));
  return register.indexed(factors).sort((a, b) => a.qubit - b.qubit);
}

function splitPhase(label: string): { sign: number; letters: string } {
  if (/^[-+]?1?[ij][IXYZ_]/.test(label))
    throw new InputError(`the coefficient of ${quote(label)} is imaginary`);
  return { sign: label.startsWith('-') ? -1 : 1, letters: label.replace(/^[-+]/, '') };
}

function readStim(calls: readonly Call[], context: ReadContext): FileContent {
  context.qubitOrder(STIM);
  const firstLine = calls[0].line;
  let text = '';
  let line = firstLine;
  for (const call of calls) {
    text += `${'\n'.repeat(call.line - line)}+${textArgument(call).text}`;
    line = call.line;
  }
  const content = readHamiltonianText(text, firstLine, context);
  context.preview.format = 'Stim Pauli strings';
  return content;
}

function readQubitOperator(call: Call, context: ReadContext): FileContent {
  const { text, line } = textArgument(call);
  const scale = cellOf(call.positional[1] ?? call.keywords.get('coefficient') ?? 1);
  return readHamiltonianText(
    `${scale} * (${text.includes('[') ? text : `[${text}]`})`,
    line,
    context,
  );
}

function textArgument({ name, positional: [first], line }: Call): Text {
  if (first instanceof Text) return first;
  throw new LineError(line, `${name} needs its terms as text`);
}

function listOf(value: Tree): Tree[] {
  if (value instanceof Call && value.name.endsWith('PauliList'))
    return listOf(value.positional[0] ?? []);
  return Array.isArray(value) ? value : [value];
}

function complexOf(value: Tree | undefined): Complex | undefined {
  if (typeof value === 'number') return new Complex(value, 0);
  return value instanceof Complex ? value : undefined;
}
