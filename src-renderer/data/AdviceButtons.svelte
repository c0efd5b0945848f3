<script lang="ts">
  import type { Advice, ReadOptions } from '../../src-shared/contract/reading.ts';
  import { withoutFlags } from './read-labels.ts';

  let { advice, onchoose }: { advice: Advice[]; onchoose: (options: ReadOptions) => void } =
    $props();
</script>

{#each advice as { options, flags, gives, assumes }, k (k)}
  <div class="row">
    <button onclick={() => onchoose(options)}>Read {gives}</button>
    <span class="muted">
      {withoutFlags(flags.join(' '))}{assumes ? `, if ${assumes}` : ''}
    </span>
  </div>
{/each}

<style>
  button {
    flex: none;
  }
</style>
