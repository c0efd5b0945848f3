<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    children: Snippet;
    /** Buttons beside Close. */
    actions?: Snippet;
    /** In pixels. */
    width?: number;
  }
  let { title, onclose, children, actions, width = 440 }: Props = $props();

  let dialog: HTMLDialogElement;
  $effect(() => dialog.showModal());

  /** Closing it, and not just removing it, gives the focus back. */
  export function close(): void {
    dialog.close();
  }
</script>

<dialog bind:this={dialog} style:width="{width}px" aria-label={title} {onclose}>
  <div class="stack">
    <h2>{title}</h2>
    {@render children()}
    <div class="row">
      <span class="fill"></span>
      <button onclick={close}>Close</button>
      {@render actions?.()}
    </div>
  </div>
</dialog>

<style>
  dialog {
    padding: 16px;
    border: 1px solid var(--edge);
    border-radius: 8px;
    background: var(--panel);
    color: inherit;
    box-shadow: var(--shadow);
  }

  dialog::backdrop {
    background: #0b0e1266;
  }

  h2 {
    font-size: 15px;
  }
</style>
