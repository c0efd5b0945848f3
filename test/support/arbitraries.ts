import fc from 'fast-check';
import { formatString } from '../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';

const weight = fc
  .integer({ min: -1000, max: 1000 })
  .filter((own) => own !== 0)
  .map((own) => own / 701);

export function stringArbitrary(qubits, letters = 'XYZ') {
  return fc
    .array(fc.constantFrom('I', 'I', ...letters), { minLength: qubits, maxLength: qubits })
    .map((label) => label.flatMap((letter, qubit) => (letter === 'I' ? [] : [{ letter, qubit }])));
}

export function termArbitrary(qubits, letters) {
  return fc.uniqueArray(fc.record({ weight, factors: stringArbitrary(qubits, letters) }), {
    minLength: 1,
    maxLength: 3,
    selector: ({ factors }) => formatString(factors),
  });
}

/** Lopsided sums with a fixed part, from warm to cold. Few terms leave parities; few letters make H real. */
export function systemArbitrary(mostQubits, alphabets = ['XYZ', 'XYZ', 'XZ', 'YZ', 'XY']) {
  return fc
    .tuple(
      fc.integer({ min: 1, max: mostQubits }),
      fc.constantFrom(...alphabets),
      fc.constantFrom(0.1, 1, 6),
    )
    .chain(([qubits, letters, size]) =>
      fc
        .tuple(
          fc.array(fc.tuple(termArbitrary(qubits, letters), weight), {
            minLength: 1,
            maxLength: 12,
          }),
          fc.option(termArbitrary(qubits, letters), { nil: [] }),
        )
        .map(([pairs, fixed]) => ({
          system: new PauliSystem(
            qubits,
            pairs.map(([term]) => term),
            fixed,
          ),
          theta: Float64Array.from(pairs, ([, own]) => size * own),
        })),
    );
}
