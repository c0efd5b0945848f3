<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import {
    lacksQuantities,
    mainQuantities,
    wantsQuantities,
  } from '../../src-shared/runs/main-quantities.ts';
  import Figures from '../controls/Figures.svelte';
  import Panel from '../controls/Panel.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';

  let { run }: { run: RunDetail } = $props();

  const { id } = $derived(run);
  let isAsked = $state(false);
  const isWanted = $derived(isAsked || wantsQuantities(run));
  const query = new Query(() => (isWanted ? lab('runs.quantities', { id }) : undefined));
</script>

<Panel title="The state">
  <div class="padded row">
    {#if isWanted && query.waiting}
      <p class="muted">Computing…</p>
    {:else if query.error}
      <p class="problem">{query.error}</p>
    {:else if lacksQuantities(run, query.value)}
      <button onclick={() => (isAsked = true)}>Compute the energy and the entropy</button>
    {:else}
      <Figures figures={mainQuantities(run, query.value)} />
    {/if}
  </div>
</Panel>

<style>
  div {
    min-height: 58px;
  }
</style>
