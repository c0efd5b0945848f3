// Predicts a model's data for a slider. The process stays alive between calls, and keeps the last model ready.

import { createHash } from 'node:crypto';
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import type { Curve } from '../../../src-shared/contract/curves.ts';
import type { Data, DataBlock } from '../../../src-shared/contract/data.ts';
import { type Setup, setupSchema } from '../../../src-shared/contract/experiment.ts';
import type { Jobs } from '../../../src-shared/contract/jobs.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { Scope } from '../../../src-shared/model/scope.ts';
import { formatTerm } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { reportFiles } from '../../data/readers/file-report.ts';
import { blockResultOf } from '../../estimators/deviance/fit-deviance.ts';
import { type Predictor, whitenedResiduals } from '../../estimators/deviance/target.ts';
import { squaresPredictors } from '../../estimators/least-squares/index.ts';
import { blocksOf } from '../../model/blocks.ts';
import { type PreparedModel, prepareModel } from '../../model/prepared-model.ts';
import type { Job, Workbench } from '../../numerics/workbench.ts';

type Source = Jobs['tryValues']['input']['source'];

/** The eye cannot see a smaller error than this share of a curve's peak. */
const VISIBLE = 1e-3;

interface Ready {
  model: PreparedModel;
  predictors: Predictor[];
  hasData: boolean;
}

let last: { key: string; ready: Ready } | undefined;

export const tryValues: Job<'tryValues'> = async (
  { source, values: given, isRough },
  workbench,
) => {
  const key = keyOf(source);
  if (last?.key !== key) last = { key, ready: await readied(source, workbench) };
  const { model, predictors, hasData } = last.ready;
  const values = Float64Array.from(model.parameters, ({ name, value }) =>
    Object.hasOwn(given, name) ? given[name] : value,
  );

  const parts = [];
  for (const predictor of predictors) {
    let predictions = await predictor.predict(values, false);
    const allowed = predictions.map((first) =>
      first.values.map(() => VISIBLE * maxAbs(first.values)),
    );
    if (!isRough && (await predictor.refine?.(values, allowed)))
      predictions = await predictor.predict(values, false);
    parts.push(
      ...predictor.targets.map((target, t) => ({ ...target, prediction: predictions[t] })),
    );
  }
  if (parts.some(({ prediction }) => !Number.isFinite(sum(prediction.values))))
    throw new InputError('at these values the model predicts no finite numbers');

  const withErrors = parts.filter(({ noise }) => noise.kind === 'given');
  return {
    hasData,
    blocks: parts.map((part) =>
      blockResultOf(
        part,
        part.prediction.values,
        model.spins && new Scope(model.spins, values, part.block.conditions),
      ),
    ),
    directions: parts.map(({ block }) => block.conditions.direction ?? 'powder'),
    values: parts.flatMap(({ observables = [], observed, prediction, noise }) =>
      observables.map((term, k) => ({
        term: formatTerm(term),
        measured: observed[k],
        predicted: prediction.values[k],
        error: noise.kind === 'given' ? noise.errors[k] : null,
      })),
    ),
    misfit:
      withErrors.length > 0
        ? {
            chi2: sum(withErrors.map((part) => whitenedResiduals(part, part.prediction).squares)),
            points: sum(withErrors.map(({ observed }) => observed.length)),
          }
        : null,
  };
};

function keyOf(source: Source): string {
  const hash = createHash('sha256');
  if ('files' in source)
    for (const { name, bytes } of source.files)
      hash.update(`${name}\0${bytes.length}\0`).update(bytes);
  else hash.update(JSON.stringify(source.setup)).update(source.data);
  return hash.digest('hex');
}

async function readied(source: Source, workbench: Workbench): Promise<Ready> {
  const { setup, data } = 'files' in source ? await read(source.files) : source;
  const given = data ? (JSON.parse(data) as Data) : undefined;
  const model = await prepareModel(
    given?.kind === 'simulated' ? setup : withAllFree(setup),
    workbench,
  );
  const blocks = await blocksOf(model, given ?? usualCurves(setup));
  return { model, predictors: await squaresPredictors(model, blocks), hasData: data !== null };
}

async function read(
  files: Extract<Source, { files: unknown }>['files'],
): Promise<{ setup: Setup; data: string | null }> {
  const report = await reportFiles({ files, options: {} });
  if (!report.ok) throw new InputError(report.problem);
  if (report.model?.kind !== 'file') throw new InputError('none of these files is a model file');
  return { setup: setupSchema.parse({ model: report.model }), data: report.data?.json ?? null };
}

/** A locked parameter has a slider too. */
function withAllFree(setup: Setup): Setup {
  const { model } = setup;
  if (model.kind !== 'file') return setup;
  const parameters = model.parameters.map((parameter) => ({ ...parameter, fixed: false }));
  return {
    ...setup,
    model: { ...model, parameters },
    solver: { ...setup.solver, start: undefined },
  };
}

/** What a chemist would measure first: χT in a weak field, and M at three low temperatures. */
function usualCurves({ model }: Setup): Data {
  if (model.kind !== 'file' || !spinModelOf(model).unit)
    throw new InputError('add a file of data to see what this model predicts');
  const blockOf = (quantity: Curve['quantity'], T: number[], B: number[]): DataBlock => ({
    file: quantity,
    data: { kind: 'curve', quantity, T, B, values: T.map(() => 0) },
  });
  const warming = firstSites(60).map((k) => 2 * 150 ** (k / 59));
  const fields = firstSites(20).map((k) => 0.35 * (k + 1));
  return {
    kind: 'blocks',
    blocks: [
      blockOf(
        'chiT',
        warming,
        warming.map(() => 0.1),
      ),
      ...[2, 4, 8].map((kelvin) =>
        blockOf(
          'M',
          fields.map(() => kelvin),
          fields,
        ),
      ),
    ],
  };
}
