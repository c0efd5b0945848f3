<script lang="ts">
  import { curvesOfRun } from '../../src-shared/figures/magnet-plots.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { isActive } from '../../src-shared/runs/status.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import ConvergencePanel from '../charts/ConvergencePanel.svelte';
  import Empty from '../controls/Empty.svelte';
  import ExportMenu from '../controls/ExportMenu.svelte';
  import { host, lab, unwrap } from '../host/lab.ts';
  import { comparison } from '../state/comparison.ts';
  import { histories } from '../state/histories.ts';
  import { Query, theseRuns } from '../state/query.svelte.ts';
  import { link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import Segments from '../controls/Segments.svelte';
  import FittedCurves from '../run/FittedCurves.svelte';
  import ExampleNote from '../start/ExampleNote.svelte';
  import CompareTable from './CompareTable.svelte';
  import {
    coefficientsPlot,
    comparesSolvers,
    differencesPlot,
    muDifferences,
    runLabels,
    sharedPullsPlot,
  } from './differences.ts';
  import NestedModels from './NestedModels.svelte';

  const ids = $derived(comparison.value.ids);
  const query = new Query(
    async () => {
      const replies = await Promise.all(ids.map((id) => host.call('runs.get', { id })));
      // A run that was deleted drops out.
      return replies.filter((reply) => reply.ok || !reply.badInput).map(unwrap);
    },
    theseRuns(() => ids),
  );
  const curves = histories(() => ids);
  const runs = $derived(query.value ?? []);
  const labels = $derived(runLabels(runs));
  const baseline = $derived(runs.find(({ id }) => id === comparison.value.baseline) ?? runs[0]);
  const differences = $derived(runs.map((run) => muDifferences(baseline, run)));
  const isAboutSolvers = $derived(comparesSolvers(runs));
  let chosen = $state<'mu' | 'differences'>();
  const shown = $derived(chosen ?? (isAboutSolvers ? 'differences' : 'mu'));
  /** Edits of a figure belong to these runs alone. */
  const stem = $derived(`runs-${runs.map(({ id }) => id).join('-')}`);
  const active = $derived(runs.filter(({ status }) => isActive(status)).map(({ id }) => id));
</script>

{#snippet convergence()}
  <ConvergencePanel
    traces={runs.map(({ id }, k) => ({ label: labels[k], history: curves.value?.[id] }))}
    {stem}
    first={runs.every(({ data }) => data.kind === 'simulated' && !data.shots) ? 'loss' : 'residual'}
  />
{/snippet}

<div class="view">
  <header class="row">
    <h1>Compare</h1>
    <span class="fill muted clipped">
      {new Set(runs.map(({ name }) => name)).size === 1 ? runs[0].name : ''}
    </span>
    {#if active.length > 0}<button
        onclick={() => attempt(() => lab('runs.cancel', { ids: active }))}
      >
        Cancel {active.length} active
      </button>{/if}
    <button
      disabled={ids.length === 0}
      onclick={() => (comparison.value = { ids: [], baseline: null })}
    >
      Clear
    </button>
    <ExportMenu ids={runs.map(({ id }) => id)} />
  </header>
  {#if runs.length > 0}
    {#if isAboutSolvers && runs.every(({ name }) => name === runs[0].name)}<ExampleNote
        run={runs[0]}
      />{/if}
    <NestedModels {runs} {baseline} />
    <div class="fill columns" style:--columns="minmax(0, 4fr) minmax(0, 3fr)">
      {#if runs.every(hasFittedCurves)}
        {@const fits = runs.map((run, k) => ({ ...curvesOfRun(run), name: labels[k] }))}
        <FittedCurves {fits} {stem} />
        <FittedCurves {fits} {stem} shown="residuals" />
      {:else}
        {#if isAboutSolvers}{@render convergence()}{/if}
        <ChartPanel
          title="Coefficients"
          stem="{stem}-{shown}"
          plot={shown === 'mu'
            ? coefficientsPlot(runs, labels)
            : differencesPlot(runs, labels, baseline)}
          note={shown === 'differences' && runs.some(({ data }) => data.hasErrors)
            ? 'Each bar is that run’s own error.'
            : null}
        >
          {#snippet controls()}<Segments
              label="Show"
              options={{ mu: 'μ', differences: 'Δμ' }}
              bind:value={() => shown, (own) => (chosen = own)}
            />{/snippet}
        </ChartPanel>
        {#if isAboutSolvers}<!-- The convergence chart came first. -->
        {:else if runs.every(({ result }) => result?.outside.some(({ score }) => score !== null))}
          <ChartPanel
            title="Measured less predicted"
            plot={sharedPullsPlot(runs, labels)}
            stem="{stem}-pulls"
          />
        {:else}{@render convergence()}{/if}
      {/if}
    </div>
    <CompareTable {runs} {labels} {baseline} {differences} />
  {:else if !query.waiting}
    <Empty title={query.error ?? 'Nothing to compare yet'}>
      <p>
        Select runs in the <a href={link('history')}>history</a>, or run several solvers on one
        <a href={link('design')}>design</a>.
      </p>
    </Empty>
  {/if}
</div>
