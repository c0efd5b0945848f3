<script lang="ts">
  import type { Snippet } from 'svelte';
  import { toneColours } from './tone.ts';
  import type { Tone } from './tone.ts';

  let { tone = 'plain', children }: { tone?: Tone; children: Snippet } = $props();
  const { ink, wash } = $derived(toneColours(tone));
</script>

<div role={tone === 'bad' ? 'alert' : undefined} style:border-color={ink} style:background={wash}>
  {@render children()}
</div>

<style>
  div {
    flex: none;
    padding: 6px 10px;
    border-left: 3px solid;
    border-radius: 4px;
    overflow-wrap: anywhere;
  }
</style>
