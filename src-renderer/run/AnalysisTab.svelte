<script lang="ts">
  import type { Analysis } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { decimals, ifAny, significant } from '../../src-shared/display.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Figures from '../controls/Figures.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import Segments from '../controls/Segments.svelte';
  import { warningsOf } from '../controls/warnings.ts';
  import { lab } from '../host/lab.ts';
  import type { History } from '../state/histories.ts';
  import { Query } from '../state/query.svelte.ts';
  import { MATRIX_PLOTS, slopePlot } from './analysis-plots.ts';

  let { run, history }: { run: RunDetail; history: History | undefined } = $props();

  const { id, solver } = $derived(run);
  const analysis = new Query<Analysis>(() => lab('runs.analyze', { id }));
  let shown = $state<keyof typeof MATRIX_PLOTS>('spectra');
</script>

<Loaded query={analysis} waiting="Computing the Hessian…">
  {#snippet children(own)}
    <Figures
      figures={[
        ['QIS radius r', decimals(own.qisRadius, 7)],
        [`GD radius, η = ${significant(own.stepSize)}`, decimals(own.gdRadius, 7)],
        ['Best η for GD', significant(own.bestStepSize)],
        ['Its radius', decimals(own.bestGdRadius, 7)],
        ['Margin in L ⪯ P', significant(own.margin)],
        ['Condition number of L', ifAny(own.conditionNumber, significant) ?? 'singular'],
      ]}
    />
    {#each warningsOf(own) as warning, k (k)}<p class="muted">{warning}</p>{/each}
    <div class="fill columns">
      <ChartPanel
        title="Observed loss, and the predicted slope r²"
        plot={slopePlot(solver, history, own)}
        stem="run-{id}-slope"
      />
      <ChartPanel title="Theory" plot={MATRIX_PLOTS[shown](own)} stem="run-{id}-{shown}">
        {#snippet controls()}
          <Segments
            label="Show"
            options={{ spectra: 'Jacobians', hessian: 'Hessian L', probabilities: 'P' }}
            bind:value={shown}
          />
        {/snippet}
      </ChartPanel>
    </div>
  {/snippet}
</Loaded>
