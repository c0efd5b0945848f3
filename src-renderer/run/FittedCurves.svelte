<script lang="ts">
  import { type FittedCurves, fittedCurvePlots } from '../../src-shared/figures/magnet-plots.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';

  interface Props {
    fits: readonly FittedCurves[];
    /** The start of the exported files' names. */
    stem: string;
    shown?: 'data' | 'residuals';
  }
  let { fits, stem, shown = 'data' }: Props = $props();
</script>

<div class="stack fill scroll">
  {#each fittedCurvePlots(fits, shown) as { title, ...plot }, k (k)}
    <ChartPanel
      {title}
      {plot}
      stem="{stem}-{shown === 'data' ? 'curves' : shown}-{k + 1}"
      logs={['x']}
    />
  {/each}
</div>

<style>
  div {
    min-height: 170px;
  }
</style>
