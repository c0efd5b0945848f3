<script lang="ts">
  import type { Snippet } from 'svelte';

  /** A short table that scrolls within its panel; `children` are its head and body. */
  let { label, children }: { label: string; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
<div class="fill scroll" role="group" aria-label={label} tabindex="0">
  <table aria-label={label}>{@render children()}</table>
</div>

<style>
  div {
    flex-basis: auto;
  }
</style>
