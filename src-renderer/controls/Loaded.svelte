<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import type { Query } from '../state/query.svelte.ts';
  import Empty from './Empty.svelte';

  interface Props {
    query: Query<T>;
    /** Shown until the answer to the latest question is there. */
    waiting?: string;
    children: Snippet<[T]>;
  }
  let { query, waiting = '', children }: Props = $props();
</script>

{#if query.waiting && waiting}
  <Empty title={waiting} />
{:else if query.error}
  <Empty title={query.error} />
{:else if query.value !== undefined}
  {@render children(query.value)}
{:else}
  <Empty title={waiting} />
{/if}
