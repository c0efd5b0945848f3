<script lang="ts">
  import { roundToError } from '../../src-shared/number-text.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import Term from '../controls/Term.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';

  let { id }: { id: number } = $props();

  let typed = $state('');
  let asked = $state('');
  const answer = new Query(() =>
    asked ? lab('runs.predict', { id, observables: [asked] }) : undefined,
  );

  function ask(event: SubmitEvent): void {
    event.preventDefault();
    asked = typed.trim();
  }
</script>

<form class="row" onsubmit={ask}>
  <input
    class="mono"
    aria-label="Observable"
    placeholder="Any observable, as in 0.5 + 0.5 Z0 Z1"
    spellcheck="false"
    bind:value={typed}
  />
  <button>Predict</button>
  <output class="fill" aria-label="Prediction">
    {#if answer.waiting && asked}
      Computing…
    {:else if answer.error}
      <span class="problem">{answer.error}</span>
    {:else}
      {#each answer.value ?? [] as { observable, value, error, reason } (observable)}
        {@const rounded = roundToError(value, error)}
        <Term term={observable} mean /> =
        <strong>{typeset(rounded.value)}{error ? ` ± ${typeset(rounded.error)}` : ''}</strong>
        {#if reason}<span class="muted">No error, because {reason}.</span>{/if}
      {/each}
    {/if}
  </output>
</form>

<style>
  input {
    width: 380px;
  }
</style>
