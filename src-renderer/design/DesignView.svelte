<script lang="ts">
  import Segments from '../controls/Segments.svelte';
  import { designKind } from './model/model-draft.svelte.ts';
  import TermsDesign from './TermsDesign.svelte';
</script>

{#snippet heading()}
  <h1>Design</h1>
  <Segments
    label="Kind of model"
    options={{ terms: 'Pauli terms', file: 'Model file' }}
    bind:value={designKind.value}
  />
{/snippet}

<div class="view">
  {#if designKind.value === 'terms'}
    <TermsDesign {heading} />
  {:else}
    <!-- The text editor is large, so it loads only when it is needed. -->
    {#await import('./model/ModelDesign.svelte') then { default: ModelDesign }}
      <ModelDesign {heading} />
    {/await}
  {/if}
</div>
