import { mean } from 'simple-statistics';
import { addMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import {
  addScaled,
  dot,
  scale,
  subtract,
  sum,
  unitVector,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import type { ParameterCovariance } from '../../data/statistics/parameter-covariance.ts';
import type { RestoredFit } from '../../model/fit.ts';
import { scaledSize } from '../../model/scales.ts';
import { CHEAP_SECONDS, FULL_ACCURACY } from '../../numerics/evaluator.ts';
import type { StateSource } from './state-source.ts';

/** Past this for a step along every θⱼ, random draws of θ stand in for them. */
const AFFORDABLE_SECONDS = 10;
/** N draws leave an error bar uncertain by 1 / √2N. */
const DRAWS = { fewest: 64, most: 400 };
const STEP = 1e-6;

export type UncertainFit = RestoredFit & { parameters: ParameterCovariance };

/** Some outputs, to first order in θ. */
export interface Response {
  /** Of each of the first `count` outputs. */
  variances(count: number): Promise<Vector>;
  /** The outputs' change under the k-th draw of θ. */
  draw(k: number): Vector;
  /** Set where the variances come from that many draws. */
  draws?: number;
}

/** How many more states the errors take. */
export function directionsNeeded(terms: number, cost: number): number {
  const affordable = Math.max(Math.floor(AFFORDABLE_SECONDS / cost), DRAWS.fewest);
  return terms <= 1.25 * affordable ? terms : Math.min(affordable, DRAWS.most);
}

/** `outputs` is linear in the change of the states and of θ. */
export async function responseOf(
  fit: UncertainFit,
  source: StateSource,
  outputs: (changes: Dense[] | null, shift: Vector) => Vector,
): Promise<Response> {
  const {
    theta,
    parameters,
    model: { workbench, scales },
  } = fit;
  const m = theta.length;
  const random = new RandomState(1);
  const along = async (direction: Vector): Promise<Vector> => {
    const step = STEP / (scaledSize(direction, scales) || 1);
    const moved = await source.at(addScaled(theta, step, direction));
    const changes = moved.map((state, k) => addMatrix(state, -1, source.states[k]));
    return scale(1 / step, outputs(changes, scale(step, direction)));
  };
  const derivatives = await source.derivatives?.(STEP);
  const count = derivatives ? m : directionsNeeded(m, source.cost);
  const slopes: Vector[] = [];
  for (let k = 0; k < count; k++) {
    if (!derivatives) workbench.progress.begin(`Propagating the errors: ${k + 1} of ${count}`);
    if (derivatives)
      slopes.push(scale(1 / STEP, outputs(derivatives(k), scale(STEP, unitVector(m, k)))));
    else slopes.push(await along(count === m ? unitVector(m, k) : parameters.draw(random)));
  }
  const column = (output: number): Vector => Float64Array.from(slopes, (own) => own[output]);
  if (count < m)
    return {
      variances: async (wanted) =>
        Float64Array.from(firstSites(wanted).map(column), (own) => dot(own, own) / count),
      draw: (k) => slopes[k % count],
      draws: count,
    };
  return {
    async variances(wanted) {
      const found = new Float64Array(wanted);
      for (let output = 0; output < wanted; output++)
        found[output] = await varianceAlong(fit, column(output));
      return found;
    },
    draw: () =>
      parameters
        .draw(random)
        .reduce<Vector>(
          (total, shift, j) => addScaled(total, shift, slopes[j]),
          new Float64Array(slopes[0].length),
        ),
  };
}

/** Of a quantity with this gradient in θ. An approximate Hessian is mended where that is cheap. */
export async function varianceAlong(
  { parameters, sensitivity, engine }: UncertainFit,
  gradient: Vector,
): Promise<number> {
  return parameters.variance(
    gradient,
    engine.cost.evaluation < CHEAP_SECONDS / 10 ? await sensitivity?.(gradient) : undefined,
  );
}

/** Whether second differences in θ, and K, are at hand for a bias. */
export function isSmooth({ engine, parameters, theta }: RestoredFit): boolean {
  return !engine.resolution && !!parameters?.response(theta);
}

/** Pairs of draws for a bias, which is an average over every noisy direction and so needs few. */
const BIAS_PAIRS = { fewest: 2, most: 64, seconds: 2 };
/** As a share of a draw. An engine of random vectors is smooth only on a larger scale. */
const BIAS_STEP = { rounding: 0.02, truncation: 0.1, sampling: 0.3 };
const SCATTER_DRAWS = 16;

/**
 * What noise in the data adds to some values on average, to second order. The data are unbiased and θ is
 * not, so θ's own bias is taken from how the terms' values bend, and one more point allows for it.
 *
 * The expansion's parameter r is θ's bias over its scatter. Near the boundary second order overshoots, and
 * 1 / (1 + r) of it is what simulations show; the share r / (1 + r) of that counts as its error.
 */
export async function biasOf(
  { theta, parameters, engine, model }: UncertainFit,
  at: (theta: Vector) => Promise<Vector>,
  cost: number,
): Promise<{ bias: Vector; error: Vector }> {
  const { fewest, most, seconds } = BIAS_PAIRS;
  const pairs = Math.min(
    Math.max(Math.floor(seconds / (2 * (cost + engine.cost.evaluation))), fewest),
    most,
  );
  const step = BIAS_STEP[engine.errorKind];
  const random = new RandomState(2);
  const both = async (own: Vector): Promise<Vector[]> => [
    (await engine.evaluate(own, FULL_ACCURACY)).values,
    await at(own),
  ];
  const centre = await both(theta);
  let bends = centre.map((own) => scale(0, own));
  for (let pair = 0; pair < pairs; pair++) {
    model.workbench.progress.begin(`Estimating the bias: ${pair + 1} of ${pairs}`);
    const shift = parameters.draw(random);
    for (const sign of [1, -1]) {
      const there = await both(addScaled(theta, sign * step, shift));
      bends = bends.map((own, k) => addScaled(own, 1 / (2 * pairs), subtract(there[k], centre[k])));
    }
  }
  const drift = parameters.sensitivity(bends[0]);
  const allowance = subtract(await at(subtract(theta, drift)), centre[1]);
  const scatter = mean(
    firstSites(SCATTER_DRAWS).map(() => sum(parameters.draw(random).map((shift) => shift ** 2))),
  );
  const r = Math.sqrt(dot(drift, drift) / scatter) / step ** 2 || 0;
  const bias = scale(1 / step ** 2 / (1 + r), addScaled(bends[1], 1, allowance));
  return { bias, error: scale(r / (1 + r), bias) };
}
