<script lang="ts">
  import { clamp, sum } from '../../src-shared/algebra/vector.ts';
  import { drawPlot } from '../../src-shared/figures/draw-plot.ts';
  import type { Drawing, Viewport } from '../../src-shared/figures/drawing.ts';
  import { PALETTES } from '../../src-shared/figures/palette.ts';
  import type { Plot } from '../../src-shared/figures/plot.ts';
  import type { Place } from '../../src-shared/physics/lattice.ts';
  import { go } from '../state/route.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { paint, SCREEN_FONTS, textWidth } from './canvas.ts';
  import { panned, zoomed } from './viewport.ts';

  interface Props {
    title: string;
    plot: Plot;
    /** Null shows all. */
    viewport: Viewport | null;
  }

  let { title, plot, viewport = $bindable() }: Props = $props();

  const HELP =
    'Drag or use the arrow keys to pan. Ctrl and the wheel, or + and −, zoom; 0 shows all.';
  const ARROWS: Record<string, [number, number]> = {
    ArrowLeft: [60, 0],
    ArrowRight: [-60, 0],
    ArrowUp: [0, 40],
    ArrowDown: [0, -40],
  };
  const ZOOMS: Record<string, number> = { '+': 1.3, '=': 1.3, '-': 1 / 1.3 };
  /** A press that moves fewer pixels than this is a click. */
  const CLICK_PIXELS = 4;
  const measure = textWidth(SCREEN_FONTS);

  let canvas: HTMLCanvasElement;
  let width = $state(0);
  let height = $state(0);
  let pointer = $state.raw<Place | null>(null);
  let drag: { from: Place; drawing: Drawing; moved: boolean } | null = null;

  const drawing = $derived(
    width > 0 && height > 0
      ? drawPlot(plot, { x: 0, y: 0, width, height }, viewport, {
          palette: PALETTES[theme()],
          font: 11.5,
          measure,
          maxPoints: 2500,
        })
      : null,
  );
  const pointed = $derived(pointer && drawing?.pointedAt(pointer.x, pointer.y));
  const points = $derived(
    plot.kind === 'curves'
      ? sum(plot.series.map(({ x }) => x.length))
      : plot.kind === 'heatmap'
        ? plot.values.length ** 2
        : plot.picture.parts.length,
  );

  export function zoomBy(factor: number, about?: Place): void {
    if (drawing) viewport = zoomed(drawing, factor, about);
  }

  const placeOf = ({ offsetX, offsetY }: MouseEvent): Place => ({ x: offsetX, y: offsetY });

  function press(event: PointerEvent): void {
    if (!drawing || event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { from: placeOf(event), drawing, moved: false };
  }

  function move(event: PointerEvent): void {
    const place = placeOf(event);
    const [right, down] = drag ? [place.x - drag.from.x, place.y - drag.from.y] : [0, 0];
    if (drag && (drag.moved ||= Math.hypot(right, down) > CLICK_PIXELS))
      viewport = panned(drag.drawing, right, down);
    pointer = drag?.moved ? null : place;
  }

  function release(): void {
    if (drag && !drag.moved && pointed?.run) go('run', pointed.run);
    drag = null;
  }

  function turn(event: WheelEvent): void {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-clamp(event.deltaY, -30, 30) / 150), placeOf(event));
  }

  function steer(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || !drawing) return;
    if (key in ARROWS) viewport = panned(drawing, ...ARROWS[key]);
    else if (key in ZOOMS) zoomBy(ZOOMS[key]);
    else if (key === '0') viewport = null;
    else return;
    event.preventDefault();
  }

  $effect(() => {
    const context = canvas.getContext('2d');
    if (!drawing || !context) return;
    const size = {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(context, drawing.layers, SCREEN_FONTS, measure);
  });
</script>

<div class="fill room" bind:clientWidth={width} bind:clientHeight={height}>
  <canvas
    bind:this={canvas}
    class:link={pointed?.run}
    tabindex="0"
    aria-label="{title} chart. {HELP}"
    data-points={points}
    onkeydown={steer}
    onpointerdown={press}
    onpointermove={move}
    onpointerup={release}
    onpointercancel={() => (drag = null)}
    onpointerleave={() => (pointer = null)}
    onwheel={turn}
    ondblclick={() => (viewport = null)}
  ></canvas>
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
    width: 100%;
    height: 100%;
    touch-action: none;
  }
  .link {
    cursor: pointer;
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
