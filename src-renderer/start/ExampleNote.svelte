<script lang="ts">
  import type { RunSummary } from '../../src-shared/contract/run.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import Notice from '../controls/Notice.svelte';
  import { EXAMPLE_TAG, EXAMPLES } from './examples.ts';

  let { run }: { run: RunSummary } = $props();

  const example = $derived(
    run.tags.includes(EXAMPLE_TAG) && isSuccess(run.status)
      ? EXAMPLES.find(({ title }) => title === run.name)
      : undefined,
  );
</script>

{#if example}
  <Notice tone="accent">
    <p>{example.happened} <strong>Try next:</strong> {example.next}</p>
  </Notice>
{/if}
