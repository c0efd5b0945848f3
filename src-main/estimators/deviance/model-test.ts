// Tests a fitted model. Numbers with errors are tested by χ². Most outcomes of shots are too rare for that,
// so shots are tested by the pulls of the short strings that they measure.
import { dot, maxAbs, scale, type Vector } from '../../../src-shared/algebra/vector.ts';
import { formatTerm, type Term } from '../../../src-shared/physics/pauli.ts';
import { nullVariance } from '../../data/statistics/goodness.ts';
import { Measurements } from '../../data/statistics/measurements.ts';
import { chiSquaredTail } from '../../data/statistics/significance.ts';
import { listing } from '../../analysis/held-out.ts';
import { goodnessOfPulls, type Pull } from '../../analysis/pulls.ts';
import type { Sample } from '../../model/blocks.ts';
import type { ModelCheck } from '../../model/fit.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { predictStrings, shortStrings } from '../least-squares/strings.ts';
import type { Appraisal } from './appraisal.ts';
import { Misfit } from './misfit.ts';
import type { BlockPrediction, Target } from './target.ts';

const MAX_TESTED_STRINGS = 600;

/** A string that the fit itself matches, but for this share of its variance, tests nothing. */
const LEAST_FREE_VARIANCE = 0.02;

type BlockPull = Pull & { target: Target };

export async function testModel(
  model: PreparedModel,
  misfit: Misfit,
  values: Vector,
  { covariance, test, widening }: Appraisal,
): Promise<ModelCheck> {
  const pulls: BlockPull[] = [];
  const predictions = misfit.targets.some(({ observables }) => observables)
    ? await misfit.predict(values, true)
    : [];
  for (const [t, target] of misfit.targets.entries()) {
    const { block, noise, observables } = target;
    if (noise.kind === 'given' && observables) {
      const unwidened = covariance.map((row) => scale((widening ?? 1) ** -2, row));
      pulls.push(...pullsIn(target, observables, predictions[t], unwidened));
    } else if (noise.kind === 'counts') {
      model.workbench.progress.begin('Checking the model on the strings that the shots measure');
      const { gibbs, theta, slopes } = await model.stateAt(values, block.conditions);
      const strings = shortStrings(gibbs, block.sample as Sample, {
        most: MAX_TESTED_STRINGS,
        reach: Infinity,
      });
      const engine = misfit.predictors
        .find(({ targets }) => targets.includes(target))
        ?.stateEngine?.(block);
      if (engine)
        pulls.push(
          ...pullsIn(
            target,
            strings,
            await predictStrings(engine, theta, slopes(), strings),
            covariance,
          ),
        );
    }
  }

  const ofShots = pulls.filter(({ target }) => target.noise.kind === 'counts');
  const largest = { pull: maxAbs(ofShots.map(({ pull }) => pull)), tests: ofShots.length };
  const shots = Math.min(...ofShots.map(({ target }) => measurementsOf(target).source.totalShots));
  const fromShots = goodnessOfPulls(ofShots, largest, shots, measuredCovariances);
  const fromValues = test && { ...test, p: chiSquaredTail(test.chi2, test.dof) };
  // Each of two tests may raise half of the false alarms.
  const goodness =
    fromShots && fromValues
      ? {
          chi2: fromShots.chi2 + fromValues.chi2,
          dof: fromShots.dof + fromValues.dof,
          p: Math.min(2 * Math.min(fromShots.p, fromValues.p), 1),
        }
      : (fromShots ?? fromValues);

  const sites = model.setup.model.kind === 'pauli' ? model.setup.model.sites : undefined;
  const labels = new Map(pulls.map(({ term }) => [term, formatTerm(term)]));
  const shown = pulls.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
  const outside = listing({ sites }, labels, shown, pulls.length);
  const isOneBlock = misfit.targets.length === 1;
  return {
    goodness,
    outside: isOneBlock
      ? outside
      : outside.map((row, k) => ({ ...row, file: shown[k].target.block.file })),
  };
}

function measurementsOf({ block }: Target): Measurements {
  return block.sample?.measurements as Measurements;
}

/** For an efficient fit, the residuals' covariance is Σ − G C Gᵀ, where G holds the predictions' slopes and C is the parameters' covariance. */
function pullsIn(
  target: Target,
  terms: readonly Term[],
  { values, slopes }: BlockPrediction,
  covariance: readonly Vector[],
): BlockPull[] {
  const measurements = measurementsOf(target);
  const estimate = measurements.estimate(terms, false);
  return terms.flatMap((term, k) => {
    const sensitivity = Float64Array.from(slopes, (column) => column[k]);
    const echo = Float64Array.from(covariance, (row) => -0.5 * dot(row, sensitivity));
    const variance = estimate.covariance?.variances[k] ?? 0;
    const residual = variance + 2 * dot(sensitivity, echo);
    if (!(residual > LEAST_FREE_VARIANCE * variance)) return [];
    const [measured, predicted] = [estimate.values[k], values[k]];
    const error = Math.sqrt(
      nullVariance(
        { residual, measured: variance },
        { measured, predicted, shots: measurements.shots(term) },
      ),
    );
    return error > 0
      ? [
          {
            target,
            term,
            measured,
            predicted,
            variance,
            engineError: 0,
            error,
            pull: (measured - predicted) / error,
            sensitivity,
            echo,
          },
        ]
      : [];
  });
}

/** Different blocks share no shots, so their strings do not covary. */
function measuredCovariances(few: readonly BlockPull[], all: readonly BlockPull[]): Vector[] {
  const rows = few.map(() => new Float64Array(all.length));
  for (const target of new Set(few.map((pull) => pull.target))) {
    const [is, js] = [few, all].map((pulls) =>
      [...pulls.keys()].filter((k) => pulls[k].target === target),
    );
    measurementsOf(target)
      .crossCovariance(
        is.map((i) => few[i].term),
        js.map((j) => all[j].term),
      )
      .forEach((row, a) => row.forEach((entry, b) => (rows[is[a]][js[b]] = entry)));
  }
  return rows;
}
