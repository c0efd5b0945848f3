<script lang="ts">
  import { messageOf } from '../../src-shared/input-error.ts';
  import { describeEngine, isApproximate } from '../../src-shared/runs/description.ts';
  import { durationRange } from '../../src-shared/runs/time-left.ts';
  import { sentence } from '../controls/wording.ts';
  import { lab } from '../host/lab.ts';
  import type { Draft } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { hasKnownLoss, modelOf, setupOf } from './setups.ts';

  let { obstacle }: { obstacle: string | null } = $props();

  /** It starts a solver process, so it waits for a pause in typing. */
  const PAUSE_MS = 300;
  let estimate = $state({ text: '', failed: false });

  async function estimateOf(draft: Draft): Promise<typeof estimate> {
    try {
      const model = modelOf(draft);
      const setups = draft.solvers.map((solver) => setupOf(draft, solver, model));
      const { engine, least, most } = await lab('designs.estimate', {
        setups,
        hasErrors: !hasKnownLoss(draft),
      });
      const text = `${describeEngine(engine)} engine · ${durationRange(least, most)}${isApproximate(engine) ? ', longer if cold' : ''}`;
      return { text, failed: false };
    } catch (error) {
      return { text: sentence(messageOf(error)), failed: true };
    }
  }

  $effect(() => {
    const { draft } = editor;
    if (obstacle) return;
    let current = true;
    const timer = setTimeout(async () => {
      const found = await estimateOf(draft);
      if (current) estimate = found;
    }, PAUSE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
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
