<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, children }: { title: string; children?: Snippet } = $props();
</script>

<div class="fill">
  <strong>{title}</strong>
  {@render children?.()}
</div>

<style>
  div {
    display: grid;
    gap: 8px;
    place-content: center;
    place-items: center;
    padding: 16px;
    color: var(--muted);
    text-align: center;
  }

  div > :global(p) {
    max-width: 460px;
  }

  strong {
    color: var(--text);
    font-weight: 500;
  }
</style>
