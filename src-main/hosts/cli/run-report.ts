import type { Iteration, TermResult } from '../../../src-shared/contract/result.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import {
  counted,
  decimals,
  duration,
  ifAny,
  magnitude,
  significant,
} from '../../../src-shared/display.ts';
import { coefficientNames, nameText } from '../../../src-shared/physics/term-names.ts';
import { blocksOfRun, describeConditions } from '../../../src-shared/runs/blocks.ts';
import { cautionsOn } from '../../../src-shared/runs/cautions.ts';
import { coefficientText } from '../../../src-shared/runs/coefficient-text.ts';
import { withLosses } from '../../../src-shared/runs/history.ts';
import {
  conventionOf,
  isParametric,
  parametersOf,
  skewedIntervals,
} from '../../../src-shared/runs/parameters.ts';
import { betaText, quantityText, temperatureText } from '../../../src-shared/runs/quantity-text.ts';
import { verdictLabel, verdictSentence } from '../../../src-shared/runs/verdict.ts';
import { warningsFor } from '../../../src-shared/runs/warning-text.ts';
import type { Lab } from '../../lab/lab.ts';
import type { LearnResult } from '../../library/types.ts';
import { commandLineControls } from './controls.ts';
import { printParameters } from './parameter-report.ts';
import { printDiscovery, printQuantities } from './physics-report.ts';
import { answer, type Column, print, printTable, tableText, tell } from './terminal.ts';

const HELD_OUT_SHOWN = 5;
const WIDEST_TERM = 44;
const TERM_COLUMN: Column<TermResult> = {
  header: 'term',
  cell: ({ term }) => (term.length > WIDEST_TERM ? `${term.slice(0, WIDEST_TERM - 1)}…` : term),
  left: true,
};

export function showRun(
  run: RunDetail,
  history: () => Iteration[],
  json: boolean | undefined,
): void {
  const { setup, result, ...summary } = run;
  const warnings = [
    ...(setup.source?.notices ?? []),
    ...warningsFor(result, commandLineControls(run.id)),
  ];
  const operators = setup.model.kind === 'operators';
  const document: LearnResult | false | undefined = json && {
    ...summary,
    ...result,
    estimator: result ? (result.estimator ?? 'maximum-entropy') : null,
    goodness: run.goodness,
    verdict: verdictLabel(run),
    ...(result?.thermometry && { betaError: result.thermometry.betaError }),
    engine: run.engine,
    engineDetail: result?.engine.detail ?? null,
    format: setup.source?.format ?? null,
    convention: conventionOf(setup.model),
    parameters: parametersOf(run),
    blocks: blocksOfRun(run),
    minima: result?.minima ?? [],
    terms: run.terms.map((term) => (operators ? { ...term, lambda: -run.beta * term.mu } : term)),
    history: withLosses(history()),
    warnings,
  };
  answer(json, document, () => {
    const verdict = verdictLabel(run);
    print(
      `${run.id ? `Run ${run.id}, ` : ''}${run.name}: ${run.status}${verdict ? `, model ${verdict}` : ''}`,
    );
    const { thermometry, discovery, quantities } = result ?? {};
    if (thermometry && verdict)
      print([betaText(thermometry), temperatureText(thermometry)].filter(Boolean).join(', '));
    print([run.message, verdictSentence(run)].filter(Boolean).join('\n'));
    if (setup.source?.format) print(`Read as: ${setup.source.format}`);
    if (run.terms.length > 0 && run.status !== 'infeasible')
      (isParametric(run) ? printParameters : printCoefficients)(run);
    printFigures(run);
    if (discovery) printDiscovery(discovery);
    printHeldOut(run);
    if (quantities) {
      print();
      printQuantities(quantities);
    }
    if (warnings.length > 0) print();
    for (const warning of warnings) print(`Note: ${warning}`);
  });
}

