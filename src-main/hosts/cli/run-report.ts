import { cautionsOn } from '../../../src-shared/runs/cautions.ts';
import { coefficientText } from '../../../src-shared/runs/coefficient-text.ts';
import { withLosses } from '../../../src-shared/runs/history.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import {
  counted,
  decimals,
  duration,
  ifAny,
  magnitude,
  significant,
} from '../../../src-shared/display.ts';
import { CONVENTION, OPERATOR_CONVENTION } from '../../../src-shared/physics/convention.ts';
import type { Context } from '../../lab/context.ts';
import type { Lab } from '../../lab/lab.ts';
import { answer, print, printTable, tell } from './terminal.ts';

const OUTSIDE_SHOWN = 5;
const WIDEST_TERM = 44;

export function showRun({ store }: Context, run: RunDetail, json: boolean | undefined): void {
  const { setup, result, ...summary } = run;
  const warnings = [...(setup.source?.notices ?? []), ...(result?.warnings ?? [])];
  const operators = setup.model.kind === 'operators';
  const document = json && {
    ...summary,
    ...result,
    engine: run.engine,
    engineDetail: result?.engine.detail ?? null,
    format: setup.source?.format ?? null,
    convention: operators ? OPERATOR_CONVENTION : CONVENTION,
    terms: run.terms.map((term) => (operators ? { ...term, lambda: -run.beta * term.mu } : term)),
    history: withLosses(store.runs.history(run.id)),
    warnings,
  };
  answer(json, document, () => {
    print(`Run ${run.id}, ${run.name}: ${run.status}`);
    print(run.message);
    if (setup.source?.format) print(`Read as: ${setup.source.format}`);
    if (run.terms.length > 0 && run.status !== 'infeasible') printCoefficients(run);
    printFigures(run);
    printOutside(run);
    if (warnings.length > 0) print();
    for (const warning of warnings) print(`Note: ${warning}`);
  });
}

function printCoefficients({ terms, beta, setup }: RunDetail): void {
  const operators = setup.model.kind === 'operators';
  print(`\n${operators ? OPERATOR_CONVENTION : CONVENTION}, β = ${beta}\n`);
  printTable(terms, [
    {
      header: 'term',
      cell: ({ term }) => (term.length > WIDEST_TERM ? `${term.slice(0, WIDEST_TERM - 1)}…` : term),
      left: true,
    },
    { header: 'μ', cell: (term) => coefficientText(term).mu },
    { header: '± error', cell: (term) => (term.fixed ? 'fixed' : coefficientText(term).error) },
    { header: '± engine', cell: ({ engineError }) => ifAny(engineError, magnitude) },
    {
      header: 'λ',
      cell: ({ mu, unbounded }) => (operators && !unbounded ? decimals(-beta * mu, 8) : null),
    },
    { header: 'true μ', cell: ({ trueMu }) => ifAny(trueMu, (mu) => decimals(mu, 8)) },
    { header: 'raw', cell: ({ rawTarget }) => ifAny(rawTarget, decimals) },
    { header: 'target', cell: ({ target }) => ifAny(target, decimals) },
    { header: 'fitted', cell: ({ fitted }) => ifAny(fitted, decimals) },
  ]);
}

function printFigures({
  solver,
  engine,
  iterations,
  evaluations,
  seconds,
  residual,
  result,
  status,
}: RunDetail): void {
  const cheap = result?.cheapEvaluations ? ` and ${result.cheapEvaluations} cheap ones` : '';
  print(`\nSolver ${solver}, engine ${engine}${result ? ` (${result.engine.detail})` : ''}`);
  if (iterations === null) return;
  print(
    `${counted(iterations, 'iteration')}, ${counted(evaluations ?? 0, 'evaluation')}${cheap}, ${duration(seconds ?? 0)}, residual ${magnitude(residual ?? 0)}`,
  );
  if (result && status !== 'infeasible') {
    const energy = status === 'boundary' ? '' : `, energy ${significant(result.energy, 9)}`;
    print(`Entropy ${significant(result.entropy, 9)} nats${energy}`);
  }
}

function printOutside({ id, result }: RunDetail): void {
  if (!result?.outside.length) return;
  print('\nMeasured strings outside the model, the least well predicted first:\n');
  printTable(result.outside.slice(0, OUTSIDE_SHOWN), [
    { header: 'string', cell: ({ term }) => term, left: true },
    { header: 'measured', cell: ({ measured }) => decimals(measured) },
    { header: 'predicted', cell: ({ predicted }) => decimals(predicted) },
    { header: 'score', cell: ({ score }) => ifAny(score, (own) => `${own.toFixed(1)}σ`) },
    { header: '', cell: ({ flagged }) => (flagged ? 'significant' : null), left: true },
  ]);
  if (result.outside.some(({ flagged }) => flagged))
    print(`\nTo add the significant ones: gibbs-lab refit ${id}`);
}

/** On standard error, beside anything that is derived from the runs. */
export async function tellCautions(lab: Lab, ids: readonly number[]): Promise<void> {
  for (const id of ids)
    for (const caution of cautionsOn(await lab.call('runs.get', { id })))
      tell(`Run ${id}: ${caution}`);
}
