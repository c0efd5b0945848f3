<script lang="ts">
  import { sum } from '../../src-shared/algebra/vector.ts';
  import { duration } from '../../src-shared/display.ts';
  import { messageOf } from '../../src-shared/input-error.ts';
  import { estimateRun } from '../../src-shared/physics/time-estimate.ts';
  import { sentence } from '../controls/notation.ts';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Draft } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { modelOf, setupOf } from './setups.ts';

  let { obstacle }: { obstacle: string | null } = $props();

  /** It reads every term, so it waits for a pause in typing. */
  const PAUSE_MS = 200;
  const info = new Query(() => lab('lab.info', {}));
  let estimate = $state({ text: '', failed: false });

  function estimateOf(draft: Draft, cores: number): typeof estimate {
    try {
      const model = modelOf(draft);
      const runs = draft.solvers.map((solver) => estimateRun(setupOf(draft, solver, model), cores));
      const seconds = Number(sum(runs.map((run) => run.seconds)).toPrecision(1));
      return {
        text: `${runs[0].engine} engine · ${seconds < 1 ? 'under a second' : `about ${duration(seconds)}`}`,
        failed: false,
      };
    } catch (error) {
      return { text: sentence(messageOf(error)), failed: true };
    }
  }

  $effect(() => {
    const [draft, cores] = [editor.draft, info.value?.cores];
    if (obstacle || !cores) return;
    const timer = setTimeout(() => (estimate = estimateOf(draft, cores)), PAUSE_MS);
    return () => clearTimeout(timer);
  });
</script>

<output class="fill" class:problem={obstacle ?? estimate.failed} aria-label="Estimate">
  {obstacle ?? estimate.text}
</output>

<style>
  output {
    text-align: right;
  }

  output:not(.problem) {
    color: var(--muted);
  }
</style>
