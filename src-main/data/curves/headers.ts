// What the header of a column of curves says: its role, its unit, and the temperature or field that it was taken at.
import type { Sweep, UnitRole } from '../../../src-shared/contract/curves.ts';
import { qualifierOf, roleNamed } from '../readers/table/header-names.ts';
import { plainLetters, type Unit, unitOf } from './units.ts';

export type CurveRole = UnitRole | 'level' | 'error';

export interface Heading {
  role?: CurveRole;
  /** As it was written. It may be no unit that we know. */
  unit?: string;
  label?: Sweep['label'];
  /** For a column of errors: the quantity that its name says they belong to. */
  of?: CurveRole;
  /** The power of ten in a header such as "χ × 10³ (emu/mol)". People use this form in both senses. */
  power?: number;
}

/** Names in lower case, with nothing but their letters, digits and slashes. */
const NAMES: [CurveRole, RegExp][] = [
  ['T', /^(?:sample)?(?:t|temp|temperature)$/],
  ['B', /^(?:(?:mu|u)[0o])?(?:b|h|(?:applied|magnetic|mag|dc)?field)$/],
  ['chiT', /^(?:chi|x|susceptibility)(?:m|mol|molar|p|para|dc)?x?t$/],
  [
    'chi',
    /^(?:molar|magnetic|dc)*(?:chi|x|sus|susc|susceptibility|m\/h|m\/b)(?:m|mol|molar|g|p|para|dc)?$/,
  ],
  ['mu_eff', /^(?:(?:mu|u|m|p)eff|effective(?:magnetic)?moment)$/],
  ['moment', /^(?:long|dc|magnetic|raw)?moment$/],
  ['M', /^(?:molar)?(?:m|mag|magneti[sz]ation)(?:m|mol)?$/],
  ['C', /^(?:molar)?(?:c|hc|samphc|heatcapacity|specificheat)(?:p|v|m|mag|mol|tot|total)?$/],
  ['level', /^(?:level|state)s?$/],
  ['E', /^(?:e|energy|energies)$/],
];

/** Such as dM or Δχ, but not a derivative such as dM/dB. */
const ERROR_NAME = /^(?:d|delta|Δ|σ) ?_?(M|C|E|chi_?T?)\b(?! ?\/ ?d)/;
const POWER = /^10\^([-+]?\d+) *[x×*·]? *| *[x×*·] *10\^([-+]?\d+)(?= *(?:[([/]|$))/;
/** A remark that only says that the values were measured. */
const MEASURED = /[ _,]+(?:exp|obs|meas|measured|data)\b\.?/i;
const BOHR_MAGNETONS = /^(?:mu|(?:magnetic )?moment)\W+B\.? ?M\b/i;
const LABEL =
  /(?:\b(?:[Aa][Tt]|[TBH] ?=) ?|@ ?)?(?<![\d.^-]|m|CM)(\d+(?:[.,]\d+)?) ?(m?K|m?T|k?Oe)(?![a-zA-Z])/g;

function roleOf(name: string): CurveRole | undefined {
  // A power, as in χ^-1 or T², makes it another quantity.
  const plain = name.toLowerCase().replace(/[^a-z\d/^']/g, '');
  return NAMES.find(([, names]) => names.test(plain))?.[0];
}

export function headingOf(header: string): Heading {
  const plain = plainLetters(header);
  const varied = ERROR_NAME.exec(plain)?.[1];
  if (varied || roleNamed(header) === 'error')
    return {
      role: 'error',
      of: roleOf(varied ?? qualifierOf(plain.replace(/ *[([].*/, ''))),
      unit: /[([]([^)\]]+)[)\]]\s*$/.exec(header)?.[1] ?? /%/.exec(header)?.[0],
    };
  // Chemists write B.M. for an effective moment, and never for a magnetisation.
  if (BOHR_MAGNETONS.test(plain)) return { role: 'mu_eff', unit: 'muB' };
  const [, before, after] = POWER.exec(plain) ?? [];
  const heading = quantityHeading(plain.replace(POWER, ' ').replace(MEASURED, ''));
  return (before ?? after) ? { ...heading, power: Number(before ?? after) } : heading;
}

function quantityHeading(header: string): Heading {
  const { text, label } = withoutLabel(header);
  const whole = roleOf(text);
  // Among the places where a name could end, the last is tried first, since "χ T" is not χ in tesla.
  for (const { index } of [...text.matchAll(/[\s/_,([]/g)].reverse()) {
    const role = roleOf(text.slice(0, index));
    const unit = text
      .slice(index)
      .replace(/^[\s/_,]*(?:in )?|[()[\]]/g, ' ')
      .trim();
    if (role && role !== 'level' && role !== 'error' && unitOf(unit, role))
      return { role, unit, label };
  }
  if (whole) return { role: whole, label };
  const [, name = '', bracketed, divisor] = /^(.*?)\s*(?:[([](.*)[)\]]| \/ (.*))$/.exec(text) ?? [];
  return { role: roleOf(name), unit: bracketed ?? divisor, label };
}

/** Takes "2 K" out of a header such as "M at 2 K (μB)". */
export function withoutLabel(header: string): { text: string; label: Sweep['label'] } {
  let label: Sweep['label'];
  const text = header.replace(LABEL, (_, digits: string, unit: string) => {
    const role = unit.endsWith('K') ? 'T' : 'B';
    const value = Number(digits.replace(',', '.')) * (unitOf(unit, role) as Unit).factor;
    if (role === 'B' || value > 0) label = { ...label, [role]: value };
    return ' ';
  });
  return { text: text.replace(/[([]\s*[)\]]/g, '').replace(/^[\s_,]+|[\s_,]+$/g, ''), label };
}
