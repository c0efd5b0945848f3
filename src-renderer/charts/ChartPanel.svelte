<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Scan from '@lucide/svelte/icons/scan';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import { Chart } from 'chart.js';
  import { onDestroy } from 'svelte';
  import type { Snippet } from 'svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Panel from '../controls/Panel.svelte';
  import { theme } from '../state/theme.svelte.ts';
  import ChartExport from './ChartExport.svelte';
  import { chartConfig } from './config.ts';
  import type { Viewport } from './curves-config.ts';
  import { PALETTES } from './palette.ts';
  import type { Plot } from './plot.ts';

  interface Props {
    title: string;
    plot: Plot;
    /** The exported files' name, without its ending. */
    stem: string;
    controls?: Snippet;
  }
  let { title, plot, stem, controls }: Props = $props();

  const HELP =
    'Drag or use the arrow keys to pan. Ctrl and the wheel, or + and −, zoom; 0 shows all.';

  let canvas: HTMLCanvasElement;
  let chart: Chart<'scatter'> | undefined;
  let exported = $state.raw<Plot | null>(null);
  /** A zoom holds only while the axes mean the same. */
  const axes = $derived(
    plot.kind === 'curves'
      ? [plot.x.label, plot.x.log, plot.y.label, plot.y.log].join()
      : plot.label,
  );
  let zoomed = $state.raw<{ axes: string; viewport: Viewport } | null>(null);
  const viewport = $derived(zoomed?.axes === axes ? zoomed.viewport : null);
  const points = $derived(
    plot.kind === 'curves'
      ? plot.series.reduce((sum, { x }) => sum + x.length, 0)
      : plot.values.length ** 2,
  );

  function keepViewport(): void {
    if (!chart) return;
    const { x, y } = chart.scales;
    zoomed = { axes, viewport: { x: [x.min, x.max], y: [y.min, y.max] } };
  }

  function zoomBy(factor: number): void {
    chart?.zoom(factor);
    keepViewport();
  }

  function steer(event: KeyboardEvent): void {
    const [x, y] =
      { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[
        event.key
      ] ?? [];
    const factor = { '+': 1.3, '=': 1.3, '-': 0.7 }[event.key];
    if (event.ctrlKey || event.metaKey || (x === undefined && !factor && event.key !== '0')) return;
    event.preventDefault();
    if (x !== undefined) chart?.pan({ x, y });
    if (event.key === '0') zoomed = null;
    else zoomBy(factor ?? 1);
  }

  $effect(() => {
    const config = chartConfig(plot, PALETTES[theme()], viewport);
    const zoom = {
      pan: { enabled: true, onPan: keepViewport },
      zoom: {
        wheel: { enabled: true, modifierKey: 'ctrl' as const },
        pinch: { enabled: true },
        onZoom: keepViewport,
      },
    };
    const options = { ...config.options, plugins: { ...config.options?.plugins, zoom } };
    if (chart) Object.assign(chart, { data: config.data, options }).update('none');
    else chart = new Chart(canvas, { ...config, options });
  });
  onDestroy(() => chart?.destroy());
</script>

<Panel {title} fill>
  {#snippet tools()}
    {@render controls?.()}
    <IconButton label="Zoom in" icon={ZoomIn} onclick={() => zoomBy(1.4)} />
    <IconButton label="Show all" icon={Scan} disabled={!viewport} onclick={() => (zoomed = null)} />
    <IconButton label="Export chart" icon={Download} onclick={() => (exported = plot)} />
  {/snippet}
  <div class="fill">
    <canvas
      bind:this={canvas}
      tabindex="0"
      aria-label="{title} chart. {HELP}"
      data-points={points}
      onkeydown={steer}
      ondblclick={() => (zoomed = null)}
    ></canvas>
  </div>
</Panel>
{#if exported}<ChartExport
    plot={exported}
    {viewport}
    {stem}
    onclose={() => (exported = null)}
  />{/if}

<style>
  div {
    position: relative;
    margin: 2px 8px 6px;
  }

  canvas {
    position: absolute;
  }
</style>
