<script lang="ts">
  import type { TermResult } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { decimals, magnitude } from '../../src-shared/display.ts';
  import { termNames, valuePlot } from '../../src-shared/figures/term-plots.ts';
  import { symbolText } from '../../src-shared/model/formula-text.ts';
  import { isParametric, parametersOf } from '../../src-shared/runs/parameters.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import DataTable from '../controls/DataTable.svelte';
  import Panel from '../controls/Panel.svelte';
  import { numeric } from '../controls/table.ts';
  import type { Column } from '../controls/table.ts';
  import BlocksTable from './BlocksTable.svelte';
  import ProfileChart from './ProfileChart.svelte';

  let { run }: { run: RunDetail } = $props();

  const { id, terms } = $derived(run);
  const correlation = $derived(run.result?.correlation);
  const names = $derived.by(() => {
    if (!isParametric(run)) return termNames(terms.filter(({ fixed }) => !fixed));
    const plain = parametersOf(run).flatMap(({ name, fixed }) => (fixed ? [] : [name]));
    return { plain, shown: (k: number) => symbolText(plain[k]) };
  });
  const source = $derived(run.data.kind === 'simulated' ? 'simulated' : 'measured');
  const columns = $derived<Column<TermResult>[]>([
    { label: 'value', value: ({ term }) => term, notation: 'mean' },
    numeric('raw', ({ rawTarget }) => rawTarget, decimals, 88),
    numeric(source, ({ target }) => target, decimals, 88),
    numeric('± error', ({ targetError }) => targetError, decimals, 84),
    numeric('fitted', ({ fitted }) => fitted, decimals, 88),
    numeric(
      'residual',
      ({ fitted, target }) => (fitted === null || target === null ? null : fitted - target),
      magnitude,
      84,
    ),
  ]);
</script>

<div class="fill columns">
  {#if isParametric(run)}
    <div class="stack">
      {#if run.result?.deviance !== undefined && correlation}<ProfileChart {run} />{/if}<BlocksTable
        {run}
      />
    </div>
  {:else}
    <div class="stack">
      <ChartPanel
        title="Expectation values"
        plot={valuePlot(terms, source)}
        stem="run-{id}-values"
      />
      {#if correlation}{@render table()}{/if}
    </div>
  {/if}
  <div class="stack">
    {#if correlation}
      <ChartPanel
        title="Correlations between the errors of {isParametric(run) ? 'the parameters' : 'μ'}"
        plot={{ kind: 'heatmap', label: 'correlation', names, values: correlation }}
        stem="run-{id}-correlation"
      />
    {:else if !isParametric(run)}
      {@render table()}
    {/if}
  </div>
</div>

{#snippet table()}
  <Panel title="Values" fill><DataTable label="Values" rows={terms} {columns} /></Panel>
{/snippet}
