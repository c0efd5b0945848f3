<script lang="ts">
  import type { Advice, ReadOptions } from '../../src-shared/contract/reading.ts';
  import { withoutFlags } from './read-labels.ts';

  let { advice, onchoose }: { advice: Advice[]; onchoose: (options: ReadOptions) => void } =
    $props();
</script>

{#if advice.length > 0}
  <h3>{advice.length > 1 ? 'These readings work' : 'This reading works'} on this file</h3>
  {#each advice as { options, flags, gives, assumes }, k (k)}
    <button onclick={() => onchoose(options)}>
      <strong>Read {gives}</strong>
      <span class="muted">
        {assumes ? `Choose this if ${assumes}. ` : ''}It sets {withoutFlags(flags.join(' '))}.
      </span>
    </button>
  {/each}
{/if}

<style>
  button {
    display: grid;
    gap: 0;
    justify-content: start;
    height: auto;
    padding: 7px 12px;
    text-align: left;
    white-space: normal;
  }
  strong {
    color: var(--accent);
  }
</style>
