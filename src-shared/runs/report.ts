import { CITATION } from '../citation.ts';
import type { Quantities } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { counted, significant } from '../display.ts';
import { CoefficientPlots } from '../figures/coefficient-plots.ts';
import { curvesOfRun, fittedCurvePlots } from '../figures/magnet-plots.ts';
import type { Plot } from '../figures/plot.ts';
import { pullsPlot, valuePlot } from '../figures/term-plots.ts';
import { spinModelOf } from '../model/file-model.ts';
import { formulaText, symbolText } from '../model/formula-text.ts';
import { unitText } from '../model/units.ts';
import { typeset } from '../notation.ts';
import { describeConditions, hasFittedCurves } from './blocks.ts';
import { cautionsOn, testedBy } from './cautions.ts';
import { errorsText, hamiltonianText, rankedTerms, zeroTermsText } from './hamiltonian-text.ts';
import { LEVEL_HEADERS, levelsCaption, levelText } from './level-text.ts';
import { mainQuantities } from './main-quantities.ts';
import {
  conventionOf,
  isParametric,
  parametersOf,
  parameterText,
  quotingAdvice,
  skewedIntervals,
} from './parameters.ts';
import { thermometryText } from './quantity-text.ts';
import { settingsOf } from './settings.ts';
import { rejectionText, verdictSentence } from './verdict.ts';

const MAX_TERM_ROWS = 60;
const MAX_ZERO_TERMS_NAMED = 120;
const MAX_MINIMA = { rows: 6, columns: 7 };

/** One piece of a report. All text but a listing's may hold subscripts. */
export type ReportPart =
  | { kind: 'heading' | 'paragraph' | 'note' | 'listing'; text: string }
  | { kind: 'table'; headers: string[]; rows: string[][] }
  | { kind: 'figures'; plots: Plot[] };

/** What a run's report says, apart from its form. It leads with the answer, and ends with all that a reader needs to repeat the run. */
export interface Report {
  title: string;
  parts: ReportPart[];
}

type Optional<T> = T | null | undefined | false;

function textParts(
  kind: 'heading' | 'paragraph' | 'note',
  ...pieces: Optional<string>[]
): ReportPart[] {
  const text = pieces.filter(Boolean).join(' ');
  return text ? [{ kind, text }] : [];
}

/** A column that is empty in every row is left out. */
function tableOf(headers: string[], rows: Optional<string>[][]): ReportPart[] {
  const filled = [...headers.keys()].filter((k) => rows.some((row) => row[k]));
  const kept = (row: Optional<string>[]): string[] => filled.map((k) => row[k] || '');
  return rows.length > 0 ? [{ kind: 'table', headers: kept(headers), rows: rows.map(kept) }] : [];
}

export function reportOf(run: RunDetail, quantities?: Quantities): Report {
  const { thermometry } = run.result ?? {};
  const state = mainQuantities(run, quantities).map(([name, text]) => `${name} ${typeset(text)}`);
  const conditions = describeConditions(run.data.blocks?.[0].conditions ?? {});
  const cautions = cautionsOn(run).filter((caution) => caution !== testedBy(run));
  return {
    title: run.name,
    parts: [
      ...textParts(
        'paragraph',
        thermometry && `${thermometryText(thermometry)}.`,
        verdictSentence(run),
        rejectionText(run),
        ...cautions,
      ),
      ...(isParametric(run) ? parameterParts(run) : coefficientParts(run)),
      ...textParts(
        'paragraph',
        state.length > 0 &&
          !hasFittedCurves(run) &&
          `${state.join('; ')}${conditions && `, at ${conditions}`}.`,
      ),
      { kind: 'figures', plots: plotsOf(run) },
      ...minimaParts(run),
      ...levelParts(run),
      ...recipeParts(run),
      ...textParts(
        'note',
        `Run ${run.id} of ${run.createdAt.slice(0, 10)}, by Gibbs Lab ${run.productVersion}. Please cite: ${CITATION}`,
      ),
    ],
  };
}

function parameterParts(run: RunDetail): ReportPart[] {
  const { model } = run.setup;
  const rows = parametersOf(run).map((parameter) => {
    const { value, error, interval } = parameterText(parameter);
    return [
      symbolText(parameter.name),
      typeset(value),
      error,
      unitText(parameter.unit),
      typeset(interval),
    ];
  });
  return [
    ...textParts(
      'heading',
      model.kind === 'file' ? `H = ${formulaText(spinModelOf(model).hamiltonian)}` : 'Parameters',
    ),
    ...tableOf(['parameter', 'value', '± error', 'unit', '95% interval'], rows),
    ...textParts(
      'note',
      `${conventionOf(model).replace('k_B ', 'k_{B}')}.`,
      errorsText(run),
      quotingAdvice(run),
    ),
  ];
}

