<script lang="ts">
  import { counted, significant } from '../../src-shared/display.ts';
  import DataTable from '../controls/DataTable.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { editor } from './editor.svelte.ts';
  import { setupOf } from './setups.ts';

  let { onclose }: { onclose: () => void } = $props();

  let wantedError = $state(0.01);
  let dialog: Dialog;
  const plan = new Query(async () => {
    const asked = wantedError;
    // Each question starts a process, so it waits for a pause in typing.
    await new Promise((resolve) => setTimeout(resolve, 300));
    return asked === wantedError
      ? lab('designs.rehearse', { wantedError, setup: setupOf(editor.draft) })
      : undefined;
  });

  function adopt(): void {
    editor.change({ targets: { kind: 'simulated', shots: plan.value?.shots } });
    dialog.close();
  }
</script>

<Dialog bind:this={dialog} title="How many shots?" {onclose}>
  <NumberField
    label="Largest standard error of μ to allow"
    value={wantedError}
    onchange={(own = wantedError) => (wantedError = own)}
  />
  <div class="stack answer">
    <Loaded query={plan} waiting="Working it out…">
      {#snippet children({ shots, bases, terms })}
        <p>
          <strong>{counted(shots, 'shot')}</strong> in total: {(
            shots / bases.length
          ).toLocaleString('en')} in each of
          {counted(bases.length, 'basis', 'bases')}, written with qubit 0 on the left.
        </p>
        <textarea class="mono" aria-label="Bases" readonly rows="3" value={bases.join(' ')}
        ></textarea>
        <DataTable
          label="Expected errors"
          rows={terms}
          columns={[
            { label: 'term', value: ({ term }) => term, notation: 'term' },
            {
              label: 'error of μ',
              right: true,
              value: ({ error }) => error,
              text: ({ error }) => significant(error, 2),
            },
          ]}
        />
      {/snippet}
    </Loaded>
  </div>
  {#snippet actions()}
    <button class="primary" disabled={plan.waiting || plan.error !== null} onclick={adopt}>
      Simulate that many
    </button>
  {/snippet}
</Dialog>

<style>
  .answer {
    height: 320px;
  }
</style>
