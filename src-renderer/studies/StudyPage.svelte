<script lang="ts">
  import { studyRowsCsv } from '../../src-shared/studies/aggregate.ts';
  import Dialog from '../controls/Dialog.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { lab } from '../host/lab.ts';
  import { save, saveCsv } from '../host/save.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import PaperFigures from './PaperFigures.svelte';
  import PaperTable from './PaperTable.svelte';
  import StudyResults from './StudyResults.svelte';

  let { id }: { id: number } = $props();

  let coefficient = $state<string>();
  const query = new Query(() => lab('studies.get', { id, coefficient }), anyRun);
  let tab = $state<'Table 1' | 'Figures' | 'Explore'>('Table 1');
  let clustering = $state(false);
  let shards = $state(8);
</script>

<div class="stack">
  <Loaded {query}>
    {#snippet children({ name, state, finished, runs, rows, study, coefficients })}
      <div class="row">
        <h2 class="clipped">{name}</h2>
        <progress aria-label="Runs done" value={finished} max={runs}></progress>
        <span class="fill muted clipped">{state} · {finished} of {runs} runs</span>
        {#if state === 'running'}
          <button onclick={() => attempt(() => lab('studies.pause', { id }))}>Pause</button>
        {:else if state === 'paused'}
          <button class="primary" onclick={() => attempt(() => lab('studies.resume', { id }))}>
            Resume
          </button>
        {/if}
        <button onclick={() => saveCsv(`study-${id}-runs`, () => studyRowsCsv(rows))}>
          All runs as CSV
        </button>
        <button onclick={() => (clustering = true)}>Slurm…</button>
      </div>
      {#if study.kind === 'paper'}
        <Tabs label="Parts of the paper" tabs={['Table 1', 'Figures', 'Explore']} bind:value={tab}>
          {#if tab === 'Table 1'}<PaperTable {rows} />{:else if tab === 'Figures'}<PaperFigures
              {rows}
            />{:else}<StudyResults {id} {rows} {study} {coefficients} bind:coefficient />{/if}
        </Tabs>
      {:else}
        <StudyResults {id} {rows} {study} {coefficients} bind:coefficient />
      {/if}
    {/snippet}
  </Loaded>
</div>
{#if clustering}
  <Dialog title="Run on a Slurm cluster" onclose={() => (clustering = false)}>
    <p>
      Unpack the file on a cluster that has <code>gibbs-lab</code>, and run
      <code>sbatch study.sbatch</code> there. Each task fills a database of its own. Import those in the
      history, and their runs take their places in this study.
    </p>
    <NumberField
      label="Tasks in the array"
      whole
      value={shards}
      onchange={(own = shards) => (shards = own)}
    />
    {#snippet actions()}<button
        class="primary"
        onclick={() => save(() => lab('studies.slurm', { id, shards }))}
      >
        Save job array
      </button>{/snippet}
  </Dialog>
{/if}

<style>
  h2 {
    font-size: 15px;
  }
</style>
