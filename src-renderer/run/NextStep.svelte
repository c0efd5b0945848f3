<script lang="ts">
  import type { Setup } from '../../src-shared/contract/experiment.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { termText } from '../../src-shared/notation.ts';
  import { setupWithTerms } from '../../src-shared/runs/refit.ts';
  import { openModelOfRun } from '../design/model/model-draft.svelte.ts';
  import { lab } from '../host/lab.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  /** The buttons that try a better model on a run's data. */
  let { run }: { run: RunDetail } = $props();

  const { setup } = $derived(run);
  const missed = $derived(run.result?.outside ?? []);
  const flagged = $derived(missed.filter((value) => value.flagged).map(({ term }) => term));
  /** A fit by likelihood is tested on its own terms too, and those cannot be added again. */
  const canAddTerms = $derived(
    missed.length > 0 &&
      run.result?.deviance === undefined &&
      !(setup.discover && run.data.kind === 'simulated'),
  );

  const start = (changed: () => Setup): Promise<void> =>
    attempt(async () => {
      const [id] = await lab('runs.start', {
        setups: [changed()],
        data: { kind: 'run', id: run.id },
      });
      go('run', id);
    });
</script>

{#if setup.model.kind === 'file'}
  <button class="primary" onclick={() => attempt(() => openModelOfRun(run))}>Edit the model</button>
{:else if setup.model.kind === 'pauli' && setup.thermometry}
  <button class="primary" onclick={() => start(() => ({ ...setup, thermometry: undefined }))}>
    Learn the Hamiltonian
  </button>
{:else if setup.model.kind === 'pauli' && canAddTerms}
  <button
    class:primary={flagged.length > 0}
    onclick={() => start(() => setupWithTerms(run, [missed[0].term]))}
  >
    Refit with {termText(missed[0].term)}
  </button>
  {#if flagged.length > 1}
    <button onclick={() => start(() => setupWithTerms(run, flagged))}>
      Refit with all {flagged.length}
    </button>
  {/if}
{/if}
