<script lang="ts">
  import type { Snippet } from 'svelte';
  import RichText from './RichText.svelte';

  interface Props {
    title: string;
    /** Takes the room that is left in a stack. */
    fill?: boolean;
    /** It is as tall as its content, unless that would leave the others no room. */
    shrinks?: boolean;
    /** Its least height, in pixels. */
    least?: number;
    tools?: Snippet;
    children: Snippet;
  }
  let { title, fill = false, shrinks = false, least, tools, children }: Props = $props();
</script>

<section
  class:fill
  class:shrinks
  style:min-height={least && `${least}px`}
  aria-label={title}
  tabindex="-1"
>
  <header class="row">
    <h2 class="fill clipped"><RichText text={title} /></h2>
    {@render tools?.()}
  </header>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }

  section:not(.fill) {
    flex: none;
  }

  section.shrinks:not(.fill) {
    flex: 0 1 auto;
    min-height: 90px;
  }

  header {
    flex: none;
    flex-wrap: wrap;
    gap: 2px 6px;
    min-height: 36px;
    padding: 4px 8px 4px 12px;
    border-bottom: 1px solid var(--line);
  }

  h2 {
    flex-basis: 84px;
  }

  header :global(:is(select, button, input:not([type='checkbox']))) {
    height: 24px;
    font-size: 12px;
  }
</style>
