import { quote } from '../../../../src-shared/input-error.ts';
import { LineError } from '../read-context.ts';

/** The ways in which a Pauli operator on one numbered qubit, or on all of them, is written. */
export type Notation = 'indexed' | 'label' | 'OpenFermion' | 'PennyLane' | 'Cirq';

export type Token = { text: string; line: number } & (
  | { kind: 'number'; value: number; imaginary: boolean }
  | { kind: 'factors'; notation: Notation; factors: { letter: string; qubit: number }[] }
  | { kind: 'label' | 'symbol' | 'end' }
);

const SPACE = /(?:\s|\\\n|#.*)*/y;
const NUMBER = /((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(j?)/iy;
const CIRQ = /(?:cirq\.)?([XYZI])\((?:q|cirq\.LineQubit)\((\d+)\)\)/y;
const PENNYLANE =
  /(?:qml\.|qp\.)?(?:(?:Pauli)?([XYZ])|I|Identity)\((?:wires=)?\[?((?:\d+(?:, ?\d+)*)?)\]?\)/y;
const BRACKET = /\[((?: *[XYZI]\d+)*) *\]/iy;
const INDEXED = /([XYZI])_?(?:(\d+)|\{(\d+)\})(?![.\d])/iy;
const LABEL = /[XYZI_]+(?![\p{L}\d_(])/iuy;
const SYMBOL = /[-+*@·⊗()]/y;

/** Splits a sum of Pauli strings, in any tool's notation, into tokens. Nothing is skipped. */
export function* pauliTokens(text: string, firstLine: number): Generator<Token, void> {
  let position = 0;
  let line = firstLine;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  };
  const factors = (match: string[], notation: Notation, pairs: string[][]): Token => ({
    kind: 'factors',
    text: match[0],
    line,
    notation,
    factors: pairs.map(([letter, qubit]) => ({ letter: letter.toUpperCase(), qubit: +qubit })),
  });
  for (;;) {
    const space = take(SPACE)?.[0] ?? '';
    if (position === text.length) break;
    line += space.split('\n').length - 1;
    let match: RegExpExecArray | null;
    if ((match = take(NUMBER))) {
      yield { kind: 'number', text: match[0], line, value: +match[1], imaginary: match[2] !== '' };
    } else if ((match = take(CIRQ))) {
      yield factors(match, 'Cirq', [[match[1], match[2]]]);
    } else if ((match = take(PENNYLANE))) {
      const [letter, wires] = [match[1] ?? 'I', match[2].match(/\d+/g) ?? []];
      if (letter !== 'I' && wires.length !== 1) throw unreadable(match[0], line);
      yield factors(
        match,
        'PennyLane',
        wires.map((wire) => [letter, wire]),
      );
    } else if ((match = take(BRACKET))) {
      const pairs = [...match[1].matchAll(/([XYZI])(\d+)/gi)].map((pair) => pair.slice(1));
      yield factors(match, 'OpenFermion', pairs);
    } else if ((match = take(INDEXED))) {
      yield factors(match, 'indexed', [[match[1], match[2] ?? match[3]]]);
    } else if ((match = take(LABEL))) {
      yield { kind: 'label', text: match[0], line };
    } else if ((match = take(SYMBOL))) {
      yield { kind: 'symbol', text: match[0], line };
    } else {
      throw unreadable(text.slice(position, position + 200).split('\n')[0], line);
    }
  }
  yield { kind: 'end', text: '', line };
}

export const CUT_SHORT = 'the printout is cut short with "...", so part of it is missing';

function unreadable(rest: string, line: number): LineError {
  const shown = quote(rest.trim());
  const fault = (cause: string): LineError => new LineError(line, cause);
  if (/^\.\.|^\[[^\]]*\.\.\./.test(rest)) return fault(CUT_SHORT);
  if (/^,\d/.test(rest)) return fault(`write decimals with a point, not a comma as in ${shown}`);
  if (/^(?:nan|inf)/i.test(rest)) return fault(`${shown} is not a finite number`);
  if (/^\[[\d^ ]+\]/.test(rest)) {
    return fault(`${shown} is a fermion operator; map it to qubits first`);
  }
  if (/^[\w.]*[XYZI]\(/.test(rest)) {
    return fault(`each qubit needs one number from 0, not a name or a grid position, in ${shown}`);
  }
  const letter = /^\[?[XYZI\d_ ]*([^\P{L}XYZI])/iu.exec(rest)?.[1];
  if (letter) return fault(`unknown letter ${quote(letter)} in ${shown}; use X, Y or Z`);
  return fault(`cannot read ${shown}`);
}
