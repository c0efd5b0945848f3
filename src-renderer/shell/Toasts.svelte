<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import IconButton from '../controls/IconButton.svelte';
  import { attempt, dismiss, toasts } from '../state/toasts.svelte.ts';
</script>

<div class="toasts" role="status">
  {#each toasts.shown as toast (toast)}
    {@const { text, failed, action } = toast}
    <div class="row toast" class:failed>
      <span class="fill">{text}</span>
      {#if action}
        <button onclick={() => attempt(action.run).then(() => dismiss(toast))}>
          {action.label}
        </button>
      {/if}
      <IconButton label="Dismiss" icon={X} onclick={() => dismiss(toast)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    bottom: 18px;
    left: 50%;
    z-index: 5;
    display: grid;
    gap: 6px;
    translate: -50%;
  }

  .toast {
    min-width: 260px;
    max-width: 620px;
    padding: 7px 8px 7px 14px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--panel);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }

  .failed {
    border-color: var(--bad);
    background: var(--bad-wash);
  }
</style>
