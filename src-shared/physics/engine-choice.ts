import type { EngineName, Setup } from '../contract/experiment.ts';
import { InputError } from '../input-error.ts';
import { ENGINE_QUBITS } from './limits.ts';
import { parseTerm } from './parse-term.ts';
import { isDiagonal, normBound } from './pauli.ts';
import type { Term } from './pauli.ts';

/** A longer string would leave no room to widen the windows around it. */
export const MAX_WINDOW_REACH = 6;

/** Past this norm of the exponent, diagonalising beats a series, whose length grows as its root. */
const LONGEST_SERIES_NORM = 1e5;

/** No engine, or not the one asked for, takes a model this large. */
export class QubitLimitError extends InputError {
  readonly qubits: number;

  constructor(message: string, qubits: number) {
    super(`too many qubits: ${message}`);
    this.qubits = qubits;
  }
}

export interface Line {
  ring: boolean;
  /** The most consecutive sites that one string spans. */
  reach: number;
}

/** How the terms lie along the qubits' numbering: as a ring where that makes them shorter. */
export function lineOf(terms: readonly Term[], qubits: number): Line {
  let open = 1;
  let closed = 1;
  for (const term of terms) {
    for (const { factors } of term) {
      if (factors.length === 0) continue;
      const span = factors[factors.length - 1].qubit - factors[0].qubit + 1;
      let widestGap = qubits - span;
      for (let k = 1; k < factors.length; k++) {
        widestGap = Math.max(widestGap, factors[k].qubit - factors[k - 1].qubit - 1);
      }
      open = Math.max(open, span);
      closed = Math.max(closed, qubits - widestGap);
    }
  }
  return { ring: closed < open, reach: closed };
}

/** The engine for a model: the one asked for if it fits, or else a refusal that says what would. */
export function chooseEngine({
  model,
  beta,
  engine: { name: asked },
}: Pick<Setup, 'model' | 'beta' | 'engine'>): EngineName {
  if (model.kind === 'operators') {
    if (asked === 'auto' || asked === 'dense') return 'dense';
    throw new InputError(`general operators need the dense engine, not ${asked}`);
  }
  const { qubits } = model;
  const terms = model.terms.map(({ term }) => parseTerm(term));
  const { reach } = lineOf(terms, qubits);
  const suits: Record<EngineName, boolean> = {
    classical: terms.every(isDiagonal),
    exact: true,
    windows: reach <= MAX_WINDOW_REACH,
    sampled: true,
    dense: true,
  };
  const fitting = (Object.keys(suits) as EngineName[]).filter(
    (name) => suits[name] && qubits <= ENGINE_QUBITS[name],
  );
  if (fitting.length === 0) {
    throw new QubitLimitError(
      `no engine takes these terms on ${qubits} qubits. What fits: any terms on ` +
        `${ENGINE_QUBITS.sampled} qubits, Z terms alone on ${ENGINE_QUBITS.classical}, or a chain ` +
        `or ring of ${ENGINE_QUBITS.windows} whose strings span at most ${MAX_WINDOW_REACH} sites`,
      qubits,
    );
  }
  if (asked === 'auto') {
    const norm =
      beta *
      terms.reduce((sum, term, j) => sum + Math.abs(model.terms[j].mu ?? 0) * normBound(term), 0);
    if (fitting[0] === 'exact' && fitting.includes('dense') && norm > LONGEST_SERIES_NORM)
      return 'dense';
    // Long strings, such as a grid's, leave windows little room to converge.
    return fitting[0] === 'windows' && reach > 3 ? (fitting[1] ?? 'windows') : fitting[0];
  }
  if (fitting.includes(asked)) return asked;
  const others = `These engines fit: ${fitting.join(', ')}`;
  if (suits[asked]) {
    throw new QubitLimitError(
      `the ${asked} engine takes ${ENGINE_QUBITS[asked]}, and the model has ${qubits}. ${others}`,
      qubits,
    );
  }
  const takes =
    asked === 'classical'
      ? 'terms made of Z'
      : `strings that span at most ${MAX_WINDOW_REACH} sites`;
  throw new InputError(`the ${asked} engine takes only ${takes}. ${others}`);
}
