import type { FileContent } from '../../contract/reading.ts';
import { InputError, quote } from '../../input-error.ts';
import { atLine, LineError, QISKIT } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { isQiskitOutcome, readBasis, readOutcome } from '../shots/outcomes.ts';
import { ShotTally } from '../shots/shot-tally.ts';
import { NumberReader } from '../text/numbers.ts';
import { cellOf, Dict, Text } from './literal.ts';
import type { Entry, Literal } from './literal.ts';

/** One basis, or none for Z on every qubit, with `{bits: count}` or a list of single shots. */
export type CountedBasis = [basis: Text | undefined, shots: Literal];

export function readCountsLiteral(
  bases: readonly CountedBasis[],
  context: ReadContext,
): FileContent {
  context.preview.format = 'Counts per basis (JSON)';
  const isQiskit = bases.some(([basis, shots]) =>
    outcomesOf(basis, shots).some(([{ text }]) => isQiskitOutcome(text.trim())),
  );
  const tally = new ShotTally(context, isQiskit ? QISKIT : undefined);
  const numbers = new NumberReader('point', [], false);
  context.stage(1);
  bases.forEach(([label, shots], index) => {
    const basis = label && atLine(label.line, () => readBasis(label.text));
    for (const [{ text, line }, count] of outcomesOf(label, shots)) {
      atLine(line, () =>
        tally.add(
          basis,
          readOutcome(text.trim(), basis, context),
          numbers.count(cellOf(count), 'count'),
        ),
      );
    }
    context.progress(index / bases.length);
  });
  return tally.finish('bits');
}

function outcomesOf(basis: Text | undefined, shots: Literal): Entry[] {
  if (shots instanceof Dict) return shots.entries;
  if (Array.isArray(shots) && shots.every((shot) => shot instanceof Text)) {
    return shots.map((shot) => [shot, 1]);
  }
  const cause = 'needs counts such as {"010": 480}, or a list of bit strings';
  throw basis
    ? new LineError(basis.line, `the basis ${quote(basis.text)} ${cause}`)
    : new InputError(`the file ${cause}`);
}
