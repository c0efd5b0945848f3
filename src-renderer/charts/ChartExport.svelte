<script lang="ts" module>
  import { z } from 'zod';
  import { Preference } from '../state/preferences.svelte.ts';

  const size = new Preference(
    'print-size',
    z.object({ width: z.number(), height: z.number(), dpi: z.number() }),
    {
      width: 5,
      height: 3.4,
      dpi: 300,
    },
  );
</script>

<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { toBase64 } from '../host/file-bytes.ts';
  import { save, saveCsv } from '../host/save.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Viewport } from './curves-config.ts';
  import { plotCsv } from './plot.ts';
  import type { Plot } from './plot.ts';
  import { pixelSize, plotPng } from './png.ts';
  import type { PrintSize } from './png.ts';

  interface Props {
    plot: Plot;
    viewport: Viewport | null;
    stem: string;
    onclose: () => void;
  }
  let { plot, viewport, stem, onclose }: Props = $props();

  const PRESETS: [string, number, number][] = [
    ['One column', 3.4, 2.6],
    ['Two columns', 7, 3.4],
    ['Slide', 8, 4.5],
  ];

  const preview = new Query(async () =>
    toBase64(await plotPng(plot, viewport, { ...size.value, dpi: 150 })),
  );
  const change = (own: Partial<PrintSize>): PrintSize => (size.value = { ...size.value, ...own });
  const savePng = (): Promise<void> =>
    save(async () => ({
      name: `${stem}.png`,
      mediaType: 'image/png',
      encoding: 'base64',
      content: await toBase64(await plotPng(plot, viewport, size.value)),
    }));
</script>

<Dialog title="Export chart" wide {onclose}>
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
      label="Resolution (dpi)"
      value={size.value.dpi}
      whole
      least={72}
      most={600}
      onchange={(dpi) => change({ dpi })}
    />
  </div>
  <div class="row">
    {#each PRESETS as [name, width, height] (name)}
      <button
        aria-pressed={size.value.width === width && size.value.height === height}
        onclick={() => change({ width, height })}
      >
        {name}
      </button>
    {/each}
    <span class="muted">{pixelSize(size.value).join(' × ')} pixels</span>
  </div>
  <div class="sheet">
    {#if preview.value}<img
        src="data:image/png;base64,{preview.value}"
        alt="The chart as it will be exported"
      />{/if}
  </div>
  {#snippet actions()}
    <button onclick={() => saveCsv(stem, () => plotCsv(plot))}>Save data as CSV</button>
    <button class="primary" onclick={savePng}>Save PNG</button>
  {/snippet}
</Dialog>

<style>
  .sheet {
    display: flex;
    align-items: center;
    justify-content: center;
    height: 330px;
    padding: 10px;
    border-radius: var(--radius);
    background: var(--raised);
  }

  img {
    max-width: 100%;
    max-height: 100%;
  }
</style>
