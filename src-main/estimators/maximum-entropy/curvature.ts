import {
  addScaled,
  clamp,
  maxAbs,
  scale,
  subtract,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { Warning } from '../../../src-shared/contract/warning.ts';
import { randomSigns, RandomState } from '../../../src-shared/physics/random.ts';
import type { Engine } from '../../engines/engine.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { Cholesky } from '../../numerics/algebra/cholesky.ts';
import type { Envelope } from '../../numerics/algebra/envelope.ts';
import {
  CHEAP_SECONDS,
  FINE_HESSIAN,
  ROUGH_HESSIAN,
  type Evaluator,
} from '../../numerics/evaluator.ts';
import {
  fewestReplicas,
  FOR_ERROR_BARS,
  sketchHessian,
  type SketchedHessian,
} from './solvers/sketched-hessian.ts';

/** The most seconds that a Hessian may take, if nothing else will do. */
const AFFORDABLE_SECONDS = 900;
/** The most that a probe may find any error bar off by. */
const MAX_MISMATCH = 0.08;
const PROBES = 2;
const PROBE = { step: 1e-6, accuracy: 1e-14 };
/** Past this variance inflation, a rough Hessian's errors would show in the flattest directions. */
const MAX_ROUGH_INFLATION = 1e3;

/** The objective's Hessian, made positive, and its factor. */
export interface Curvature {
  matrix: Envelope;
  factor: Cholesky;
  /** Set where it is not the engine's own. */
  approximation?: Extract<Warning, { code: 'approximate-error-bars' }>;
}

/**
 * The engine's own Hessian where that is cheap. Otherwise the solver's `known` sketch, the first clusters that a probe of the engine
 * confirms, or else a new sketch. Null if there is none to be had.
 */
export async function curvatureAt(
  model: GibbsModel,
  engine: Engine,
  theta: Vector,
  ridge: Vector | null,
  known?: SketchedHessian,
): Promise<Curvature | null> {
  const { gauge, variances } = model.scales;
  const added = ridge ?? gauge;
  const of = async (source: Evaluator): Promise<Curvature> => {
    const at = async (accuracy: number): Promise<Curvature> =>
      factored((await source.hessian(theta, accuracy)).plusDiagonal(added), model);
    if (source.cost.hessian <= CHEAP_SECONDS / 8) return at(FINE_HESSIAN);
    const rough = await at(ROUGH_HESSIAN);
    return maxAbs(varianceInflation(rough, model)) > MAX_ROUGH_INFLATION ? at(FINE_HESSIAN) : rough;
  };
  const code = 'approximate-error-bars';
  const ofSketch = ({ hessian, relativeError }: SketchedHessian): Curvature => ({
    ...factored(hessian.plusDiagonal(added), model),
    approximation: { code, method: 'sketch', relativeError },
  });
  const { cost } = engine;
  if (cost.hessian <= CHEAP_SECONDS) return of(engine);
  if (known) return ofSketch(known);

  const sketch = engine.sketch?.(theta);
  const sketchCost = sketch
    ? sketch.cost * fewestReplicas(sketch, theta.length, FOR_ERROR_BARS)
    : Infinity;
  const budget = clamp(CHEAP_SECONDS, 3 * cost.evaluation, cost.hessian / 8);
  const clusters = engine.preconditioners?.(theta) ?? [];
  const best = clusters.findLast((own) => own.cost.hessian <= budget) ?? clusters.at(0);
  let guess: Curvature | undefined;
  if (
    best &&
    best.cost.hessian + (PROBES + 1) * cost.evaluation < Math.min(sketchCost, cost.hessian)
  ) {
    const wider = clusters
      .slice(clusters.indexOf(best) + 1)
      .filter(
        (own) => own.cost.hessian <= Math.min(sketchCost, cost.hessian, AFFORDABLE_SECONDS) / 3,
      );
    let probes: Probe[] | undefined;
    for (const source of [best, ...wider]) {
      guess = await of(source);
      probes ??= await probe(engine, theta, guess, added);
      const relativeError = mismatch(guess, probes);
      guess.approximation = { code, method: 'clusters', relativeError };
      if (relativeError <= MAX_MISMATCH) return guess;
    }
  }
  const maxCost = Math.min(cost.hessian / 2, AFFORDABLE_SECONDS);
  const sketched =
    sketch && (await sketchHessian(sketch, { added, units: variances }, FOR_ERROR_BARS, maxCost));
  if (sketched) return ofSketch(sketched);
  if (cost.hessian <= AFFORDABLE_SECONDS) return of(engine);
  if (!guess) model.workbench.warn({ code: 'no-hessian' });
  return guess ?? null;
}

/** (K⁻¹)_jj in units of what it is at θ = 0 for a term alone. */
export function varianceInflation({ factor }: Curvature, { scales }: GibbsModel): Vector {
  return factor.inverseDiagonal().map((entry, j) => entry * scales.variances[j]);
}

export function factored(matrix: Envelope, { scales }: GibbsModel): Curvature {
  const { factor, shift } = Cholesky.shifted(matrix, scales.variances, 1e-14);
  return { factor, matrix: matrix.plusDiagonal(scale(shift, scales.variances)) };
}

/** A direction d in θ, and the engine's own K d. */
interface Probe {
  direction: Vector;
  product: Vector;
}

/** Moves θ as noise in the data would, by d = K̃⁻¹ z. */
async function probe(
  engine: Engine,
  theta: Vector,
  { matrix, factor }: Curvature,
  added: Vector,
): Promise<Probe[]> {
  const random = new RandomState(0);
  const moves = [];
  for (let k = 0; k < PROBES; k++) {
    const direction = factor.solve(
      randomSigns(random, theta.length).map((sign, j) => sign * Math.sqrt(matrix.get(j, j))),
    );
    const step = PROBE.step / maxAbs(direction);
    const { values } = await engine.evaluate(addScaled(theta, step, direction), PROBE.accuracy);
    moves.push({ direction, step, values });
  }
  // Last, since an engine remembers its latest point, and the fit's other errors ask for θ again.
  const here = await engine.evaluate(theta, PROBE.accuracy);
  return moves.map(({ direction, step, values }) => ({
    direction,
    product: subtract(values, here.values).map(
      (change, j) => change / step + added[j] * direction[j],
    ),
  }));
}

/**
 * K̃⁻¹ K d − d, against the least that the probes' noise moves each coefficient. The worst term counts,
 * since one stretch of a chain may be cold.
 */
function mismatch({ matrix, factor }: Curvature, probes: readonly Probe[]): number {
  const least = factor.inverseDiagonal().map((entry, j) => entry * Math.sqrt(matrix.get(j, j)));
  const squares = new Float64Array(least.length);
  for (const { direction, product } of probes)
    subtract(factor.solve(product), direction).forEach(
      (miss, j) => (squares[j] += (miss / least[j]) ** 2),
    );
  return Math.sqrt(maxAbs(squares) / probes.length);
}
