import { denseOf, matrixData } from '../../src-shared/algebra/matrix.ts';
import { dot, maxAbs, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import type { MatrixData } from '../../src-shared/contract/data.ts';
import type { OperatorModel, Setup } from '../../src-shared/contract/experiment.ts';
import { InputError, quote } from '../../src-shared/input-error.ts';
import { matrixOperator, operatorSum, type Operator } from '../../src-shared/physics/operator.ts';
import type { Combination } from '../../src-shared/physics/system.ts';
import { findDependences } from '../data/statistics/dependence.ts';
import { checkHermitian, checkState, hermitianPart } from '../data/statistics/state.ts';
import { chooseEngine, wholeStateEngine } from '../engines/index.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import type { Workbench } from '../numerics/workbench.ts';
import { gaugeOf, type GibbsModel } from './gibbs-model.ts';
import type { Scales } from './scales.ts';

/** Eigenvalues this close to a limit, relative to the norm, count as on it. */
const ROUNDING = 1e-12;

export async function operatorModel(
  setup: Setup,
  model: OperatorModel,
  workbench: Workbench,
): Promise<GibbsModel> {
  const dimension = model.operators[0].re.length;
  const pool = workbench.pool(setup.engine.threads);
  const eigenvalues = (own: readonly Operator[]): Vector =>
    pool.algebra.eigenvalues(operatorSum(dimension, own)).reverse();
  const entries = model.operators.map(({ name, mu }) => ({ label: name, mu, fixed: false }));
  const names = new Set<string>();
  for (const { name, ...matrix } of model.operators) {
    if (names.has(name)) throw new InputError(`two operators are named ${quote(name)}`);
    names.add(name);
    checkHermitian(matrix, dimension, `the operator ${quote(name)}`);
  }
  const operators = model.operators.map((own) => matrixOperator(hermitianPart(own)));
  const spectra = operators.map((operator) => eigenvalues([operator]));
  const ranges = spectra.map((levels) => ({ low: levels[0], high: levels[dimension - 1] }));
  const norms = Float64Array.from(spectra, maxAbs);
  const zero = norms.indexOf(0);
  if (zero >= 0) throw new InputError(`the operator ${quote(entries[zero].label)} is zero`);

  const means = Float64Array.from(spectra, (levels) => sum(levels) / dimension);
  // A multiple of the identity has no spread, and is measured by its norm.
  const spreads = norms.map((N, j) =>
    ranges[j].high - ranges[j].low > ROUNDING * N ? ranges[j].high - ranges[j].low : N,
  );
  const gram = centredGram(model.operators, means, spreads);
  const variances = spreads.map(
    (spread, j) => spread * spread * (gram[j][j] > ROUNDING ? gram[j][j] : 1),
  );
  const dependences = findDependences(coordinates(pool.algebra, gram, spreads));
  const effects = asEffects(eigenvalues(operators)[dimension - 1], ranges, norms, workbench);
  const prior = model.prior
    ? logarithm(pool.algebra, model.prior, dimension)
    : { operator: [], least: 0 };
  const engine = await wholeStateEngine(
    { dimension, terms: operators, fixed: prior.operator },
    pool,
    chooseEngine(setup),
  );
  return {
    setup,
    workbench,
    entries,
    learned: entries,
    scales: { norms, variances, effects, gauge: gaugeOf(variances, dependences) },
    ranges,
    means,
    dependences,
    floor: prior.least,
    system: null,
    fixedTerms: [],
    engineName: chooseEngine(setup),
    engine: async () => engine,
    dimension,
    wholeState: async () => engine,
  };
}

/** The paper needs F_j ⪰ 0 and Σ F_j ⪯ I. Shifting and scaling changes neither the state nor μ. */
function asEffects(
  topOfSum: number,
  ranges: GibbsModel['ranges'],
  norms: Vector,
  { warn }: Workbench,
): Scales['effects'] {
  const shifts = norms.map((N, j) => (ranges[j].low < -ROUNDING * N ? -ranges[j].low : 0));
  const top = topOfSum + sum(shifts);
  const divisor = top > 1 + ROUNDING ? top : 1;
  const shifted = shifts.filter((shift) => shift > 0).length;
  if (shifted > 0 || divisor > 1) warn({ code: 'operators-rescaled', shifted, divisor });
  return { offsets: shifts.map((shift) => shift / divisor), divisors: norms.map(() => divisor) };
}

/** tr(A_i A_j) / d, for the operators less their means, over their sizes. */
function centredGram(matrices: readonly MatrixData[], means: Vector, norms: Vector): number[][] {
  const flat = matrices.map(({ re, im }, j) => {
    const centred = re.flatMap((row, i) => row.with(i, row[i] - means[j]));
    const imaginary = im?.flat() ?? centred.map(() => 0);
    return Float64Array.from(
      [...centred, ...imaginary],
      (x) => x / norms[j] / Math.sqrt(re.length),
    );
  });
  return flat.map((a) => flat.map((b) => dot(a, b)));
}

/** Short vectors with the same linear relations as the operators. */
function coordinates(algebra: Algebra, gram: number[][], norms: Vector): Combination[] {
  const { levels, vectors } = algebra.eigenpairs(denseOf({ re: gram }));
  const kept = [...levels.keys()].filter((k) => levels[k] > ROUNDING);
  return gram.map((row, j) => {
    const strings = row[j] > ROUNDING ? kept : [];
    return {
      strings,
      weights: strings.map(
        (k) => norms[j] * Math.sqrt(levels[k]) * vectors.re[k * gram.length + j],
      ),
    };
  });
}

function logarithm(
  algebra: Algebra,
  prior: MatrixData,
  dimension: number,
): { operator: Operator; least: number } {
  checkState(prior, 'the prior σ0', dimension);
  const { levels, vectors } = algebra.eigenpairs(denseOf(hermitianPart(prior)));
  const least = levels[dimension - 1];
  if (least < 1e-14)
    throw new InputError(
      `the prior σ0 must have full rank, but its least eigenvalue is ${least.toPrecision(3)}`,
    );
  const logs = algebra.compose({ vectors, levels: levels.map(Math.log) });
  return { operator: matrixOperator(hermitianPart(matrixData(logs))), least: Math.log(least) };
}
