import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import type { Factor, Letter } from '../../../../src-shared/physics/pauli.ts';
import { STIM } from '../read-context.ts';
import type { ReadContext, Tool } from '../read-context.ts';

export function checkQubitCount(qubits: number): void {
  if (qubits > MAX_QUBITS) {
    throw new InputError(`too many qubits: ${qubits} is past the limit of ${MAX_QUBITS}`);
  }
}

/** The qubits that one file's terms speak of. It turns labels such as `XZI` into factors. */
export class QubitRegister {
  /** As many as any term has named so far, identities included. */
  qubits = 0;
  private readonly context: ReadContext;
  private readonly tool: Tool | undefined;
  private firstLabel: string | undefined;

  constructor(context: ReadContext, tool?: Tool) {
    this.context = context;
    this.tool = tool;
  }

  include(qubits: number): void {
    checkQubitCount(qubits);
    this.qubits = Math.max(this.qubits, qubits);
  }

  indexed(factors: readonly { letter: string; qubit: number }[]): Factor[] {
    const seen = new Set<number>();
    for (const { qubit } of factors) {
      if (seen.has(qubit)) throw new InputError(`qubit ${qubit} is repeated in one Pauli string`);
      seen.add(qubit);
      this.include(qubit + 1);
    }
    return factors.filter((factor): factor is Factor => factor.letter !== 'I');
  }

  /** One letter a qubit, with `I` or `_` for the identity. */
  label(label: string): Factor[] {
    const letters = label.toUpperCase();
    if (letters === 'I') return [];
    const unknown = /[^XYZI_]/.exec(letters)?.[0];
    if (unknown) {
      throw new InputError(`unknown letter ${quote(unknown)} in ${quote(label)}; use I, X, Y or Z`);
    }
    this.include(label.length);
    this.firstLabel ??= label;
    if (label.length !== this.firstLabel.length) {
      throw new InputError(
        `${quote(label)} has ${label.length} letters, but ${quote(this.firstLabel)} has ${this.firstLabel.length}; labels need one letter for each qubit`,
      );
    }
    const tool = this.tool ?? (label.includes('_') ? STIM : undefined);
    const reversed = label.length > 1 && this.context.qubitOrder(tool) === 'right';
    const factors: Factor[] = [];
    for (let qubit = 0; qubit < letters.length; qubit++) {
      const letter = letters[reversed ? letters.length - 1 - qubit : qubit];
      if (letter !== 'I' && letter !== '_') factors.push({ letter: letter as Letter, qubit });
    }
    return factors;
  }
}
