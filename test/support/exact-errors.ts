import { ExactEngine } from '../../src-main/engines/exact/exact-engine.ts';
import { openPool } from '../../src-main/solver-process/tasks.ts';
import { Cholesky } from '../../src-main/numerics/algebra/cholesky.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { FINE_HESSIAN } from '../../src-main/numerics/evaluator.ts';
import { ParameterCovariance } from '../../src-main/data/statistics/parameter-covariance.ts';
import { SOLVER_FOLDER } from './jobs.ts';

/** The error bars of a fit at β = 1 to independent values, from the whole Hessian. */
export async function exactErrors({ setup, terms, regularization }) {
  const pool = openPool({ folder: SOLVER_FOLDER, threads: 2 });
  const system = new PauliSystem(
    setup.model.qubits,
    terms.map(({ term }) => parseTerm(term)),
  );
  const theta = Float64Array.from(terms, ({ mu }) => -mu);
  const variances = Float64Array.from(terms, ({ targetError }) => targetError ** 2);
  const ridge = variances.map((variance) => variance * (regularization?.penalty ?? 0));
  const matrix = (await new ExactEngine(system, pool).hessian(theta, FINE_HESSIAN)).plusDiagonal(
    ridge,
  );
  await pool.close();
  const hessian = { matrix, factor: Cholesky.of(matrix) };
  return new ParameterCovariance({
    theta,
    hessian,
    data: { variances, rows: null },
    ridge,
    engine: null,
  }).coefficients().errors;
}
