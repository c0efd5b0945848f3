import { Cholesky } from '../../../src-shared/algebra/cholesky.ts';
import type { Envelope } from '../../../src-shared/algebra/envelope.ts';
import {
  addScaled,
  dot,
  maxAbs,
  scale,
  subtract,
  sum,
} from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { FINE_HESSIAN, ROUGH_HESSIAN } from '../../../src-shared/solvers/engine.ts';
import type { Engine } from '../../../src-shared/solvers/engine.ts';
import { response } from '../../../src-shared/solvers/response.ts';
import type { Curvature } from '../../../src-shared/statistics/error-bars.ts';
import type { Subject } from '../model/subject.ts';
import type { Solution } from './fitting.ts';

/** Rough seconds for a Hessian: taken without a thought, and taken if nothing else will do. */
const CHEAP = 2;
const AFFORDABLE = 900;
/** The relative error allowed in a cluster Hessian: for error bars, and on a noisy engine. */
const GOOD_ENOUGH = { exact: 0.01, approximate: 0.01, noisy: 0.3 };
/** A fit that is on the boundary, and solved to 1e-10, has tr K⁻¹ past this. */
const BOUNDARY_LOOSENESS = 1e8;
/** Terms this loose already at θ = 0 are nearly parallel. */
const PARALLEL = 1e4;

/**
 * The objective's Hessian at θ. Where the engine's own is slow, small clusters stand in for it, once
 * a probe of the engine has confirmed them. Null if there is none to be had.
 */
export async function curvatureAt(
  subject: Subject,
  engine: Engine,
  theta: Vector,
  ridge: Vector | null,
): Promise<Curvature | null> {
  const added = ridge ?? subject.scales.pins;
  const of = async (source: Engine, accuracy: number): Promise<Curvature> =>
    factored((await source.hessian(theta, accuracy)).plusDiagonal(added), subject);
  const { cost } = engine;
  if (cost.hessian <= CHEAP) return of(engine, FINE_HESSIAN);

  const budget = Math.min(Math.max(CHEAP, 3 * cost.evaluation), cost.hessian / 8);
  const guides = subject.guides(engine);
  const guide = guides.findLast((own) => own.cost.hessian <= budget) ?? guides.at(0);
  const guessed = guide && (await of(guide, ROUGH_HESSIAN));
  const mismatch = guessed ? await probe(engine, theta, guessed, added) : Infinity;
  if (guessed && mismatch <= GOOD_ENOUGH[engine.fidelity]) return guessed;
  if (cost.hessian <= AFFORDABLE) return of(engine, FINE_HESSIAN);
  subject.workbench.warnings.add(
    guessed
      ? `Errors rest on a Hessian from small clusters, which a probe found off by ${Math.ceil(100 * mismatch)}%.`
      : 'The Hessian of this model is too large to form, so there are no error bars.',
  );
  return guessed ?? null;
}

export function curvatureOf(
  subject: Subject,
  { backend, point, ridge }: Solution,
): Promise<Curvature | null> {
  subject.workbench.reporter.begin('Computing the Hessian');
  return curvatureAt(subject, subject.engine(backend), point.theta, ridge);
}

/** The terms that run away on the boundary: those in the directions where K has gone flat. */
export async function unboundedTerms(
  { factor }: Curvature,
  subject: Subject,
  engine: Engine,
): Promise<boolean[]> {
  const { scales, dependences } = subject;
  const inverse = factor.inverseDiagonal();
  let looseness = inverse.map((entry, j) => entry * scales.variances[j]);
  if (sum(looseness) > BOUNDARY_LOOSENESS && engine.cost.hessian <= CHEAP) {
    // Terms that are nearly parallel make K flat at any temperature, and that is no boundary.
    const hot =
      (
        await curvatureAt(
          subject,
          engine,
          inverse.map(() => 0),
          null,
        )
      )?.factor.inverseDiagonal() ?? [];
    looseness = looseness.map(
      (own, j) => own / Math.max(1, (hot[j] * scales.variances[j]) / PARALLEL),
    );
  }
  const least =
    sum(looseness) > BOUNDARY_LOOSENESS ? Math.min(1e6, 1e-3 * maxAbs(looseness)) : Infinity;
  const unbounded = [...looseness].map((own) => own > least);
  // Among terms that repeat each other, which one runs away is only a matter of which was pinned.
  for (const { terms } of dependences) {
    if (terms.some((j) => unbounded[j])) for (const j of terms) unbounded[j] = true;
  }
  return unbounded;
}

/** The curvature with its flat directions given a floor, so that rounding in them blurs no error. */
export function softened(
  curvature: Curvature,
  unbounded: readonly boolean[],
  subject: Subject,
): Curvature {
  if (!unbounded.includes(true)) return curvature;
  const floor = subject.scales.variances.map((variance, j) => (unbounded[j] ? 1e-6 * variance : 0));
  return factored(curvature.matrix.plusDiagonal(floor), subject);
}

function factored(matrix: Envelope, { scales }: Subject): Curvature {
  const { factor, shift } = Cholesky.shifted(matrix, scales.variances, 1e-14);
  return { factor, matrix: matrix.plusDiagonal(scale(shift, scales.variances)) };
}

/** How far K̃⁻¹ K d is from d, for a random d that leans towards the flat directions. */
async function probe(
  engine: Engine,
  theta: Vector,
  { factor }: Curvature,
  added: Vector,
): Promise<number> {
  const random = new RandomState(0);
  const direction = factor.solve(theta.map(() => random.normal()));
  const product = addScaled(
    await response(engine, theta, direction),
    1,
    added.map((x, j) => x * direction[j]),
  );
  const miss = subtract(factor.solve(product), direction);
  return Math.sqrt(dot(miss, miss) / dot(direction, direction));
}
