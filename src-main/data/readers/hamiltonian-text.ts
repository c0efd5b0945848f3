import type { PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { ReadOptions } from '../../../src-shared/contract/reading.ts';
import { collectHamiltonian, couplingOf } from './content/hamiltonian.ts';
import type { Coupling, HamiltonianContent } from './content/hamiltonian.ts';
import { QubitRegister } from './content/qubit-register.ts';
import { readTerm } from './content/term-cell.ts';
import { ReadContext, STIM } from './read-context.ts';
import { plainCharacters } from './text/decode.ts';
import { contentLines } from './text/lines.ts';
import type { Line } from './text/lines.ts';
import { parsePauliSum } from './text/pauli-sum.ts';

const TOOLS = ['Cirq', 'PennyLane', 'OpenFermion'] as const;
const STIM_STRING = /^\s*[-+]i?(?:[XYZ_]+|[XYZ]\d+(?:\*[XYZ]\d+)*)\s*$/;
const STARTS_WITH_COEFFICIENT = /^\s*[-+(.\d]/;
const JOINS_ANOTHER_LINE = /^\s*(?:[-+]\s|[()]\s*$)|[-+\\]\s*$/;
const HOLDS_A_SUM = /[XYZI_)\]]\d*\s*[-+]/i;

/**
 * Reads a sum such as `0.5 X0 Z1 - 0.25 Y2`, or the same as OpenFermion, PennyLane, Cirq or Stim
 * print it. Each Pauli string becomes a term, and its weight that term's μ. Throws `InputError`.
 */
export function parseHamiltonianText(text: string, options: ReadOptions = {}): PauliModel {
  return readHamiltonianText(plainCharacters(text), 1, new ReadContext({ options })).model;
}

export function readHamiltonianText(
  text: string,
  firstLine: number,
  context: ReadContext,
): HamiltonianContent {
  const isStim = text
    .trim()
    .split('\n', 50)
    .every((line) => STIM_STRING.test(line));
  context.preview.format = isStim ? 'Stim Pauli strings' : 'Hamiltonian as a sum';
  const register = new QubitRegister(context, isStim ? STIM : undefined);
  const { summands, notations } = parsePauliSum(text, register, firstLine);
  const tool = TOOLS.find((name) => notations.has(name));
  if (tool) context.preview.format = `${tool} Hamiltonian`;
  if (tool === 'Cirq' && /\.\d{3}\*/.test(text)) {
    context.notice('Cirq prints three decimals by default, so the coefficients may be rounded.');
  }
  return collectHamiltonian(summands.map(couplingOf), register, context);
}

/** Whether lines of Pauli text are one sum, rather than a list with a term on each line. */
export function isOneSum(head: readonly Line[]): boolean {
  const lines = head.map(({ text }) => text.replace(/#.*/, ''));
  if (lines.length === 1)
    return STARTS_WITH_COEFFICIENT.test(lines[0]) || HOLDS_A_SUM.test(lines[0]);
  return (
    lines.some((line) => JOINS_ANOTHER_LINE.test(line)) ||
    lines.every((line) => STARTS_WITH_COEFFICIENT.test(line) && !HOLDS_A_SUM.test(line)) ||
    (STARTS_WITH_COEFFICIENT.test(lines[0]) &&
      lines.slice(1).every((line) => /^\s*[-+]/.test(line)))
  );
}

/** One term a line, without coefficients. A sum on a line shares one coefficient. */
export function readTermList(text: string, start: Line, context: ReadContext): HamiltonianContent {
  context.preview.format = 'List of terms';
  const register = new QubitRegister(context);
  function* couplings(): Generator<Coupling> {
    for (const { text: cell, line } of contentLines(text, start)) {
      const bare = cell.replace(/#.*/, '').trim();
      if (HOLDS_A_SUM.test(bare))
        context.notice('Each line is one term, so a sum on a line shares one coefficient.');
      yield { ...readTerm(bare.replace(/^["']|["']?[,;]?$/g, ''), register, line), line };
    }
  }
  return collectHamiltonian(couplings(), register, context);
}
