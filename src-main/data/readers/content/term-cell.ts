import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { parseTerm } from '../../../../src-shared/physics/parse-term.ts';
import { formatTerm, qubitsSpanned } from '../../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../../src-shared/physics/pauli.ts';
import { atLine } from '../read-context.ts';
import { parsePauliSum } from '../text/pauli-sum.ts';
import type { QubitRegister } from './qubit-register.ts';

export interface NamedTerm {
  /** In our notation: the user's own spelling where that is ours already. */
  text: string;
  term: Term;
}

const OUR_CHARACTERS = /^[XYZI\d .e+-]*$/;
/** Something that `parseTerm` reads but `formatTerm` would never write. */
const NOT_OUR_SPELLING = /[\dI][XYZI]|I\d|I [XYZI]|[XYZ]\d+ I| {2}|^\+/;
const ANOTHER_NOTATION = /[()[\]{}@]|[XYZ_](?![\d_])|^[XYZI_]+$/i;
const SPACED_LABEL = /^[XYZI](?:[ ⊗*]+[XYZI])+$/i;
/** pyQuil writes a setting as "prepared state→observable". */
const PREPARED_STATE = /^.*(?:→|->)/;

/** Whether a cell was meant as a term, valid or not. */
export function looksLikeTerm(cell: string): boolean {
  // Qiskit's hexadecimal outcome 0x3 is not 0 times X3.
  if (/^0x[\da-f]+$/.test(cell)) return false;
  const bare = cell.replace(PREPARED_STATE, '').replace(/Pauli|Identity|wires|q\(|[\d.][ej]/g, '');
  return /^[XYZI_\d\s.,=*@·⊗()[\]{}+-]+$/i.test(bare) && /[XYZI]|^\[\]$|^\+?_+$/i.test(bare);
}

export function preparedState(cell: string): string | undefined {
  return PREPARED_STATE.exec(cell)?.[0];
}

/** Reads one term in any notation that we know. */
export function readTerm(cell: string, register: QubitRegister, line: number): NamedTerm {
  return atLine(line, () => {
    const given = cell.replace(PREPARED_STATE, '').trim();
    const text = SPACED_LABEL.test(given) ? given.replace(/[ ⊗*]/g, '') : given;
    if (ANOTHER_NOTATION.test(text)) {
      if (/[XYZ]\d/i.test(text) && /(?:^|[\s\d])[XYZ](?:$|\s)/i.test(text)) {
        throw new InputError(`a letter has no qubit number in ${quote(text)}`);
      }
      const term = parseTerm(formatTerm(parsePauliSum(text, register, line).summands));
      // In `X-1`, the number is a mistyped qubit rather than a constant.
      if (term.some(({ factors }) => factors.length === 0) && !/[I_]|\[ *\]/i.test(text)) {
        throw new InputError(`a number has no Pauli operator after it in ${quote(text)}`);
      }
      return { text: formatTerm(term), term };
    }
    const term = parseTerm(text);
    register.include(qubitsSpanned([term]));
    for (const [, qubit] of text.matchAll(/I_?(\d+)/gi)) register.include(Number(qubit) + 1);
    const ours = OUR_CHARACTERS.test(text) && !NOT_OUR_SPELLING.test(text);
    return { text: ours ? text : formatTerm(term), term };
  });
}

export function isIdentity(term: Term): boolean {
  return term.length === 1 && term[0].factors.length === 0;
}
