<script lang="ts" generics="T extends string">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    tabs: readonly T[];
    value: T;
    /** A tab that calls for a look. */
    marked?: T | null;
    children: Snippet;
  }
  let { label, tabs, value = $bindable(), marked = null, children }: Props = $props();

  const id = $props.id();

  function move(event: KeyboardEvent, k: number): void {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    const next = (k + step + tabs.length) % tabs.length;
    value = tabs[next];
    document.getElementById(`${id}-${next}`)?.focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each tabs as tab, k (tab)}
    <button
      id="{id}-{k}"
      role="tab"
      aria-selected={tab === value}
      tabindex={tab === value ? 0 : -1}
      onclick={() => (value = tab)}
      onkeydown={(event) => move(event, k)}
    >
      {tab}
      {#if tab === marked}<span class="mark" role="img" aria-label="needs a look"></span>{/if}
    </button>
  {/each}
</div>
<div class="stack fill" role="tabpanel" aria-label={value}>{@render children()}</div>

<style>
  [role='tablist'] {
    display: flex;
    flex: none;
    border-bottom: 1px solid var(--line);
  }

  button {
    margin-bottom: -1px;
    padding: 0 12px;
    border-width: 0 0 2px;
    border-color: transparent;
    border-radius: 4px 4px 0 0;
    background: none;
    color: var(--muted);
  }

  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
  }

  .mark {
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--caution);
  }
</style>
