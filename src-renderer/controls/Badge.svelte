<script lang="ts">
  import type { HTMLAttributes } from 'svelte/elements';
  import { toneColours } from './tone.ts';
  import type { Tone } from './tone.ts';

  let { tone, children, ...rest }: { tone: Tone } & HTMLAttributes<HTMLSpanElement> = $props();
  const { ink, wash } = $derived(toneColours(tone));
</script>

<span style:color={ink} style:background={wash} {...rest}>{@render children?.()}</span>

<style>
  span {
    flex: none;
    padding: 1px 8px 2px;
    border-radius: 10px;
    font-size: 12px;
    font-weight: 500;
    white-space: nowrap;
  }
</style>
