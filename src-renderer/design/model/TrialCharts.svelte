<script lang="ts">
  import { counted, significant } from '../../../src-shared/display.ts';
  import { fittedCurvePlots } from '../../../src-shared/figures/magnet-plots.ts';
  import { comparedValuesPlot } from '../../../src-shared/figures/term-plots.ts';
  import ChartPanel from '../../charts/ChartPanel.svelte';
  import Empty from '../../controls/Empty.svelte';
  import Panel from '../../controls/Panel.svelte';
  import { sentence } from '../../controls/wording.ts';
  import type { Trials } from './trials.svelte.ts';

  let { trials, unit }: { trials: Trials; unit: string | null } = $props();

  const trial = $derived(trials.value);
  const plots = $derived(
    trial
      ? [
          ...fittedCurvePlots([{ ...trial, unit }], trial.hasData ? 'data' : 'model'),
          ...(trial.values.length > 0
            ? [{ ...comparedValuesPlot(trial.values), title: 'Measured values and the model' }]
            : []),
        ]
      : [],
  );
  const misfit = $derived.by(() => {
    if (!trial?.hasData)
      return 'There are no data yet, so these are the curves of the model alone.';
    const unweighted = trial.blocks.filter(({ curve }) => curve && !curve.errors);
    return [
      trial.misfit &&
        `χ² = ${significant(trial.misfit.chi2)} on ${counted(trial.misfit.points, 'point')}`,
      ...unweighted.map(
        ({ quantity, rms }) => `rms residual of ${quantity} ${significant(rms ?? NaN, 3)}`,
      ),
    ]
      .filter(Boolean)
      .join('; ');
  });
</script>

{#if trials.problem || !trial}
  <Panel title="The model over the data" fill>
    <Empty title={trials.problem ? sentence(trials.problem) : 'Computing…'} />
  </Panel>
{:else}
  <div class="stack fill scroll">
    {#each plots as { title, ...plot }, k (k)}
      <ChartPanel {title} {plot} stem="model-{k + 1}" logs={['x']} />
    {/each}
  </div>
  <p class="row">
    <output
      class="fill"
      aria-label="Misfit"
      aria-live="off"
      data-values={JSON.stringify(trials.shownValues)}
    >
      {misfit}
    </output>
    {#if !trials.isAccurate}<span class="muted">refining…</span>{/if}
  </p>
{/if}

<style>
  output {
    font-weight: 500;
    font-variant-numeric: tabular-nums;
  }
</style>
