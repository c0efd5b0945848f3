import { PAPER_FAMILIES, PAPER_SOLVERS } from '../contract/experiment.ts';
import { studySchema } from '../contract/study.ts';
import type { Study, StudyRow } from '../contract/study.ts';
import { writeCsv } from '../write-csv.ts';
import { familyModel } from '../physics/families.ts';

export const PAPER_QUBITS = [6, 7, 8];
const SEED = 100;

/**
 * Steps to a precision of 1e-7, for QIS, GD, AM-QIS and L-BFGS-GD, from Table 1 of Gao, Ji and Wei,
 * "Quantum Maximum Entropy Inference and Hamiltonian Learning".
 */
const PUBLISHED: Record<string, number[]> = {
  'ising 6': [319, 479, 7, 6],
  'transversal1d 6': [1743, 2562, 5, 7],
  'local1d 6': [1913, 2377, 5, 8],
  'ising 7': [370, 551, 6, 6],
  'transversal1d 7': [2006, 2940, 5, 7],
  'local1d 7': [2236, 2721, 5, 7],
  'ising 8': [421, 623, 6, 5],
  'transversal1d 8': [2267, 3311, 4, 7],
  'local1d 8': [2525, 3020, 5, 7],
};

export const WHY_COUNTS_DIFFER =
  'The paper gives no code, no order for its random draws and no fixed H0, so these runs follow its ' +
  'recipe as written, at seed 100, on Hamiltonians that need not be the same as its own. At 6 qubits, ' +
  'none of several readings of its normalisation and error measure gives its table exactly, and its ' +
  'counts lie within their spread. Nothing here is tuned towards them.';

/** Table 1, with and without BB, and at the smallest size with completion too, for the figures. */
export function paperStudy(qubits: number[] = PAPER_QUBITS): Study {
  const common = { family: [...PAPER_FAMILIES], solver: [...PAPER_SOLVERS], bb: [true, false] };
  return studySchema.parse({
    name: 'Gao, Ji and Wei',
    kind: 'paper',
    setup: { model: familyModel('local1d', 6, SEED), solver: { lossTolerance: 1e-7 } },
    sweeps: [
      { ...common, qubits: [Math.min(...qubits)], complete: [false, true] },
      { ...common, qubits, complete: [false] },
    ],
  });
}

export interface PaperRow {
  family: string;
  qubits: number;
  /** In the order of `PAPER_SOLVERS`. Ours is null until the run has converged. */
  counts: { solver: string; run: number | null; ours: number | null; published: number | null }[];
}

/** Our counts, with BB and without completion, beside the published ones. */
export function paperTable(rows: readonly StudyRow[]): PaperRow[] {
  const sizes = [...new Set(rows.flatMap(({ point }) => point.qubits ?? []))].sort((a, b) => a - b);
  return sizes.flatMap((qubits) =>
    PAPER_FAMILIES.map((family) => ({
      family,
      qubits,
      counts: PAPER_SOLVERS.map((solver, k) => {
        const row = rows.find(
          ({ point }) =>
            point.family === family &&
            point.qubits === qubits &&
            point.solver === solver &&
            point.bb !== false &&
            !point.complete,
        );
        const ours = row?.status === 'converged' ? row.iterations : null;
        return {
          solver,
          run: row?.id ?? null,
          ours,
          published: PUBLISHED[`${family} ${qubits}`]?.[k] ?? null,
        };
      }),
    })),
  );
}

export function paperTableCsv(table: readonly PaperRow[]): string {
  return writeCsv(
    ['family', 'qubits', 'solver', 'iterations', 'published'],
    table.flatMap(({ family, qubits, counts }) =>
      counts.map(({ solver, ours, published }) => [family, qubits, solver, ours, published]),
    ),
  );
}
