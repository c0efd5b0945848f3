<script lang="ts">
  import { meaningOf } from './glossary.ts';

  /** A label, with its meaning under the pointer where the glossary has one. */
  let { label }: { label: string } = $props();

  const meaning = $derived(meaningOf(label));
</script>

<span class:defined={meaning} title={meaning}>{label}</span>

<style>
  .defined {
    text-decoration: underline dotted var(--edge);
    text-underline-offset: 2px;
    cursor: help;
  }
</style>
