// Prints a run by its named parameters: their intervals, the blocks that they fit, other minima, and a magnet's levels.
import type { EnergyLevel, MinimumResult } from '../../../src-shared/contract/physics.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { ifAny, significant } from '../../../src-shared/display.ts';
import { listed } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { roundToError } from '../../../src-shared/number-text.ts';
import { blocksOfRun } from '../../../src-shared/runs/blocks.ts';
import { LEVEL_HEADERS, levelsCaption, levelText } from '../../../src-shared/runs/level-text.ts';
import {
  conventionOf,
  parametersOf,
  parameterText,
  quotingAdvice,
  strongCorrelations,
} from '../../../src-shared/runs/parameters.ts';
import { print, printTable } from './terminal.ts';

const CORRELATIONS_SHOWN = 8;
const OTHER_MINIMA_SHOWN = 5;
const WIDEST_NAME = 44;

export function printParameters(run: RunDetail): void {
  const { setup, result, terms } = run;
  const { model } = setup;
  const parameters = parametersOf(run);
  if (model.kind === 'file') {
    const { hamiltonian, unit } = spinModelOf(model);
    print(`\nH = ${hamiltonian.replace(/\s+/g, ' ')}${unit ? `, in ${unit}` : ''}`);
  }
  print(
    model.kind === 'file'
      ? `${conventionOf(model)}\n`
      : `\n${conventionOf(model)}, β = ${run.beta}\n`,
  );
  const texts = parameters.map(parameterText);
  const isCorrelated = !!result?.serialCorrelation?.intervals;
  const errorText = (error: number | null): string | null =>
    ifAny(error, (size) => roundToError(size, size).error ?? '0');
  const shortened = (text: string): string =>
    text.length > WIDEST_NAME ? `${text.slice(0, WIDEST_NAME - 1)}…` : text;
  printTable(
    [...parameters.keys()],
    [
      { header: 'parameter', cell: (j) => shortened(parameters[j].name), left: true },
      { header: 'value', cell: (j) => texts[j].value },
      { header: '± error', cell: (j) => texts[j].error },
      { header: 'unit', cell: (j) => parameters[j].unit, left: true },
      { header: '95% interval', cell: (j) => texts[j].interval, left: true },
      {
        header: isCorrelated ? 'error if independent' : 'error if correlated',
        cell: (j) => errorText(parameters[j][isCorrelated ? 'error' : 'correlatedError']),
      },
      { header: 'part from the mass', cell: (j) => errorText(parameters[j].massError) },
      {
        header: 'true value',
        cell: (j) => ifAny(terms[j].trueMu, (value) => significant(value, 7)),
      },
      {
        header: 'term',
        cell: (j) => (terms[j].term === parameters[j].name ? null : shortened(terms[j].term)),
        left: true,
      },
    ],
  );
  if (!result) return;
  const advice = quotingAdvice(run);
  if (advice) print(`\n${advice}`);
  const correlations = strongCorrelations(run).map(
    ({ names, correlation }) => `${names.join(' and ')} ${correlation.toFixed(2)}`,
  );
  if (correlations.length > 0)
    print(`\nStrong correlations: ${listed(correlations, CORRELATIONS_SHOWN)}.`);
  print();
  printTable(blocksOfRun(run), [
    { header: 'block', cell: ({ file }) => file, left: true },
    { header: 'quantity', cell: ({ quantity }) => quantity, left: true },
    { header: 'points', cell: ({ points }) => Math.round(points).toLocaleString('en') },
    { header: 'rms residual', cell: ({ rms }) => ifAny(rms, significant) },
  ]);
  printMinima('The data cannot tell these minima apart:', result.minima);
  printMinima(
    'These other minima fit less well:',
    result.otherMinima?.slice(0, OTHER_MINIMA_SHOWN),
  );
  if (model.kind === 'file' && result.levels?.length)
    printLevels(result.levels, spinModelOf(model).unit);
}

function printLevels(levels: readonly EnergyLevel[], unit: string | null): void {
  print(`\n${levelsCaption(levels, unit)}\n`);
  printTable(levels.map(levelText), [
    { header: LEVEL_HEADERS.energy, cell: ({ energy }) => energy },
    { header: LEVEL_HEADERS.states, cell: ({ states }) => states },
    { header: LEVEL_HEADERS.character, cell: ({ character }) => character, left: true },
    { header: LEVEL_HEADERS.g, cell: ({ g }) => g, left: true },
  ]);
}

function printMinima(title: string, minima: readonly MinimumResult[] = []): void {
  if (minima.length === 0) return;
  const names = Object.keys(minima[0].values).slice(0, 12);
  print(`\n${title}\n`);
  printTable(minima, [
    { header: 'Δχ²', cell: ({ excess }) => excess.toFixed(2) },
    ...names.map((name) => ({
      header: name,
      cell: ({ values }: MinimumResult) => significant(values[name]),
    })),
  ]);
}
