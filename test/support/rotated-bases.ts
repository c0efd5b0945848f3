import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';
import { pauliModel, simulate } from './jobs.ts';

export const QUBITS = 3;
export const ALL = termSet('all', QUBITS);
export const MU = { X0: 0.5, Y1: -0.4, Z2: 0.3, 'Z0 Z1': 0.8, 'X1 Y2': -0.6, 'Y0 Z2': 0.4 };
export const AXES = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };
const OUTCOMES = Array.from({ length: 2 ** QUBITS }, (_, k) => k.toString(2).padStart(QUBITS, '0'));
const STRINGS = ALL.map((term) => parseTerm(term)[0].factors);
export const { terms: thermal } = await simulate({
  model: pauliModel(
    QUBITS,
    ALL,
    ALL.map((term) => MU[term] ?? 0),
  ),
});

/** Born's rule, with every axis tilted by `drift` from the one that is recorded. */
export function rotatedExperiment(
  random,
  settings,
  shots,
  { drift = 0, draw = () => [0, 0, 0].map(() => random.normal()) } = {},
) {
  const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
  const setting = () => {
    const axes = Array.from({ length: QUBITS }, () => unit(draw()));
    const actual = axes.map((axis) => unit(axis.map((x) => x + drift * random.normal())));
    const component =
      (bits) =>
      (product, { letter, qubit }) =>
        product * actual[qubit]['XYZ'.indexOf(letter)] * (1 - 2 * bits[qubit]);
    const chances = OUTCOMES.map(
      (bits) =>
        STRINGS.reduce(
          (sum, factors, j) => sum + factors.reduce(component(bits), thermal[j].value),
          1,
        ) / OUTCOMES.length,
    );
    const counts = OUTCOMES.map(() => 0);
    for (let shot = 0; shot < shots; shot++) {
      let left = random.uniform();
      counts[chances.findIndex((chance) => (left -= chance) < 1e-12)]++;
    }
    return { axes, outcomes: OUTCOMES, counts };
  };
  return {
    kind: 'bloch-counts',
    qubits: QUBITS,
    settings: Array.from({ length: settings }, setting),
  };
}
