// A formula as a paper would print it, in the rich text that `textRuns` splits.

import { parseFormula, type Range, type Syntax } from './syntax.ts';

const GREEK: Record<string, string> = {
  ...{ alpha: 'α', beta: 'β', gamma: 'γ', delta: 'δ', theta: 'θ', lambda: 'λ', mu: 'μ' },
  ...{ pi: 'π', rho: 'ρ', phi: 'φ', omega: 'ω', Delta: 'Δ', Omega: 'Ω', Gamma: 'Γ' },
};
const THIN_SPACE = '\u2009';

/** One letter followed by digits or axes, as in J1 or gxy, takes them as its subscript. */
export function symbolText(name: string): string {
  if (Object.hasOwn(GREEK, name)) return GREEK[name];
  const [, letter, index] = /^(\p{L})(?:_(?=\w)|(?=[xyz\d]+$))(\w+)$/u.exec(name) ?? [];
  return letter ? `${letter}_{${index}}` : name;
}

/** It throws a `FormulaError` if the formula cannot be parsed. */
export function formulaText(formula: string): string {
  const source = ({ start, end }: Syntax): string =>
    formula
      .slice(start, end)
      .replace(/\s|(?<=\d)\*(?=\D)|^(?:S[xyzpm]?|[XYZn])(?=\d+$)/g, '')
      .replaceAll('-', '−');
  const bracketed = (part: Syntax, ...kinds: Syntax['kind'][]): string =>
    kinds.includes(part.kind) ? `(${text(part)})` : text(part);
  const rangeText = (range: Range): string => {
    const [i, j] = range.indices;
    if (range.over === 'numbers') return `${i}=${source(range.from)}…${source(range.to)}`;
    return { sites: i, bonds: `⟨${i},${j}⟩`, pairs: `${i}<${j}` }[range.over];
  };

  function text(part: Syntax): string {
    switch (part.kind) {
      case 'number':
        return String(part.value);
      case 'name':
        return symbolText(part.name);
      case 'call':
        return `${part.name === 'sqrt' ? '√' : part.name}(${part.args.map(text).join(', ')})`;
      case 'operator': {
        const [site, [rank, component]] = [source(part.site), part.args.map(source)];
        if (rank) return `O_{${rank}}^{${component}}(${site})`;
        const axis = /^S(.)$/.exec(part.name)?.[1].replace('p', '+').replace('m', '−');
        return axis ? `S_{${axis},${site}}` : `${part.name}_{${site}}`;
      }
      case 'dot':
        return part.sites.map((site) => `S_{${source(site)}}`).join('·');
      case 'add':
        return part.parts
          .map(({ isNegative, value }, k) => {
            const sign = k === 0 ? (isNegative ? '−' : '') : isNegative ? ' − ' : ' + ';
            return sign + bracketed(value, 'add');
          })
          .join('');
      case 'multiply':
        return part.parts
          .map(({ isDivisor, value }, k) => {
            if (isDivisor) return `/${bracketed(value, 'add', 'multiply')}`;
            // The minus of −2 J belongs to the whole product.
            if (k === 0)
              return value.kind === 'add' && value.parts.length > 1
                ? `(${text(value)})`
                : text(value);
            const isNumeric = value.kind === 'number' || /^\d/.test(text(value));
            return (isNumeric && value.kind !== 'add' ? '·' : THIN_SPACE) + bracketed(value, 'add');
          })
          .join('');
      case 'power':
        return `${bracketed(part.base, 'add', 'multiply', 'dot', 'power', 'sum')}^{${formula.slice(part.exponent.start, part.exponent.end).replaceAll('-', '−')}}`;
      case 'sum':
        return `Σ_{${rangeText(part.range)}}${THIN_SPACE}${bracketed(part.body, 'add')}`;
    }
  }
  return text(parseFormula(formula));
}
