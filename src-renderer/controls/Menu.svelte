<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    disabled?: boolean;
    /** Buttons, which close the menu, or checkboxes, which do not. */
    children: Snippet;
  }
  let { label, disabled = false, children }: Props = $props();

  const id = $props.id();
  let opener: HTMLButtonElement;
  let popover: HTMLElement;
  let place = $state({ top: 0, right: 0 });

  function placeBelowOpener(): void {
    const { bottom, right } = opener.getBoundingClientRect();
    place = { top: bottom + 4, right: document.documentElement.clientWidth - right };
  }

  $effect(() => {
    const close = ({ target }: Event): unknown =>
      (target as Element).closest('button') && popover.hidePopover();
    popover.addEventListener('click', close);
  });
</script>

<button
  bind:this={opener}
  popovertarget={id}
  {disabled}
  data-menu={label}
  onclick={placeBelowOpener}
>
  {label}
  <ChevronDown size={14} />
</button>
<div
  bind:this={popover}
  {id}
  popover="auto"
  style:top="{place.top}px"
  style:right="{place.right}px"
  style:max-height="calc(100vh - {place.top + 12}px)"
>
  {@render children()}
</div>

<style>
  div {
    inset: auto;
    min-width: 170px;
    max-width: 420px;
    margin: 0;
    padding: 4px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--panel);
    color: inherit;
    box-shadow: var(--shadow);
  }

  div > :global(:is(button, label)) {
    display: flex;
    justify-content: start;
    width: 100%;
    height: 26px;
    padding: 0 8px;
    border: 0;
  }
</style>
