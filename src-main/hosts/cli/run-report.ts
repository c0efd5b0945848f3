import type { Quantities } from '../../../src-shared/contract/physics.ts';
import { rankedTerms, zeroTermsText } from '../../../src-shared/runs/hamiltonian-text.ts';
import {
  lacksQuantities,
  mainQuantities,
  wantsQuantities,
} from '../../../src-shared/runs/main-quantities.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import type { Context } from '../../lab/context.ts';
import { learnedWithData } from '../../lab/learned.ts';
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
import { betaText, thermometryText } from '../../../src-shared/runs/quantity-text.ts';
import {
  isMessageRoutine,
  rejectionText,
  verdictLabel,
  verdictSentence,
} from '../../../src-shared/runs/verdict.ts';
import { warningsFor } from '../../../src-shared/runs/warning-text.ts';
import type { Lab } from '../../lab/lab.ts';
import type { LearnResult } from '../../library/types.ts';
import { commandLineControls } from './controls.ts';
import { printParameters } from './parameter-report.ts';
import { printDiscovery, printQuantities } from './physics-report.ts';
import { answer, type Column, print, printTable, tableText, tell } from './terminal.ts';

const HELD_OUT_SHOWN = 5;
const MAX_ZERO_ROWS = 3;
const WIDEST_TERM = 44;
const TERM_COLUMN: Column<TermResult> = {
  header: 'term',
  cell: ({ term }) => (term.length > WIDEST_TERM ? `${term.slice(0, WIDEST_TERM - 1)}…` : term),
  left: true,
};

/** People get the same energy and entropy as in the app, where those take only a moment to compute. */
export async function showStoredRun(
  context: Context,
  run: RunDetail,
  json: boolean | undefined,
): Promise<void> {
  const computed =
    !json && lacksQuantities(run) && wantsQuantities(run)
      ? // The run itself must be shown even if they cannot be had.
        await context.jobs
          .run('quantities', learnedWithData(context, run.id))
          .catch(() => undefined)
      : undefined;
  showRun(run, () => context.store.runs.history(run.id), json, computed);
}

export function showRun(
  run: RunDetail,
  history: () => Iteration[],
  json: boolean | undefined,
  computed?: Quantities,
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
    if (thermometry && verdict) print(thermometryText(thermometry));
    const findings = [
      !isMessageRoutine(run) && run.message,
      verdictSentence(run),
      rejectionText(run),
    ];
    print(findings.filter(Boolean).join('\n'));
    if (run.terms.length > 0 && run.status !== 'infeasible') {
      (isParametric(run) ? printParameters : printCoefficients)(run);
      printState(run, computed);
    }
    if (discovery) printDiscovery(discovery);
    printHeldOut(run);
    if (quantities) {
      print();
      printQuantities(quantities);
    }
    printMethod(run);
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
  const { significant: leading, zero } = rankedTerms(terms);
  // A few small terms take less room as rows than as a sentence.
  const isFolded = zero.length > MAX_ZERO_ROWS && leading.length > 0 && run.id > 0;
  const rows = [...leading, ...(isFolded ? [] : zero)].map((j) => terms[j]);
  printTable(rows, [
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
  if (isFolded)
    print(`\n${zeroTermsText(terms, zero)} To list every term: gibbs-lab export ${run.id}`);
}

function printState(run: RunDetail, computed?: Quantities): void {
  if (!run.result || (run.result.quantities && !run.setup.quantities?.sites)) return;
  const conditions = describeConditions(run.data.blocks?.[0].conditions ?? {});
  const quantities = mainQuantities(run, computed).map(([name, text]) => `${name} ${text}`);
  const command = run.id ? `gibbs-lab quantities ${run.id}` : 'add --quantities';
  if (quantities.length > 0)
    print(`\n${quantities.join(', ')}${conditions && `, at ${conditions}`}`);
  else if (isSuccess(run.status)) print(`\nFor the energy and the entropy: ${command}`);
}

function printMethod(run: RunDetail): void {
  const {
    solver,
    engine,
    iterations,
    evaluations,
    seconds,
    totalSeconds,
    residual,
    result,
    setup,
  } = run;
  const cheap = result?.cheapEvaluations ? ` and ${result.cheapEvaluations} cheap ones` : '';
  print(
    `\n${result ? `Estimator ${result.estimator ?? 'maximum-entropy'}, solver` : 'Solver'} ${solver}, engine ${engine}${result ? ` (${result.engine.detail})` : ''}`,
  );
  if (result?.estimatorReason && result.estimator !== 'maximum-entropy')
    print(result.estimatorReason);
  if (setup.source?.format) print(`Read as: ${setup.source.format}`);
  if (isMessageRoutine(run) && isParametric(run)) print(run.message);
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
}

function printHeldOut({ result }: RunDetail): void {
  if (!result?.outside.length) return;
  print(
    `\n${result.deviance === undefined ? 'Held-out' : 'Measured'} values, the least well predicted first:\n`,
  );
  printTable(result.outside.slice(0, HELD_OUT_SHOWN), [
    { header: 'observable', cell: ({ term }) => term, left: true },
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
