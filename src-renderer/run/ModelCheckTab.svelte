<script lang="ts">
  import { heldOutPlot } from '../../src-shared/figures/term-plots.ts';
  import { termText } from '../../src-shared/notation.ts';
  import { setupWithTerms } from '../../src-shared/runs/refit.ts';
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
  import { lab } from '../host/lab.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  let { run }: { run: RunDetail } = $props();

  const COLUMNS: Column<HeldOutString>[] = [
    { label: 'string', value: ({ term }) => term, notation: 'mean' },
    numeric(
      'measured',
      ({ measured }) => measured,
      (own) => decimals(own, 4),
      86,
    ),
    numeric(
      'predicted',
      ({ predicted }) => predicted,
      (own) => decimals(own, 4),
      86,
    ),
    numeric(
      'pull',
      ({ score }) => score,
      (own) => `${own.toFixed(1)}σ`,
      72,
    ),
    { label: 'verdict', width: 92, value: ({ flagged }) => (flagged ? 'significant' : null) },
  ];

  const heldOut = $derived(run.result?.outside ?? []);
  const flagged = $derived(heldOut.filter((own) => own.flagged).map(({ term }) => term));
  const plot = $derived(heldOutPlot(heldOut));
  const canRefit = $derived(
    run.setup.model.kind === 'pauli' &&
      !run.setup.thermometry &&
      !(run.setup.discover && run.data.kind === 'simulated'),
  );
  const refit = (terms: string[]): Promise<void> =>
    attempt(async () =>
      go(
        'run',
        (
          await lab('runs.start', {
            setups: [setupWithTerms(run, terms)],
            data: { kind: 'run', id: run.id },
          })
        )[0],
      ),
    );
</script>

{#if heldOut.length === 0}
  <Empty title="Nothing to test the model on">
    <p>
      A fit matches its own terms by construction. The test needs a finished fit, and measured
      strings outside its model.
    </p>
  </Empty>
{:else}
  <div class="row">
    <p class="fill">
      {#if heldOut[0].score === null}
        Without errors in the data, strings are ranked by the size of the residual, and none can be
        called significant.
      {:else if flagged.length === 0}
        No one held-out string is missed by more than noise explains, at 5% over all of them{verdictOf(
          run.goodness,
        ) === 'rejected'
          ? ', but together they are'
          : ''}.
      {:else}
        {counted(flagged.length, 'string')} missed by more than noise explains. One missing term can shift
        several, so try the first alone.
      {/if}
    </p>
    {#if canRefit}
      <button class:primary={flagged.length > 0} onclick={() => refit([heldOut[0].term])}>
        Refit with {termText(heldOut[0].term)}
      </button>
      {#if flagged.length > 1}<button onclick={() => refit(flagged)}>
          Refit with all {flagged.length}
        </button>{/if}
    {/if}
  </div>
  <div class="fill columns">
    <Panel title="Least well predicted first" fill>
      <DataTable label="Held-out strings" rows={heldOut} columns={COLUMNS} />
    </Panel>
    <ChartPanel title="Measured less predicted" {plot} stem="run-{run.id}-pulls" />
  </div>
{/if}
