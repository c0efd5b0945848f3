<script lang="ts">
  import type { RunSummary } from '../../src-shared/contract/run.ts';
  import Badge from './Badge.svelte';
  import { statusTone } from './tone.ts';

  let { run }: { run: Pick<RunSummary, 'status' | 'goodness'> } = $props();
</script>

<Badge tone={statusTone(run)} data-status={run.status}>{run.status}</Badge>
