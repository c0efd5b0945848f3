<script lang="ts" module>
  import { z } from 'zod';

  const size = new Preference(
    'print-size',
    z.object({
      width: z.number(),
      height: z.number(),
      dpi: z.number(),
      font: z.number().default(8),
    }),
    { width: 3.4, height: 2.6, dpi: 300, font: 8 },
  );
</script>

<script lang="ts">
  import type { ExportedFile } from '../../src-shared/contract/methods.ts';
  import type { Page } from '../../src-shared/contract/figure.ts';
  import type { Viewport } from '../../src-shared/figures/chart/figure.ts';
  import { edited } from '../../src-shared/figures/edits.ts';
  import { plotCsv, withHidden, type Plot } from '../../src-shared/figures/plot.ts';
  import { writeSvg } from '../../src-shared/figures/svg.ts';
  import Dialog from '../controls/Dialog.svelte';
  import Notice from '../controls/Notice.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { toBase64 } from '../host/file-bytes.ts';
  import { lab } from '../host/lab.ts';
  import { save, saveCsv } from '../host/save.ts';
  import { Preference } from '../state/preferences.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import FigureFields from './FigureFields.svelte';
  import { editsOf } from './edits.ts';
  import { laidOut, pixelSize, pngOf, type PrintSize } from './print.ts';

  interface Props {
    plot: Plot;
    viewport: Viewport | null;
    /** The labels of the series that are hidden on the screen. */
    hidden?: readonly string[];
    stem: string;
    onclose: () => void;
  }

  let { plot, viewport, hidden = [], stem, onclose }: Props = $props();

  const PREVIEW_PIXELS = 1000;
  const PRESETS: [name: string, width: number, height: number, font: number][] = [
    ['One column', 3.4, 2.6, 8],
    ['Two columns', 7, 3.4, 8],
    ['Slide', 8, 4.5, 14],
  ];
  const shown = $derived(withHidden(edited(plot, editsOf(stem)), hidden));
  const page = async (): Promise<Page> => (await laidOut(shown, viewport, size.value)).page;
  const preview = new Query(async () => {
    const dpi = PREVIEW_PIXELS / size.value.width;
    const layout = await laidOut(shown, viewport, size.value);
    return { problem: layout.problem, png: await toBase64(await pngOf(layout.page, dpi)) };
  });
  const change = (own: Partial<PrintSize>): PrintSize => (size.value = { ...size.value, ...own });

  const FORMATS: Record<string, () => Promise<ExportedFile>> = {
    PNG: async () => ({
      name: `${stem}.png`,
      mediaType: 'image/png',
      encoding: 'base64',
      content: await toBase64(await pngOf(await page(), size.value.dpi)),
    }),
    SVG: async () => ({
      name: `${stem}.svg`,
      mediaType: 'image/svg+xml',
      encoding: 'utf8',
      content: writeSvg(await page()),
    }),
    PDF: async () => lab('figures.pdf', { name: stem, page: await page() }),
  };
</script>

<Dialog title="Export chart" width={900} {onclose}>
  <div class="columns" style:--columns="250px minmax(0, 1fr)">
    <div class="scroll edits"><FigureFields {plot} {stem} /></div>
    <div class="stack edits">
      <div class="row">
        {#each PRESETS as [name, width, height, font] (name)}
          <button
            aria-pressed={size.value.width === width && size.value.height === height}
            onclick={() => change({ width, height, font })}
          >
            {name}
          </button>
        {/each}
        <span class="muted">PNG: {pixelSize(size.value).join(' × ')} pixels</span>
      </div>
      <div class="fields">
        <NumberField
          label="Width (in)"
          value={size.value.width}
          least={2}
          most={14}
          onchange={(width) => change({ width })}
        />
        <NumberField
          label="Height (in)"
          value={size.value.height}
          least={1.5}
          most={14}
          onchange={(height) => change({ height })}
        />
        <NumberField
          label="Text (pt)"
          value={size.value.font}
          least={5}
          most={24}
          onchange={(font) => change({ font })}
        />
        <NumberField
          label="Resolution (dpi)"
          value={size.value.dpi}
          whole
          least={72}
          most={600}
          onchange={(dpi) => change({ dpi })}
        />
      </div>
      {#if preview.value?.problem}<Notice tone="caution">{preview.value.problem}</Notice>{/if}
      <div class="fill sheet">
        {#if preview.error}<p class="problem">{preview.error}</p>
        {:else if preview.value}<img
            src="data:image/png;base64,{preview.value.png}"
            alt="The chart as it will be exported"
          />{/if}
      </div>
    </div>
  </div>
  {#snippet actions()}
    <button onclick={() => saveCsv(stem, () => plotCsv(plot))}>Save data as CSV</button>
    {#each Object.entries(FORMATS) as [name, make] (name)}<button
        class:primary={name === 'PDF'}
        onclick={() => save(make)}
      >
        Save {name}
      </button>{/each}
  {/snippet}
</Dialog>

<style>
  .edits {
    height: 470px;
    padding-right: 6px;
  }
  .sheet {
    display: flex;
    align-items: center;
    justify-content: center;

    padding: 10px;
    border-radius: var(--radius);
    background: var(--raised);
  }
  img {
    max-width: 100%;
    max-height: 100%;
  }
</style>
