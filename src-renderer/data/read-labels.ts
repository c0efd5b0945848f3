import type { ReadOptions } from '../../src-shared/contract/reading.ts';

/** The control for each option of reading. */
export const READ_LABELS = {
  where: 'Only some rows',
  qubitOrder: 'Qubit 0 stands on the',
  sites: 'Sites to keep',
  bases: 'Bases',
  basisOrder: 'Basis order: qubit 0 on the',
  basisCodes: 'Basis codes 0, 1, 2',
  transpose: 'Transpose',
  siteAxis: 'Site axes, from 0',
  header: 'First row is a header',
  missing: 'Missing entries',
  bin: 'Bin width for spike times',
  unpack: 'Unpack',
  width: 'Width, in bits',
  bits: 'The bit of each qubit',
  block: 'Shots in a block',
  shotsEach: 'Shots each',
  flipOutcomes: 'Swap which outcome is +1',
  flipSign: 'h and J have a minus sign in H',
  flipCircular: 'Swap R and L',
  decimal: 'Decimal mark',
  textEncoding: 'Text encoding',
  format: 'Format',
  part: 'read this alone',
  units: 'Units',
  temperatures: 'Temperatures of the columns (K)',
  fields: 'Fields of the columns (T)',
  sweeps: 'Sweeps to keep',
  range: 'Range',
  valueError: 'Error of each value',
  quantity: 'Fit as',
  mass: 'Mass (mg)',
  massError: 'Error of the mass (mg)',
  molarMass: 'Molar mass (g/mol)',
  diamagnetism: 'Diamagnetism (cm³/mol)',
  holder: 'Holder (emu/Oe)',
} satisfies Record<Exclude<keyof ReadOptions, 'columns'>, string>;

/** A reader's message names its options as flags. Here they are controls of the import preview. */
export function withoutFlags(message: string): string {
  return message
    .replace(/--column (\w+)=(?=[.,;]?(?:\s|$))/g, '“$1: none”')
    .replace(/--(?:column|where) ([^=]+)=(?:'([^']*)'|(\S+?)(?=[.,;]?(?:\s|$)))/g, '“$1: $2$3”')
    .replace(/--qubit-order (left|right)\b/g, `“${READ_LABELS.qubitOrder} $1”`)
    .replace(/--no-(transpose|header)/g, '--$1 no')
    .replace(/--column\b/g, 'the choice of roles')
    .replace(/--beta\b/g, 'the field β')
    .replace(/--([a-z]+(?:-[a-z]+)*)/g, (flag, name: string) => {
      const option = name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
      return Object.hasOwn(READ_LABELS, option)
        ? `“${READ_LABELS[option as keyof typeof READ_LABELS]}”`
        : flag;
    });
}
