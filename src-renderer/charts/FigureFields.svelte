<script lang="ts">
  import { legendOf } from '../../src-shared/figures/edits.ts';
  import type { Plot } from '../../src-shared/figures/plot.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { edit, editAxis, editsOf } from './edits.ts';

  /** `plot` is as yet unedited. */
  let { plot, stem }: { plot: Plot; stem: string } = $props();

  const LARGEST_LIMIT = 1e100;
  const edits = $derived(editsOf(stem));
  const legend = $derived(new Map(edits.legend));
</script>

{#snippet text(label: string, value: string, store: (text: string) => void)}
  <label class="field wide">
    <span class="clipped">{label}</span><input
      maxlength="200"
      {value}
      oninput={({ currentTarget }) => store(currentTarget.value)}
    />
  </label>
{/snippet}

<div class="fields" style:--field="64px">
  {@render text('Title', edits.title ?? '', (title) => edit(stem, { title }))}
  {#if plot.kind === 'curves'}
    {#each ['x', 'y'] as const as axis (axis)}
      {@const { label, min, max, log } = { ...plot[axis], ...edits[axis] }}
      {@render text(`${axis} label`, label ?? plot[axis].label, (own) =>
        editAxis(stem, axis, { label: own }),
      )}
      {#if !plot[axis].names}
        {@const least = -LARGEST_LIMIT}
        <NumberField
          label="{axis} from"
          blank="auto"
          most={LARGEST_LIMIT}
          {least}
          value={min}
          onchange={(own) => editAxis(stem, axis, { min: own })}
        />
        <NumberField
          label="{axis} to"
          blank="auto"
          most={LARGEST_LIMIT}
          {least}
          value={max}
          onchange={(own) => editAxis(stem, axis, { max: own })}
        />
        <label class="check log">
          <input
            type="checkbox"
            checked={!!log}
            onchange={() => editAxis(stem, axis, { log: !log })}
          />
          log {axis}
        </label>
        {#if log && Math.min(min ?? 1, max ?? 1) <= 0}<p class="wide problem" role="alert">
            A log axis ignores a limit that is not above 0.
          </p>
        {:else if (min ?? -Infinity) >= (max ?? Infinity)}<p class="wide problem" role="alert">
            The upper limit is not above the lower, and is ignored.
          </p>{/if}
      {/if}
    {/each}
  {:else}
    {@render text('Label of the colours', edits.colours ?? plot.label, (colours) =>
      edit(stem, { colours }),
    )}
    {#if plot.kind === 'heatmap'}{@render text(
        'Label of the axes',
        edits.x?.label ?? plot.axisLabel ?? '',
        (label) => editAxis(stem, 'x', { label }),
      )}{/if}
  {/if}
  {#if plot.kind === 'curves' ? plot.series.some(({ labelled }) => labelled) : plot.kind === 'heatmap' && plot.labelled}
    <label class="check wide">
      <input
        type="checkbox"
        checked={!edits.unlabelled}
        onchange={() => edit(stem, { unlabelled: !edits.unlabelled })}
      /> Name the largest terms
    </label>
  {/if}
  {#each legendOf(plot) as name (name)}
    {@render text(`Legend for ${name}`, legend.get(name) ?? name, (own) =>
      edit(stem, { legend: [...new Map([...legend, [name, own]])] }),
    )}
  {/each}
  <p class="wide muted">
    {'Write J_{zz} and R^{2} for indices. A blank legend entry is left out.'}
  </p>
  <button class="wide" disabled={Object.keys(edits).length === 0} onclick={() => edit(stem, null)}>
    Undo all edits
  </button>
</div>

<style>
  .log {
    align-self: start;
    height: 28px;
    margin-top: 19px;
  }
  p {
    font-size: 12px;
  }
</style>
