import type { CoefficientName } from '../../src-shared/physics/term-names.ts';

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
    .map((piece, k) => (k % 2 === 1 ? piece.replace(/\d/g, (digit) => SUBSCRIPTS[+digit]) : piece))
    .join('');
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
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

/** The lab's messages are written to follow "gibbs-lab:". A file's name at the start keeps its case. */
export function sentence(message: string): string {
  const capitalised = message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}

export function dateTime(iso: string): string {
  const date = new Date(iso);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset())
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

/** A reader's message names its options as flags; here they are fields of the import preview. */
export function withoutFlags(message: string): string {
  return message
    .replace(/--(?:column|where) ([^=]+)=(?:'([^']*)'|(\S+?)(?=[.,;]?(?:\s|$)))/g, '“$1: $2$3”')
    .replace(
      /--([a-z]+(?:-[a-z]+)*)/g,
      (_, flag: string) => `the setting “${flag.replaceAll('-', ' ')}”`,
    );
}

/** `J`, or with the sites that tell it apart, `J₀,₁`. */
export function nameSymbol({ name, sites }: CoefficientName): string {
  return name + sites.join().replace(/\d/g, (digit) => SUBSCRIPTS[+digit]);
}
