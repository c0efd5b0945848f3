<script lang="ts">
  import type { RunSummary } from '../../src-shared/contract/run.ts';
  import { meaningOf } from '../help/glossary.ts';
  import Badge from './Badge.svelte';
  import { statusTone } from './tone.ts';

  let { run }: { run: Pick<RunSummary, 'status' | 'goodness'> } = $props();
</script>

<Badge
  tone={statusTone(run)}
  title={meaningOf(run.status) ?? meaningOf('Status')}
  data-status={run.status}
>
  {run.status}
</Badge>
