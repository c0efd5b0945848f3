<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Scan from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import type { Snippet } from 'svelte';
  import type { Span, Viewport } from '../../src-shared/figures/chart/figure.ts';
  import { edited } from '../../src-shared/figures/edits.ts';
  import { type Plot, withHidden } from '../../src-shared/figures/plot.ts';
  import Chart from './Chart.svelte';
  import ChartExport from './ChartExport.svelte';
  import Panel from '../controls/Panel.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { editAxis, editsOf } from './edits.ts';

  interface Props {
    title: string;
    plot: Plot;
    /** The exported files' name, without its ending. Edits are remembered under it. */
    stem: string;
    /** The axes that get a button for a log scale. */
    logs?: readonly ('x' | 'y')[];
    note?: string | null;
    /** Its least height, in pixels. */
    least?: number;
    controls?: Snippet;
    onchoose?: (range: Span | null) => void;
  }

  let { title, plot, stem, logs = [], note, least = 170, controls, onchoose }: Props = $props();

  let chart: Chart;
  let exported = $state.raw<Plot | null>(null);
  const edits = $derived(editsOf(stem));
  let hidden = $state.raw<string[]>([]);
  const shown = $derived(withHidden(edited(plot, edits), hidden));
  const isLimited = $derived(
    [edits.x, edits.y].some((axis) => (axis?.min ?? axis?.max) !== undefined),
  );
  /** A zoom holds only while the axes mean the same. */
  const axes = $derived(
    JSON.stringify([
      stem,
      plot.kind === 'curves' && [plot.x.label, plot.y.label],
      shown.kind === 'curves' && [shown.x, shown.y].map(({ log, min, max }) => [log, min, max]),
    ]),
  );
  let zoom = $state.raw<{ axes: string; viewport: Viewport | null }>();
  const viewport = $derived(zoom?.axes === axes ? zoom.viewport : null);
</script>

<Panel {title} fill {least}>
  {#snippet tools()}
    {@render controls?.()}
    {#each logs as axis (axis)}
      {#if shown.kind === 'curves' && !shown[axis].names}
        {@const log = !!shown[axis].log}
        <button aria-pressed={log} onclick={() => editAxis(stem, axis, { log: !log })}>
          log {axis}
        </button>
      {/if}
    {/each}
    <IconButton label="Zoom in" icon={ZoomIn} onclick={() => chart.zoomBy(1.4)} />
    <IconButton
      label="Show all"
      icon={Scan}
      disabled={!viewport}
      onclick={() => (zoom = undefined)}
    />
    <IconButton label="Export chart" icon={Download} onclick={() => (exported = plot)} />
  {/snippet}
  <Chart
    bind:this={chart}
    {title}
    plot={shown}
    {onchoose}
    ontoggle={(label) =>
      (hidden = hidden.includes(label)
        ? hidden.filter((other) => other !== label)
        : [...hidden, label])}
    bind:viewport={() => viewport, (next) => (zoom = { axes, viewport: next })}
  />
  {#if note || isLimited}<p class="muted">
      {note}
      {isLimited ? 'The limits are your own, from Export chart.' : ''}
    </p>{/if}
</Panel>

{#if exported}<ChartExport
    plot={exported}
    {viewport}
    {hidden}
    {stem}
    onclose={() => (exported = null)}
  />{/if}

<style>
  p {
    padding: 0 12px 6px;
    font-size: 12px;
  }
</style>