function coefficientParts(run: RunDetail): ReportPart[] {
  const { terms, setup, beta } = run;
  const { significant: leading, zero } = rankedTerms(terms);
  const intervals = skewedIntervals(run);
  const rows = hamiltonianText(terms, leading.slice(0, MAX_TERM_ROWS)).map(
    ({ name, term, isNegative, size }, k) => [
      name,
      term,
      `${isNegative ? '−' : ''}${size.replace('∞', '∞ (unbounded)')}`,
      typeset(intervals?.[leading[k]] ?? ''),
    ],
  );
  const named = zero.length <= MAX_ZERO_TERMS_NAMED ? zero.toSorted((a, b) => a - b) : [];
  const zeroNames = hamiltonianText(terms, named).map(({ term }) => term);
  return [
    ...textParts('heading', setup.thermometry ? 'The Hamiltonian, as given' : 'The Hamiltonian'),
    ...tableOf(['name', 'term', 'μ', '95% interval'], rows),
    ...textParts(
      'paragraph',
      leading.length > rows.length &&
        `These are the largest. The CSV file of coefficients has the other ${counted(leading.length - rows.length, 'term')}.`,
      zero.length > 0 && zeroTermsText(terms, zero),
      named.length > 0 && `${named.length > 1 ? 'They are' : 'It is'} ${zeroNames.join(', ')}.`,
    ),
    ...textParts(
      'note',
      `${conventionOf(setup.model)}${setup.thermometry ? '' : `, with β = ${beta} as given`}.`,
      errorsText(run),
    ),
  ];
}

function plotsOf(run: RunDetail): Plot[] {
  const { terms, setup, data, result } = run;
  const [curves, residuals] = (['data', 'residuals'] as const).map((shown) =>
    fittedCurvePlots([curvesOfRun(run)], shown),
  );
  const pulls = result?.outside.length ? [pullsPlot(result.outside)] : [];
  if (isParametric(run))
    return [
      ...curves.flatMap((plot, k) => [plot, { ...residuals[k], title: 'Residuals' }]),
      ...pulls,
    ];
  const values = valuePlot(terms, data.kind === 'simulated' ? 'simulated' : 'measured');
  if (setup.thermometry) return [values, ...pulls];
  const plots = CoefficientPlots.of(terms, setup.model);
  return [plots.plot(plots.first), pulls[0] ?? values];
}

function minimaParts({ result }: RunDetail): ReportPart[] {
  const minima = result?.minima?.slice(0, MAX_MINIMA.rows) ?? [];
  if (minima.length === 0) return [];
  const names = Object.keys(minima[0].values).slice(0, MAX_MINIMA.columns);
  return [
    ...textParts('heading', 'Minima that the data cannot tell apart'),
    ...tableOf(
      ['Δχ²', ...names.map(symbolText)],
      minima.map(({ excess, values }) =>
        [excess.toFixed(2), ...names.map((name) => significant(values[name]))].map(typeset),
      ),
    ),
  ];
}

function levelParts({ result, setup: { model } }: RunDetail): ReportPart[] {
  if (model.kind !== 'file' || !result?.levels?.length) return [];
  return [
    ...textParts('heading', 'Energy levels'),
    ...tableOf(
      Object.values(LEVEL_HEADERS),
      result.levels.map((level) => Object.values(levelText(level))),
    ),
    ...textParts('note', levelsCaption(result.levels, unitText(spinModelOf(model).unit))),
  ];
}

function recipeParts(run: RunDetail): ReportPart[] {
  const { source, model } = run.setup;
  const settings = Object.entries(settingsOf(run)).flatMap(([name, text]) =>
    text === null || name === 'Version' ? [] : `${name}: ${text}.`,
  );
  return [
    ...textParts('heading', 'How to repeat this run'),
    ...textParts('paragraph', ...settings),
    ...textParts('paragraph', ...(source?.notices ?? [])),
    ...(model.kind === 'file'
      ? [{ kind: 'listing', text: model.text.replace(/^\s*(#.*)?(\n|$)/gm, '').trimEnd() } as const]
      : []),
    ...textParts(
      'note',
      `The command gibbs-lab export ${run.id} --format experiment writes the model and the data to one file, from which gibbs-lab learn repeats the run exactly.`,
    ),
  ];
}
