<script lang="ts">
  import { termPieces } from '../../src-shared/notation.ts';

  /** With `mean`, in angle brackets. */
  let { term, mean = false }: { term: string; mean?: boolean } = $props();

  const MAX_SHOWN = 120;
  const pieces = $derived(
    termPieces(term.length > MAX_SHOWN ? `${term.slice(0, MAX_SHOWN)}…` : term),
  );
</script>

<!-- prettier-ignore -->
<span title={term.slice(0, 1000)}>{mean ? '⟨' : ''}{#each pieces as piece, k (k)}{#if k % 2 === 1}<sub>{piece}</sub>{:else}{piece}{/if}{/each}{mean ? '⟩' : ''}</span>
