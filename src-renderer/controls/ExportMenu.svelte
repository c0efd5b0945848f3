<script lang="ts">
  import type { ExportKind } from '../../src-shared/contract/methods.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { isParametric } from '../../src-shared/runs/parameters.ts';
  import { lab } from '../host/lab.ts';
  import { save } from '../host/save.ts';
  import Menu from './Menu.svelte';

  /** With the `run`, only what it can give is offered. */
  let { ids, run }: { ids: readonly number[]; run?: RunDetail } = $props();

  const OF_MANY: [ExportKind, string][] = [
    ['coefficients', 'Coefficients (CSV)'],
    ['history', 'History (CSV)'],
    ['runs', 'Whole runs, to import elsewhere (JSON)'],
  ];
  const OF_ONE: [ExportKind, string][] = [
    ['pdf', 'Report (PDF)'],
    ['html', 'Report (HTML)'],
    ['experiment', 'Experiment, to repeat it (JSON)'],
    ['latex', 'LaTeX table'],
    ['curves', 'Measured and fitted curves (CSV)'],
    ['qiskit', 'Qiskit'],
    ['openfermion', 'OpenFermion'],
    ['qutip', 'QuTiP'],
    ['couplings', 'Matrix of couplings, ±1 (CSV)'],
    ['couplings-01', 'Matrix of couplings, 0/1 (CSV)'],
    ['state', 'Density matrix (.npy)'],
  ];

  function isPossible(kind: ExportKind): boolean {
    if (!run || kind === 'experiment') return true;
    if (run.status === 'infeasible' || run.terms.length === 0) return false;
    if (kind === 'curves') return hasFittedCurves(run);
    if (kind === 'latex' && isParametric(run)) return true;
    if (kind === 'pdf' || kind === 'html' || kind === 'state') return true;
    return (
      run.qubits !== null &&
      !(
        kind.startsWith('couplings') &&
        (isParametric(run) || run.terms.some(({ term }) => /[XY]/.test(term)))
      )
    );
  }
</script>

<Menu label="Export" disabled={ids.length === 0}>
  {#each ids.length === 1 ? [...OF_MANY, ...OF_ONE.filter( ([kind]) => isPossible(kind) )] : OF_MANY as [kind, label] (kind)}
    <button onclick={() => save(() => lab('runs.export', { ids: [...ids], kind }))}>{label}</button>
  {/each}
</Menu>
