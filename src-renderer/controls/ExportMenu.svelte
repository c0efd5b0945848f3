<script lang="ts">
  import type { ExportKind } from '../../src-shared/contract/methods.ts';
  import { lab } from '../host/lab.ts';
  import { save } from '../host/save.ts';
  import Menu from './Menu.svelte';

  let { ids }: { ids: readonly number[] } = $props();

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
    ['qiskit', 'Qiskit'],
    ['openfermion', 'OpenFermion'],
    ['qutip', 'QuTiP'],
    ['couplings', 'Matrix of couplings, ±1 (CSV)'],
    ['couplings-01', 'Matrix of couplings, 0/1 (CSV)'],
    ['state', 'Density matrix (.npy)'],
  ];
</script>

<Menu label="Export" disabled={ids.length === 0}>
  {#each ids.length === 1 ? [...OF_MANY, ...OF_ONE] : OF_MANY as [kind, label] (kind)}
    <button onclick={() => save(() => lab('runs.export', { ids: [...ids], kind }))}>{label}</button>
  {/each}
</Menu>
