<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Takes the room that is left in a stack. */
    fill?: boolean;
    tools?: Snippet;
    children: Snippet;
  }
  let { title, fill = false, tools, children }: Props = $props();
</script>

<section class:fill aria-label={title}>
  <header class="row">
    <h2 class="fill clipped">{title}</h2>
    {@render tools?.()}
  </header>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }

  section:not(.fill) {
    flex: none;
  }

  header {
    flex: none;
    gap: 6px;
    height: 36px;
    padding: 0 8px 0 12px;
    border-bottom: 1px solid var(--line);
  }

  header :global(:is(select, button, input:not([type='checkbox']))) {
    height: 24px;
    font-size: 12px;
  }
</style>
