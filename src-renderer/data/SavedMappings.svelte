<script lang="ts" module>
  import { z } from 'zod';
  import { readOptionsSchema } from '../../src-shared/contract/reading.ts';
  import { Preference } from '../state/preferences.svelte.ts';

  const mappings = new Preference(
    'mappings',
    z.array(z.tuple([z.string(), readOptionsSchema])),
    [],
  );
</script>

<script lang="ts">
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { writeMapping } from '../../src-shared/data/saved-mapping.ts';
  import Dialog from '../controls/Dialog.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { save } from '../host/save.ts';

  let { options = $bindable() }: { options: ReadOptions } = $props();

  let naming = $state(false);
  let name = $state('');
  const current = $derived(
    mappings.value.find(([, own]) => JSON.stringify(own) === JSON.stringify(options))?.[0],
  );
  const without = (dropped?: string): typeof mappings.value =>
    mappings.value.filter(([own]) => own !== dropped);

  function keep(): void {
    mappings.value = [...without(name.trim()), [name.trim(), JSON.parse(JSON.stringify(options))]];
    naming = false;
  }

  const exportFile = (): Promise<void> =>
    save(() => ({
      name: `${name.trim() || 'mapping'}.json`,
      mediaType: 'application/json',
      encoding: 'utf8',
      content: writeMapping(options),
    }));
</script>

{#if mappings.value.length > 0}
  <SelectField
    wide
    label="Saved mapping"
    value={current ?? ''}
    options={[['', 'none'], ...mappings.value.map(([own]) => own)]}
    onchange={(chosen) => (options = mappings.value.find(([own]) => own === chosen)?.[1] ?? {})}
  />
{/if}
{#if current}
  <button class="wide" onclick={() => (mappings.value = without(current))}>
    Forget this mapping
  </button>
{:else if Object.values(options).some((value) => value !== undefined)}
  <button class="wide" onclick={() => (naming = true)}>Save as a mapping…</button>
{/if}
{#if naming}
  <Dialog title="Save as a mapping" onclose={() => (naming = false)}>
    <p>The next file of this kind can then be read in one step.</p>
    <label class="field"><span>Name</span><input bind:value={name} /></label>
    {#snippet actions()}
      <button onclick={exportFile}>Export for the command line</button>
      <button class="primary" disabled={name.trim() === ''} onclick={keep}>Save</button>
    {/snippet}
  </Dialog>
{/if}
