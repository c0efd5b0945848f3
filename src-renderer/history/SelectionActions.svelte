<script lang="ts">
  import type { SvelteSet } from 'svelte/reactivity';
  import { counted } from '../../src-shared/display.ts';
  import Dialog from '../controls/Dialog.svelte';
  import ExportMenu from '../controls/ExportMenu.svelte';
  import { lab } from '../host/lab.ts';
  import { compare } from '../state/comparison.ts';
  import { attempt, toast } from '../state/toasts.svelte.ts';

  let { selected }: { selected: SvelteSet<number> } = $props();

  const ids = $derived([...selected].sort((a, b) => a - b));
  const disabled = $derived(ids.length === 0);
  let tagging = $state(false);
  let tag = $state('');
  let dialog = $state<Dialog>();

  async function remove(): Promise<void> {
    const gone = { ids };
    await lab('runs.delete', gone);
    selected.clear();
    toast(`Deleted ${counted(gone.ids.length, 'run')}`, {
      action: { label: 'Undo', run: () => lab('runs.restore', gone) },
    });
  }

  async function addTag(): Promise<void> {
    await lab('runs.tag', { ids, tag });
    dialog?.close();
  }
</script>

<button {disabled} onclick={() => compare(ids)}>Compare</button>
<button {disabled} onclick={() => (tagging = true)}>Tag…</button>
<button {disabled} onclick={() => attempt(() => lab('runs.cancel', { ids }))}>Cancel</button>
<button {disabled} onclick={() => attempt(remove)}>Delete</button>
<ExportMenu {ids} />
{#if tagging}
  <Dialog
    bind:this={dialog}
    title="Tag {counted(ids.length, 'run')}"
    onclose={() => (tagging = false)}
  >
    <input
      aria-label="New tag"
      maxlength="100"
      bind:value={tag}
      onkeydown={({ key }) => key === 'Enter' && tag.trim() && attempt(addTag)}
    />
    {#snippet actions()}<button
        class="primary"
        disabled={tag.trim() === ''}
        onclick={() => attempt(addTag)}
      >
        Add tag
      </button>{/snippet}
  </Dialog>
{/if}
