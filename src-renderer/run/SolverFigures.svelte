<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { duration, ifAny, magnitude } from '../../src-shared/display.ts';
  import { isMessageRoutine } from '../../src-shared/runs/verdict.ts';
  import Figures from '../controls/Figures.svelte';

  let { run }: { run: RunDetail } = $props();

  const cheap = $derived(
    run.result?.cheapEvaluations ? ` + ${run.result.cheapEvaluations} cheap` : '',
  );
</script>

<Figures
  figures={[
    ['Solver', run.solver],
    ['Iterations', run.iterations?.toLocaleString('en')],
    ['Evaluations', ifAny(run.evaluations, (count) => count.toLocaleString('en') + cheap)],
    ['Fit time', ifAny(run.seconds, duration)],
    ['Residual', ifAny(run.residual, magnitude)],
    ['Loss', ifAny(run.loss, magnitude)],
  ]}
/>
{#if isMessageRoutine(run)}<p class="muted">{run.message}</p>{/if}
