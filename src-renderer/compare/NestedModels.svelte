<script lang="ts">
  import type { NestedTest } from '../../src-shared/contract/physics.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { isParametric } from '../../src-shared/runs/parameters.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import { nestedSentence } from '../../src-shared/runs/verdict.ts';
  import Notice from '../controls/Notice.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';

  let { runs, baseline }: { runs: RunDetail[]; baseline: RunDetail } = $props();

  /** As text, so that news of a run that changes nothing here starts no test again. */
  const pairs = $derived(
    runs
      .filter(
        (run) =>
          run !== baseline &&
          (run.data.hasErrors || isParametric(run)) &&
          [run, baseline].every(({ status }) => isSuccess(status)),
      )
      .map(({ id }) => `${baseline.id} ${id}`)
      .join(),
  );
  const tests = new Query(async () => {
    const found: NestedTest[] = [];
    for (const pair of pairs.split(',').filter(Boolean))
      found.push(await lab('runs.testNested', { ids: pair.split(' ').map(Number) }));
    // Fits of the same terms are compared for their solvers, and need no word on that.
    return found.filter((test) => !('reason' in test) || runs.every(isParametric));
  });
</script>

{#if !tests.waiting && (tests.error || tests.value?.length)}
  <Notice tone={tests.error ? 'caution' : 'accent'}>
    {#each tests.error ? [tests.error] : (tests.value ?? []).map(nestedSentence) as text, k (k)}<p>
        {text}
      </p>{/each}
  </Notice>
{/if}
