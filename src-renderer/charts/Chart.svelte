<script lang="ts">
  import type { ChartOptions } from 'chart.js';
  import zoomPlugin from 'chartjs-plugin-zoom';
  import { onMount } from 'svelte';
  import { sum } from '../../src-shared/algebra/vector.ts';
  import { significant } from '../../src-shared/display.ts';
  import {
    areaOf,
    holds,
    type Span,
    type Viewport,
  } from '../../src-shared/figures/chart/figure.ts';
  import { PlotChart } from '../../src-shared/figures/chart/plot-chart.ts';
  import { fromDrawn } from '../../src-shared/figures/chart/ticks.ts';
  import { PALETTES } from '../../src-shared/figures/palette.ts';
  import type { Plot } from '../../src-shared/figures/plot.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import type { Place } from '../../src-shared/physics/lattice.ts';
  import { go } from '../state/route.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { SCREEN_FONTS, textWidth, useRichText } from './canvas.ts';

  interface Props {
    title: string;
    plot: Plot;
    /** Null shows all. */
    viewport: Viewport | null;
    /** Called with the label of a series whose legend entry was clicked. */
    ontoggle: (label: string) => void;
    /** With this, a drag chooses a range of x instead of zooming, and a double click chooses all. */
    onchoose?: (range: Span | null) => void;
  }

  let { title, plot, viewport = $bindable(), ontoggle, onchoose }: Props = $props();

  const HELP =
    'Drag a box to zoom, and double-click or press 0 to show all. Ctrl and the wheel, or + and −, zoom too. Drag with Shift, or use the arrow keys, to pan. Click a legend entry, or press its number, to hide it.';
  const ARROWS: Record<string, Place> = {
    ArrowLeft: { x: 60, y: 0 },
    ArrowRight: { x: -60, y: 0 },
    ArrowUp: { x: 0, y: 40 },
    ArrowDown: { x: 0, y: -40 },
  };
  const ZOOMS: Record<string, number> = { '+': 1.3, '=': 1.3, '-': 1 / 1.3 };
  /** A press that moves fewer pixels than this is a click. */
  const CLICK_PIXELS = 5;
  /** The ends of a narrower range than this could no longer be told apart. */
  const LEAST_RELATIVE_SPAN = 1e-12;
  const measure = textWidth(SCREEN_FONTS);

  let canvas: HTMLCanvasElement;
  let drawn: PlotChart;
  let width = $state(0);
  let height = $state(0);
  /** This is what the chart last showed, whether or not it is zoomed. */
  let shown = $state.raw<Viewport>();
  let pointer = $state.raw<Place | null>(null);
  let isOnLegend = $state(false);
  /** A gesture belongs to the panel in which it began. */
  let began: Place | undefined;

  const pointed = $derived.by(() => shown && pointer && drawn.pointedAt(pointer));
  const crosshair = $derived.by(() => {
    const area = shown && areaOf(drawn.chart);
    if (!area || !pointer || plot.kind !== 'curves' || !holds(area, pointer)) return null;
    const [x, y] = (['x', 'y'] as const).map((name) => {
      const value = drawn.chart.scales[name].getValueForPixel(pointer?.[name] ?? 0) ?? NaN;
      const { names } = plot[name];
      if (!names) return typeset(significant(fromDrawn(plot[name], value), 4));
      return Math.round(value) in names.plain ? names.shown(Math.round(value)) : '';
    });
    return { area, pointer, x, y };
  });
  const points = $derived(
    plot.kind === 'curves'
      ? sum(plot.series.map(({ x, hidden }) => (hidden ? 0 : x.length)))
      : plot.kind === 'heatmap'
        ? plot.values.length ** 2
        : plot.picture.parts.length,
  );

  /** Takes over the ranges that a gesture has given the scales, so that the points and ticks are chosen anew. */
  function follow(place = began): void {
    const next = drawn.viewportAt(place);
    const isSound = [next.x, next.y].every(
      ([from, to]) => to - from > LEAST_RELATIVE_SPAN * Math.abs(from),
    );
    viewport = isSound || !shown ? next : { ...shown };
  }

  export function zoomBy(factor: number): void {
    const { x, y } = drawn.chart.scales;
    const focalPoint = { x: (x.left + x.right) / 2, y: (y.top + y.bottom) / 2 };
    began = focalPoint;
    // The plugin shrinks a range by the share that its factor exceeds 1.
    drawn.chart.zoom({ x: 2 - 1 / factor, y: 2 - 1 / factor, focalPoint });
  }

  function toggle(index: number): void {
    const label = drawn.seriesInLegend(index);
    if (label !== undefined) ontoggle(label);
  }

  function openRun(place: Place): void {
    const isClick = began && Math.hypot(place.x - began.x, place.y - began.y) <= CLICK_PIXELS;
    const run = isClick && !isOnLegend && drawn.pointedAt(place)?.run;
    if (run) go('run', run);
  }

  function showAll(): void {
    viewport = null;
    onchoose?.(null);
  }

  function gestures(): ChartOptions {
    return {
      devicePixelRatio,
      events: ['click', 'mousemove', 'mouseout'],
      hover: { mode: null as never },
      plugins: {
        legend: {
          onClick: (_, { index = -1 }) => toggle(index),
          onHover: () => (isOnLegend = true),
          onLeave: () => (isOnLegend = false),
        },
        zoom: {
          pan: { enabled: true, modifierKey: 'shift', onPan: () => follow() },
          zoom: {
            mode: onchoose ? 'x' : 'xy',
            wheel: { enabled: true, modifierKey: 'ctrl' },
            drag: { enabled: true, threshold: CLICK_PIXELS, backgroundColor: '#7f9bbf40' },
            onZoom({ trigger }) {
              if (trigger !== 'drag' || !onchoose || plot.kind !== 'curves') return follow();
              const [from, to] = drawn.viewportAt().x;
              onchoose([fromDrawn(plot.x, from), fromDrawn(plot.x, to)]);
              show();
            },
          },
        },
      },
    };
  }

  function steer(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || !shown) return;
    began = undefined;
    if (key in ARROWS) drawn.chart.pan(ARROWS[key]);
    else if (key in ZOOMS) zoomBy(ZOOMS[key]);
    else if (key === '0') showAll();
    else if (/^[1-9]$/.test(key)) toggle(Number(key) - 1);
    else return;
    event.preventDefault();
  }

  function show(): void {
    if (width === 0 || height === 0) return;
    const palette = PALETTES[theme()];
    const style = { width, height, palette, fonts: SCREEN_FONTS, font: 11.5, measure };
    drawn.show(plot, viewport, { ...style, maxPoints: 2500 }, gestures());
    shown = drawn.viewportAt();
  }

  const placeOf = ({ offsetX, offsetY }: MouseEvent): Place => ({ x: offsetX, y: offsetY });

  onMount(() => {
    useRichText(canvas.getContext('2d') as CanvasRenderingContext2D, SCREEN_FONTS, measure);
    drawn = new PlotChart(canvas, { plugins: [zoomPlugin] });
    return () => drawn.chart.destroy();
  });
  $effect(show);
