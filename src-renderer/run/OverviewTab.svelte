<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { curvesOfRun } from '../../src-shared/figures/magnet-plots.ts';
  import { comparedValuesPlot, pullsPlot, valuePlot } from '../../src-shared/figures/term-plots.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { rankedTerms } from '../../src-shared/runs/hamiltonian-text.ts';
  import { isParametric } from '../../src-shared/runs/parameters.ts';
  import { thermometryText } from '../../src-shared/runs/quantity-text.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Panel from '../controls/Panel.svelte';
  import ExampleNote from '../start/ExampleNote.svelte';
  import CoefficientChart from './CoefficientChart.svelte';
  import FittedCurves from './FittedCurves.svelte';
  import Hamiltonian from './Hamiltonian.svelte';
  import MainQuantities from './MainQuantities.svelte';
  import Parameters from './Parameters.svelte';
  import ViolationPanel from './ViolationPanel.svelte';

  /** `convergence` stands in while there is no answer. */
  let { run, convergence }: { run: RunDetail; convergence: Snippet } = $props();

  /** Up to this many terms leave room for a chart below them. */
  const SHORT_HAMILTONIAN = 10;

  const { terms } = $derived(run);
  const thermometry = $derived(run.result?.thermometry);
  const isLong = $derived(
    !isParametric(run) && rankedTerms(terms).significant.length > SHORT_HAMILTONIAN,
  );
  const pulls = $derived(run.result?.outside ?? []);
</script>

<ExampleNote {run} />
<div class="fill columns">
  {#if isSuccess(run.status)}
    <div class="stack">
      {#if thermometry}
        <Panel title="Temperature">
          <p class="padded answer">
            {typeset(thermometryText(thermometry))}
          </p>
        </Panel>
      {/if}
      {#if isParametric(run)}<Parameters {run} />{:else}<Hamiltonian {run} fill={isLong} />{/if}
      {#if hasFittedCurves(run)}
        <FittedCurves fits={[curvesOfRun(run)]} stem="run-{run.id}" shown="residuals" />
      {:else}
        <MainQuantities {run} />
        {#if isLong || thermometry}<!-- The Hamiltonian needs the room. -->
        {:else if pulls.length > 0}
          <ChartPanel
            title="Measured less predicted"
            plot={pullsPlot(pulls)}
            stem="run-{run.id}-pulls"
          />
        {:else if !isParametric(run)}
          {@render convergence()}
        {/if}
      {/if}
    </div>
  {:else}
    {@render convergence()}
  {/if}
  {#if run.status === 'infeasible' && run.result?.witness}
    <ViolationPanel violation={run.result.witness} />
  {:else if hasFittedCurves(run)}
    <FittedCurves fits={[curvesOfRun(run)]} stem="run-{run.id}" />
  {:else if isParametric(run) && pulls.length > 0}
    <ChartPanel
      title="Measured and fitted values"
      plot={comparedValuesPlot(pulls)}
      stem="run-{run.id}-values"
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

<style>
  .answer {
    font: var(--formula);
    font-size: 21px;
  }
</style>
