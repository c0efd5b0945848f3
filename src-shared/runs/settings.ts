import type { Model } from '../contract/experiment.ts';
import { formatSites } from '../physics/sites.ts';
import { isParametric } from './parameters.ts';
import { ifAny } from '../display.ts';
import { describeData } from '../data/summary.ts';
import type { RunDetail } from '../contract/run.ts';
import { describeEngine } from './description.ts';
import { heeds } from './solver-properties.ts';

/** A run's settings as text, by name. Null where one does not apply to the run. */
export function settingsOf({ setup, data, ...run }: RunDetail): Record<string, string | null> {
  const { model, solver, engine, readout } = setup;
  const text = (value: string | number | boolean | null | undefined): string | null =>
    typeof value === 'boolean' ? (value ? 'on' : 'off') : (value?.toString() ?? null);
  const option = (name: 'bb' | 'complete' | 'stepSize' | 'history' | 'rcond'): string | null =>
    heeds(solver.name, name) ? (text(solver[name]) ?? 'as published') : null;
  const pauli = model.kind === 'pauli' ? model : null;
  return {
    Model: run.model,
    Qubits: model.kind === 'file' ? null : text(run.qubits),
    Sites: ifAny(pauli?.sites, formatSites),
    'Named values': text(
      pauli?.parameters &&
        Object.entries(pauli.parameters)
          .map(
            ([name, { value, disorder }]) =>
              `${name} = ${value}${disorder ? ` ± ${disorder}` : ''}`,
          )
          .join(', '),
    ),
    Lattice: text(pauli?.lattice?.shape),
    [model.kind === 'file' ? 'Parameters' : 'Terms']: text(run.termCount),
    'Tied by kind': text(pauli?.uniform),
    'Fixed terms': text(pauli?.terms.filter(({ fixed }) => fixed).length || null),
    'Seed of μ': text(pauli?.seed),
    [setup.thermometry ? 'Nominal β' : 'β']: model.kind === 'file' ? null : text(setup.beta),
    Data: data.kind === 'simulated' ? describeData(data) : `${run.source}: ${describeData(data)}`,
    'Seed of shots': text(data.seed),
    'Read as': setup.source?.format || null,
    'Read with': setup.source?.flags ?? null,
    'Terms taken from': setup.source?.terms ?? null,
    'Search for terms': setup.discover ? 'on' : null,
    'Starting points': text(setup.starts),
    'Readout errors': text(
      readout?.map(({ zeroAsOne, oneAsZero }) => `${zeroAsOne}:${oneAsZero}`).join(', '),
    ),
    Estimator: run.result?.estimator ?? null,
    Solver: solver.name,
    'Barzilai–Borwein': option('bb'),
    Completion: option('complete'),
    'Step size': option('stepSize'),
    History: option('history'),
    rcond: option('rcond'),
    'Residual tolerance': solver.lossTolerance ? null : text(solver.tolerance),
    'Loss tolerance': text(solver.lossTolerance),
    'Maximum iterations': text(solver.maxIterations),
    'Penalty κ': text(solver.penalty),
    Start: solver.start
      ? run.continuedFrom
        ? `the end of run ${run.continuedFrom}`
        : 'given coefficients'
      : isParametric({ setup, result: run.result })
        ? valuesText(model)
        : 'zero',
    Engine: ifAny(run.engine, describeEngine),
    'Accuracy in μ': text(engine.accuracy),
    Threads: text(engine.threads),
    Version: run.productVersion,
  };
}

/** A model file's own values may have been overridden, so those that the run began with are listed. */
function valuesText(model: Model): string {
  if (model.kind !== 'file') return "the model's values";
  return model.parameters
    .map(({ name, value, fixed }) => `${name} = ${value}${fixed ? ' (fixed)' : ''}`)
    .join(', ');
}