function printCoefficients(run: RunDetail): void {
  const { terms, beta, setup, data, result } = run;
  const intervals = skewedIntervals(run);
  const names = new Map(coefficientNames(terms).map((own, j) => [terms[j], own && nameText(own)]));
  const operators = setup.model.kind === 'operators';
  print(
    `\n${conventionOf(setup.model)}, ${result?.thermometry ? betaText(result.thermometry) : `β = ${beta}`}\n`,
  );
  printTable(terms, [
    { header: 'name', cell: (term) => names.get(term), left: true },
    TERM_COLUMN,
    { header: 'μ', cell: (term) => coefficientText(term).mu },
    { header: '± error', cell: (term) => (term.fixed ? 'fixed' : coefficientText(term).error) },
    { header: '95% interval', cell: (term) => intervals?.[terms.indexOf(term)], left: true },
    { header: '± engine', cell: ({ engineError }) => ifAny(engineError, magnitude) },
    {
      header: 'λ',
      cell: ({ mu, unbounded }) => (operators && !unbounded ? decimals(-beta * mu, 8) : null),
    },
    { header: 'true μ', cell: ({ trueMu }) => ifAny(trueMu, (mu) => decimals(mu, 8)) },
    { header: 'raw', cell: ({ rawTarget }) => ifAny(rawTarget, decimals) },
    {
      header: data.kind === 'simulated' ? 'simulated' : 'measured',
      cell: ({ target }) => ifAny(target, decimals),
    },
    { header: 'fitted', cell: ({ fitted }) => ifAny(fitted, decimals) },
  ]);
}

function printFigures({
  solver,
  engine,
  iterations,
  evaluations,
  seconds,
  totalSeconds,
  residual,
  result,
  status,
  data,
}: RunDetail): void {
  const cheap = result?.cheapEvaluations ? ` and ${result.cheapEvaluations} cheap ones` : '';
  print(
    `\n${result ? `Estimator ${result.estimator ?? 'maximum-entropy'}, solver` : 'Solver'} ${solver}, engine ${engine}${result ? ` (${result.engine.detail})` : ''}`,
  );
  if (result?.estimatorReason && result.estimator !== 'maximum-entropy')
    print(result.estimatorReason);
  if (iterations === null) return;
  print(
    `${counted(iterations, 'iteration')}, ${counted(evaluations ?? 0, 'evaluation')}${cheap}, residual ${magnitude(residual ?? 0)}`,
  );
  const fitTime = `${duration(seconds ?? 0)} for the fit`;
  print(
    totalSeconds === null
      ? `Time ${fitTime}`
      : `Time ${duration(totalSeconds)} in all, of which ${fitTime}`,
  );
  if (result && status !== 'infeasible') {
    const conditions = describeConditions(data.blocks?.[0].conditions ?? {});
    const energy =
      status === 'boundary'
        ? ''
        : `, energy ${quantityText({ value: result.energy, error: result.energyError })}`;
    print(
      `Entropy ${quantityText({ value: result.entropy, error: result.entropyError })} nats${energy}${conditions && `, at ${conditions}`}`,
    );
  }
}

function printHeldOut({ result }: RunDetail): void {
  if (!result?.outside.length) return;
  print(
    `\n${result.deviance === undefined ? 'Held-out' : 'Measured'} strings, the least well predicted first:\n`,
  );
  printTable(result.outside.slice(0, HELD_OUT_SHOWN), [
    { header: 'string', cell: ({ term }) => term, left: true },
    { header: 'file', cell: ({ file }) => file, left: true },
    { header: 'measured', cell: ({ measured }) => decimals(measured) },
    { header: 'predicted', cell: ({ predicted }) => decimals(predicted) },
    { header: 'pull', cell: ({ score }) => ifAny(score, (own) => `${own.toFixed(1)}σ`) },
    { header: '', cell: ({ flagged }) => (flagged ? 'significant' : null), left: true },
  ]);
}

/** On standard error, while the error bars and checks are still to come. */
export function tellCoefficients({ terms }: RunDetail): void {
  tell(
    'The fit has ended. Its error bars and checks are under way; Ctrl-C keeps these coefficients.\n',
  );
  tell(
    `${tableText(terms, [TERM_COLUMN, { header: 'μ', cell: ({ mu }) => significant(mu, 5) }])}\n`,
  );
}

/** On standard error, beside anything that is derived from the runs. */
export async function tellCautions(lab: Lab, ids: readonly number[]): Promise<void> {
  for (const id of ids)
    for (const caution of cautionsOn(await lab.call('runs.get', { id })))
      tell(`Run ${id}: ${caution}`);
}
