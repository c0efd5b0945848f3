<script lang="ts">
  import type { FirstLook } from '../../src-shared/contract/curves.ts';
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { definedOnly } from '../../src-shared/defined-only.ts';
  import type { Span } from '../../src-shared/figures/chart/figure.ts';
  import {
    SWEEP_VIEWS,
    sweepGroups,
    sweepPlot,
    type SweepView,
  } from '../../src-shared/figures/sweep-plots.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Segments from '../controls/Segments.svelte';

  let { firstLook, options = $bindable() }: { firstLook: FirstLook; options: ReadOptions } =
    $props();

  const UNITS = { T: 'K', B: 'T' };
  const views = $state<Record<string, SweepView>>({ T: 'chiT', B: 'M' });

  function choose(axis: 'T' | 'B', span: Span | null): void {
    const range = { ...options.range, [axis]: span?.map((end) => Number(end.toPrecision(3))) };
    options = {
      ...options,
      range: range.T || range.B ? definedOnly(range) : undefined,
    };
  }

  function noteOn(axis: 'T' | 'B'): string {
    const range = options.range?.[axis];
    return range
      ? `The fit takes ${range.join(' to ')} ${UNITS[axis]}. Double-click to take all.`
      : 'Drag across the chart to choose the range to fit.';
  }
</script>

<div class="stack fill scroll">
  {#each sweepGroups(firstLook) as group, k (k)}
    {@const { axis } = group}
    {@const { title, ...plot } = sweepPlot(group, views[axis], options.range)}
    <ChartPanel
      {title}
      {plot}
      stem="sweeps-{axis}-{group.hasViews ? views[axis] : k}"
      logs={['x']}
      note={axis === 'levels' ? null : noteOn(axis)}
      onchoose={axis === 'levels' ? undefined : (span) => choose(axis, span)}
    >
      {#snippet controls()}
        {#if group.hasViews}<Segments
            label="Quantity"
            options={SWEEP_VIEWS}
            bind:value={views[axis]}
          />{/if}
      {/snippet}
    </ChartPanel>
  {/each}
</div>
