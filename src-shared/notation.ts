import type { CoefficientName } from './physics/term-names.ts';

const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** A term in pieces, `X0 Z12` as X, 0, Z, 12: the odd ones are subscripts. */
export function termPieces(term: string): string[] {
  return term
    .replace(/(?<=[XYZ]\d+)[ *]+(?=[XYZ]\d)/g, '')
    .replace(/(?<!e)-/g, '−')
    .split(/(?<=(?<![a-z])[XYZF])(\d+)/);
}

/** The same in plain text, for a canvas or a tooltip. */
export function termText(term: string, most = 24): string {
  const text = termPieces(term.slice(0, 3 * most))
    .map((piece, k) => (k % 2 === 1 ? subscript(piece) : piece))
    .join('');
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function subscript(text: string): string {
  return text.replace(/\d/g, (digit) => SUBSCRIPTS[+digit]).replaceAll('+', '₊');
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[+digit])}`;
}

/** With true minus signs, which are as wide as digits. */
export function typeset(number: string | number | null): string {
  return String(number ?? '').replaceAll('-', '−');
}

/** `J`, or with the sites that tell it apart, `J₀,₁`. */
export function nameSymbol({ name, sites }: CoefficientName): string {
  return name + subscript(sites.join());
}
