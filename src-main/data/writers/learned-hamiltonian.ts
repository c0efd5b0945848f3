import type { TermResult } from '../../../src-shared/contract/result.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';

import type { Sites } from '../../../src-shared/physics/sites.ts';

export type LearnedTerm = Pick<
  TermResult,
  'term' | 'mu' | 'error' | 'engineError' | 'unbounded' | 'fixed'
> & { name?: string | null };

/** H = Σ μ_j H_j, with ρ = exp(−βH) / Z. */
export interface LearnedHamiltonian {
  qubits: number;
  /** Of a subsystem. */
  sites?: Sites;
  beta: number;
  /** Where β was measured. */
  betaError?: number | null;
  terms: LearnedTerm[];
  /** What a reader must know before using the coefficients, as sentences. */
  cautions?: string[];
  /** Of the model's test, where that is no caution. */
  verdict?: string | null;
}

export interface LearnedString {
  coefficient: number;
  factors: PauliString;
  /** The coefficient's error bars, or why it has none. */
  remark: string;
}

/** H as single Pauli strings, for tools that cannot tie several to one coefficient. */
export function learnedStrings({ terms }: LearnedHamiltonian): LearnedString[] {
  return terms.flatMap((learned, index) => {
    const parts = parseTerm(learned.term);
    const tie = parts.length > 1 ? `; tied in term ${index + 1}` : '';
    return parts.map(({ weight, factors }) => ({
      coefficient: weight * learned.mu,
      factors,
      remark: remarkOn(learned, Math.abs(weight)) + tie,
    }));
  });
}

function remarkOn({ error, engineError, unbounded, fixed }: LearnedTerm, scale: number): string {
  if (fixed) return 'fixed, not learned';
  if (unbounded) return 'unbounded: only where the fit stopped, not a measured value';
  const noise = error === null ? 'error unknown' : `+/- ${scale * error}`;
  return engineError === null ? noise : `${noise}; engine error ${scale * engineError}`;
}

/** The comment that opens every Python export. */
export function pythonPreamble(
  { qubits, beta, betaError, cautions = [], verdict }: LearnedHamiltonian,
  qubitOrder: string,
): string[] {
  return [
    `# Hamiltonian on ${qubits} ${qubits === 1 ? 'qubit' : 'qubits'}, learned by Gibbs Lab.`,

    `# Convention: rho = exp(-beta H)/Z, with beta = ${beta}${betaError ? ` +/- ${betaError}` : ''}.`,
    `# ${qubitOrder}`,
    '# Each +/- is one standard error.',
    ...(verdict ? [`# ${verdict}`] : []),
    ...cautions.map((caution) => `# Caution: ${caution}`),
  ];
}
