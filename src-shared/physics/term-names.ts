import { parseTerm } from './parse-term.ts';
import { supportOf } from './pauli.ts';

const GREEK = new Map(
  [...'αβγδεζηθκλμνξρστφχψωΓΔΘΛΞΠΣΦΨΩ'].map((letter, k) => [
    letter,
    'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega'.split(
      ' ',
    )[k],
  ]),
);

/** With each Greek letter as its name, after `prefix`. */
export function spelledOut(name: string, prefix = ''): string {
  return name.replace(/[α-ωΑ-Ω]/g, (letter) =>
    GREEK.has(letter) ? prefix + GREEK.get(letter) : letter,
  );
}

/** `hx` for a field along X, `Jxy` for a coupling, and `Kzxz` for a longer string. */
export function nameOfKind(letters: string): string {
  return ('hJ'[letters.length - 1] ?? 'K') + letters.toLowerCase();
}

export interface CoefficientName {
  name: string;
  /** Where several terms share the name, the qubits that tell this one apart. */
  sites: number[];
}

export function coefficientNames(
  terms: readonly { term: string; name?: string | null }[],
): (CoefficientName | null)[] {
  const sharing = Map.groupBy(terms, ({ name }) => name);
  return terms.map(({ term, name }) =>
    name
      ? { name, sites: sharing.get(name)?.length === 1 ? [] : supportOf(parseTerm(term)) }
      : null,
  );
}

/** `J`, or `J[0,1]`. */
export function nameText({ name, sites }: CoefficientName): string {
  return sites.length > 0 ? `${name}[${sites.join()}]` : name;
}
