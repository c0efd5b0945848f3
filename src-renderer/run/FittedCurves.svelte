<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { fittedCurvePlots } from '../../src-shared/figures/magnet-plots.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';

  let { run, ofResiduals = false }: { run: RunDetail; ofResiduals?: boolean } = $props();
</script>

<div class="stack fill" class:side={ofResiduals}>
  {#each fittedCurvePlots(run, ofResiduals) as { title, ...plot }, k (k)}
    <ChartPanel
      title={ofResiduals ? `Residuals of ${title}` : title}
      {plot}
      stem="run-{run.id}-{ofResiduals ? 'residuals' : 'curves'}-{k + 1}"
      logs={['x']}
    />
  {/each}
</div>

<style>
  div {
    overflow-y: auto;
  }
  .side {
    min-height: 170px;
  }
</style>
