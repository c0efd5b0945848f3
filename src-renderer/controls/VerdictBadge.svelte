<script lang="ts">
  import type { RunSummary } from '../../src-shared/contract/run.ts';
  import { ifAny } from '../../src-shared/display.ts';
  import { goodnessText, verdictLabel } from '../../src-shared/runs/verdict.ts';
  import Badge from './Badge.svelte';
  import { verdictTone } from './tone.ts';

  /** `prefix` names what is judged, where no heading does. */
  let { run, prefix = '' }: { run: Pick<RunSummary, 'status' | 'goodness'>; prefix?: string } =
    $props();
  const verdict = $derived(verdictLabel(run));
</script>

{#if verdict}
  <Badge
    tone={verdictTone(run.goodness)}
    data-verdict={verdict}
    title={ifAny(run.goodness, goodnessText)}
  >
    {prefix}{verdict}
  </Badge>
{/if}
