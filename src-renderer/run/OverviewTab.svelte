<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { heldOutPlot, valuePlot } from '../../src-shared/figures/term-plots.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { isParametric } from '../../src-shared/runs/parameters.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import ExampleNote from '../start/ExampleNote.svelte';
  import CoefficientChart from './CoefficientChart.svelte';
  import FittedCurves from './FittedCurves.svelte';
  import Hamiltonian from './Hamiltonian.svelte';
  import MainQuantities from './MainQuantities.svelte';
  import Parameters from './Parameters.svelte';
  import ViolationPanel from './ViolationPanel.svelte';

  /** `convergence` stands in while there is no answer. */
  let { run, convergence }: { run: RunDetail; convergence: Snippet } = $props();

  const { terms } = $derived(run);
</script>

<ExampleNote {run} />
<div class="fill columns">
  {#if isSuccess(run.status)}
    <div class="stack">
      {#if isParametric(run)}<Parameters {run} />{:else}<Hamiltonian {run} />{/if}
      {#if !hasFittedCurves(run)}<MainQuantities {run} />{/if}
    </div>
  {:else}
    {@render convergence()}
  {/if}
  {#if run.status === 'infeasible' && run.result?.witness}
    <ViolationPanel violation={run.result.witness} />
  {:else if hasFittedCurves(run)}
    <FittedCurves {run} />
  {:else if isParametric(run) && run.result?.outside.length}
    <ChartPanel
      title="Measured less predicted"
      plot={heldOutPlot(run.result.outside)}
      stem="run-{run.id}-pulls"
    />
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
