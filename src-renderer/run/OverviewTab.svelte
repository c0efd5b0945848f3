<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { valuePlot } from '../../src-shared/figures/term-plots.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import ExampleNote from '../start/ExampleNote.svelte';
  import CoefficientChart from './CoefficientChart.svelte';
  import Hamiltonian from './Hamiltonian.svelte';
  import MainQuantities from './MainQuantities.svelte';
  import ViolationPanel from './ViolationPanel.svelte';

  /** `convergence` stands in while there is no answer. */
  let { run, convergence }: { run: RunDetail; convergence: Snippet } = $props();

  const { terms } = $derived(run);
</script>

<ExampleNote {run} />
<div class="fill columns">
  {#if isSuccess(run.status)}
    <div class="stack">
      <Hamiltonian {run} />
      <MainQuantities {run} />
    </div>
  {:else}
    {@render convergence()}
  {/if}
  {#if run.status === 'infeasible' && run.result?.witness}
    <ViolationPanel violation={run.result.witness} />
  {:else if run.setup.thermometry}
    <ChartPanel
      title="Expectation values"
      plot={valuePlot(terms, 'measured')}
      stem="run-{run.id}-values"
    />
  {:else}
    <CoefficientChart {run} />
  {/if}
</div>
