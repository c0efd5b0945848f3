import { Envelope } from './algebra/envelope.ts';
import { addScaled, maxAbs, scale, subtract, unitVector } from '../../src-shared/algebra/vector.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { Evaluator } from './evaluator.ts';

const STEP = 1e-4;
const ACCURACY = 1e-13;

/** K · direction, by a central difference of the engine's own values. */
export async function response(
  engine: Pick<Evaluator, 'evaluate'>,
  theta: Vector,
  direction: Vector,
): Promise<Vector> {
  const step = STEP / maxAbs(direction);
  if (step === Infinity) return direction;
  const ahead = await engine.evaluate(addScaled(theta, step, direction), ACCURACY);
  const behind = await engine.evaluate(addScaled(theta, -step, direction), ACCURACY);
  return scale(0.5 / step, subtract(ahead.values, behind.values));
}

export async function differenceHessian(engine: Evaluator, theta: Vector): Promise<Envelope> {
  const rows: Vector[] = [];
  for (let j = 0; j < theta.length; j++) {
    rows.push(await response(engine, theta, unitVector(theta.length, j)));
  }
  return Envelope.symmetrised(rows);
}
