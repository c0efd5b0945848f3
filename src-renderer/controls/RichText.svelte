<script lang="ts">
  import { textRuns } from '../../src-shared/figures/rich-text.ts';

  /** Its subscripts and superscripts are written as for a chart's labels. */
  let { text }: { text: string } = $props();
</script>

<!-- prettier-ignore -->
{#each textRuns(text) as run, k (k)}{#if run.scale === 1}{run.text}{:else if run.drop > 0}<sub>{run.text}</sub>{:else}<sup>{run.text}</sup>{/if}{/each}

<style>
  sub,
  sup {
    font-style: normal;
    line-height: 0;
  }
</style>
