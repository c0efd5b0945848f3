<script lang="ts">
  import type { FirstLook } from '../../src-shared/contract/curves.ts';
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { firstLookSentences } from '../../src-shared/data/first-look-text.ts';
  import Panel from '../controls/Panel.svelte';
  import RichText from '../controls/RichText.svelte';
  import { withoutFlags } from './read-labels.ts';
  import SampleFields from './SampleFields.svelte';

  let { firstLook, options = $bindable() }: { firstLook: FirstLook; options: ReadOptions } =
    $props();

  const typeset = (text: string): string =>
    withoutFlags(text).replaceAll('μ_eff', 'μ_{eff}').replaceAll('μB', 'μ_{B}');
</script>

<Panel title="Sample">
  <div class="padded facts">
    <SampleFields
      given={options}
      inFile={firstLook.sample}
      onchange={(fact, value) => (options = { ...options, [fact]: value })}
    />
  </div>
</Panel>
<Panel title="First look" fill>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
  <div class="padded stack scroll" role="group" aria-label="What the data show" tabindex="0">
    {#each firstLookSentences(firstLook) as sentence, k (k)}<p>
        <RichText text={typeset(sentence)} />
      </p>{/each}
    {#each firstLook.steps as step, k (k)}<p class="muted">{withoutFlags(step)}</p>{/each}
  </div>
</Panel>

<style>
  .facts {
    display: grid;
    grid-template-columns: 1fr 1.25fr;
    gap: 8px;
  }
  .stack {
    gap: 6px;
    font-size: 12.5px;
  }
</style>
