import type { PauliModel, Setup, SolverName } from '../../src-shared/contract/experiment.ts';
import { parseReadout } from '../../src-shared/physics/readout-text.ts';
import { qubitCount } from '../../src-shared/physics/sites.ts';
import { heeds } from '../../src-shared/runs/solver-properties.ts';
import type { Draft } from './draft.ts';
import { defaultName } from './names.ts';
import { isBlank, readRow } from './rows.ts';

export function modelOf(draft: Draft): PauliModel {
  const { qubits, sites, lattice, family, drawn, seed, parameters, uniform, rows } = draft;
  const terms = rows
    .filter((row) => !isBlank(row))
    .map((row) => {
      const { mu } = readRow(row);
      return {
        term: row.term.trim(),
        ...(row.name?.trim() && { name: row.name.trim() }),
        ...(Number.isNaN(mu) ? {} : { mu }),
        ...(row.fixed && { fixed: true }),
      };
    });
  return {
    kind: 'pauli',
    qubits,
    sites,
    terms,
    lattice,
    family: family ?? undefined,
    seed: drawn ? seed : undefined,
    parameters: drawn ? parameters : undefined,
    uniform: (family && uniform) || undefined,
  };
}

export function hasKnownLoss({ targets }: Draft): boolean {
  return targets.kind === 'simulated' && !targets.shots;
}

/** The setup for one solver. Options that the form hides for it, or for these targets, are left out. */
export function setupOf(
  draft: Draft,
  solver: SolverName = draft.solvers.at(0) ?? 'auto',
  model = modelOf(draft),
): Setup {
  const { name, beta, engine, options, targets, readout, goal, pool = '2-local' } = draft;
  const measured = targets.kind !== 'simulated';
  return {
    name: name.trim() || (measured ? '' : defaultName(draft)),
    beta,
    model,
    engine,
    ...(goal === 'discover' && { discover: measured ? {} : { pool } }),
    ...(goal === 'thermometry' && { thermometry: true }),
    ...(draft.estimator !== 'auto' && !hasKnownLoss(draft) && { estimator: draft.estimator }),
    solver: {
      ...options,
      name: solver,
      lossTolerance: hasKnownLoss(draft) ? options.lossTolerance : undefined,
      penalty: hasKnownLoss(draft) || !heeds(solver, 'penalty') ? undefined : options.penalty,
      stepSize: draft.solvers.some((own) => heeds(own, 'stepSize')) ? options.stepSize : undefined,
    },
    readout:
      measured && readout.trim() !== '' ? parseReadout(readout, qubitCount(draft)) : undefined,
  };
}
