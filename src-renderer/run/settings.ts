import { ifAny } from '../../src-shared/display.ts';
import { describeData } from '../../src-shared/data/summary.ts';
import type { RunDetail } from '../../src-shared/contract/run.ts';
import { describeEngine } from '../../src-shared/runs/description.ts';
import { heeds } from '../../src-shared/runs/solver-properties.ts';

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
    Qubits: text(run.qubits),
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
    Terms: text(run.termCount),
    'Fixed terms': text(pauli?.terms.filter(({ fixed }) => fixed).length || null),
    'Seed of μ': text(pauli?.seed),
    [setup.thermometry ? 'Nominal β' : 'β']: text(setup.beta),
    Data: data.kind === 'simulated' ? describeData(data) : `${run.source}: ${describeData(data)}`,
    'Seed of shots': text(data.seed),
    'Read as': setup.source?.format || null,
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
      : 'zero',
    Engine: ifAny(run.engine, describeEngine),
    'Accuracy in μ': text(engine.accuracy),
    Threads: text(engine.threads),
    Version: run.productVersion,
  };
}
