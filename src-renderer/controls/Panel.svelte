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

<section class:fill aria-label={title} tabindex="-1">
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
    flex-wrap: wrap;
    gap: 2px 6px;
    min-height: 36px;
    padding: 4px 8px 4px 12px;
    border-bottom: 1px solid var(--line);
  }

  h2 {
    flex-basis: 84px;
  }

  header :global(:is(select, button, input:not([type='checkbox']))) {
    height: 24px;
    font-size: 12px;
  }
</style>