</script>

<div class="fill room" bind:clientWidth={width} bind:clientHeight={height}>
  <canvas
    bind:this={canvas}
    class:link={pointed?.run || isOnLegend}
    class:aimed={crosshair}
    tabindex="0"
    aria-label="{title} chart. {HELP}"
    data-points={points}
    data-range={shown && [shown.x, shown.y].join()}
    onkeydown={steer}
    onpointerdown={(event) => (began = placeOf(event))}
    onpointermove={(event) => (pointer = event.buttons ? null : placeOf(event))}
    onpointerleave={() => (pointer = null)}
    onwheelcapture={(event) => (began = placeOf(event))}
    onclick={(event) => openRun(placeOf(event))}
    ondblclick={() => isOnLegend || showAll()}
  ></canvas>
  {#if crosshair}
    {@const { area, pointer: at, x, y } = crosshair}
    <div class="hair" style:left="{at.x}px" style:top="{area.y}px" style:height="{area.height}px">
      <output class="tip below" aria-live="off" aria-label="x at the pointer">{x}</output>
    </div>
    <div class="hair" style:left="{area.x}px" style:top="{at.y}px" style:width="{area.width}px">
      <output class="tip beside" aria-live="off" aria-label="y at the pointer">{y}</output>
    </div>
  {/if}
  {#if pointed}
    <div
      class="tip"
      role="tooltip"
      style:left="{pointed.x}px"
      style:top="{pointed.y}px"
      style:translate="{(-100 * pointed.x) / width}% {pointed.y < 44
        ? '12px'
        : 'calc(-100% - 10px)'}"
    >
      {pointed.text}{pointed.run ? `. Click for run ${pointed.run}` : ''}
    </div>
  {/if}
</div>

<style>
  .room {
    position: relative;
    margin: 4px 8px 6px;
  }
  canvas {
    position: absolute;
    touch-action: none;
  }
  .aimed {
    cursor: crosshair;
  }
  .link {
    cursor: pointer;
  }
  .hair {
    position: absolute;
    width: 1px;
    height: 1px;
    background: color-mix(in srgb, var(--text) 35%, transparent);
    pointer-events: none;
  }
  .hair .tip {
    max-width: none;
    padding: 0 4px;
    font-size: 11px;
  }
  .below {
    top: calc(100% + 2px);
    translate: -50%;
  }
  .beside {
    left: 2px;
    translate: 0 -50%;
  }
  .tip {
    position: absolute;
    width: max-content;
    max-width: 100%;
    padding: 2px 7px;
    border-radius: 4px;
    background: var(--text);
    color: var(--panel);
    font-size: 12px;
    pointer-events: none;
  }
</style>
