import type { Store } from '../../../db/store.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { blocksOfRun, hasFittedCurves } from '../../../src-shared/runs/blocks.ts';
import { withLosses } from '../../../src-shared/runs/history.ts';
import { parametersOf } from '../../../src-shared/runs/parameters.ts';
import { goodnessCells, verdictLabel } from '../../../src-shared/runs/verdict.ts';
import { writeCsv } from '../../../src-shared/write-csv.ts';
import { unitNames } from '../../data/curves/units.ts';

const TERM_COLUMNS = {
  term: 'term',
  mu: 'mu',
  error: 'error',
  engine_error: 'engineError',
  true_mu: 'trueMu',
  target: 'target',
  target_error: 'targetError',
  raw_target: 'rawTarget',
  fitted: 'fitted',
  fixed: 'fixed',
  unbounded: 'unbounded',
} as const;

const HISTORY_COLUMNS = [
  'iteration',
  'evaluations',
  'seconds',
  'objective',
  'loss',
  'residual',
] as const;

export function coefficientsCsv(runs: readonly RunDetail[]): string {
  return writeCsv(
    [
      'run',
      'name',
      ...Object.keys(TERM_COLUMNS),
      'beta',
      'status',
      'term_name',
      'beta_error',
      'verdict',
      'chi2',
      'dof',
      'p',
      'low',
      'high',
      'unit',
      'quoted_error',
      'quoted_low',
      'quoted_high',
    ],
    runs.flatMap((run) => {
      const { id, name, beta, status, terms, goodness, result } = run;
      // A thermometer's β comes before its terms.
      const parameters = parametersOf(run).slice(-terms.length);
      return terms.map((term, j) => [
        id,
        name,
        ...Object.values(TERM_COLUMNS).map((field) => term[field]),
        beta,
        status,
        term.name,
        result?.thermometry?.betaError ?? null,
        verdictLabel({ status, goodness }),
        ...goodnessCells(goodness),
        term.low,
        term.high,
        parameters[j].unit,
        ...(['error', 'low', 'high'] as const).map((part) => parameters[j].quoted[part]),
      ]);
    }),
  );
}

export function historyCsv(runs: readonly RunDetail[], store: Store): string {
  return writeCsv(
    ['run', 'name', 'solver', ...HISTORY_COLUMNS, 'status'],
    runs.flatMap(({ id, name, solver, status }) =>
      withLosses(store.runs.history(id)).map((row) => [
        id,
        name,
        solver,
        ...HISTORY_COLUMNS.map((field) => row[field]),
        status,
      ]),
    ),
  );
}

/** Every fitted point of a magnet's curves, in molar units. */
export function curvesCsv(runs: readonly RunDetail[]): string {
  return writeCsv(
    [
      'run',
      'block',
      'file',
      'sweep',
      'quantity',
      'unit',
      'T',
      'B',
      'level',
      'measured',
      'error',
      'fitted',
      'residual',
    ],
    runs.flatMap((run) => {
      const {
        id,
        setup: { model },
      } = run;
      if (model.kind !== 'file' || !hasFittedCurves(run))
        throw new InputError(`run ${id} has no fitted curves`);
      return blocksOfRun(run).flatMap(({ file, curve }, b) => {
        if (!curve) return [];
        const { quantity, sweeps, T, B, levels, values, errors, fitted } = curve;
        const unit = quantity === 'E' ? spinModelOf(model).unit : unitNames(quantity)[0];
        return values.map((value, k) =>
          [
            id,
            b + 1,
            file,
            sweeps?.[k],
            quantity,
            unit,
            T?.[k],
            B?.[k],
            levels?.[k],
            value,
            errors?.[k],
            fitted[k],
            value - fitted[k],
          ].map((cell) => cell ?? null),
        );
      });
    }),
  );
}
