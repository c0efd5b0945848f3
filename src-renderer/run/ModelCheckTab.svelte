<script lang="ts">
  import { pullsPlot } from '../../src-shared/figures/term-plots.ts';
  import type { HeldOutString } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { counted, decimals } from '../../src-shared/display.ts';
  import { verdictOf } from '../../src-shared/runs/verdict.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import DataTable from '../controls/DataTable.svelte';
  import Empty from '../controls/Empty.svelte';
  import Panel from '../controls/Panel.svelte';
  import { numeric } from '../controls/table.ts';
  import type { Column } from '../controls/table.ts';
  import NextStep from './NextStep.svelte';

  let { run }: { run: RunDetail } = $props();

  const COLUMNS: Column<HeldOutString>[] = [
    { label: 'observable', value: ({ term }) => term, notation: 'mean' },
    numeric(
      'measured',
      ({ measured }) => measured,
      (value) => decimals(value, 4),
      86,
    ),
    numeric(
      'predicted',
      ({ predicted }) => predicted,
      (value) => decimals(value, 4),
      86,
    ),
    numeric(
      'pull',
      ({ score }) => score,
      (pull) => `${pull.toFixed(1)}σ`,
      72,
    ),
    { label: 'verdict', width: 92, value: ({ flagged }) => (flagged ? 'significant' : null) },
  ];

  const heldOut = $derived(run.result?.outside ?? []);
  const flagged = $derived(heldOut.filter((value) => value.flagged).map(({ term }) => term));
  const plot = $derived(pullsPlot(heldOut));
</script>

{#if heldOut.length === 0}
  <Empty title="Nothing to test the model on">
    <p>
      A fit matches its own terms by construction. The test needs a finished fit, and measured
      values outside its model.
    </p>
  </Empty>
{:else}
  <div class="row">
    <p class="fill">
      {#if heldOut[0].score === null}
        Without errors in the data, values are ranked by the size of the residual, and none can be
        called significant.
      {:else if flagged.length === 0}
        No single value is missed by more than noise explains, at 5% over all of them{verdictOf(
          run.goodness,
        ) === 'rejected'
          ? ', but together they are'
          : ''}.
      {:else}
        {counted(flagged.length, 'value is', 'values are')} missed by more than noise explains. One missing
        term can shift several, so try the first alone.
      {/if}
    </p>
    {#if verdictOf(run.goodness) !== 'rejected' && !run.setup.thermometry}<NextStep {run} />{/if}
  </div>
  <div class="fill columns">
    <Panel title="Least well predicted first" fill>
      <DataTable label="Values that test the model" rows={heldOut} columns={COLUMNS} />
    </Panel>
    <ChartPanel title="Measured less predicted" {plot} stem="run-{run.id}-pulls" />
  </div>
{/if}
