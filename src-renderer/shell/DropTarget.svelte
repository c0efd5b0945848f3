<script lang="ts">
  import { receive } from '../data/incoming.svelte.ts';
  import { fromBrowserFile } from '../host/file-bytes.ts';
  import { attempt, toast } from '../state/toasts.svelte.ts';

  let over = $state(false);

  function hover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    over = true;
  }

  function drop(event: DragEvent): void {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    over = false;
    if (!file) return;
    event.preventDefault();
    if (others.length > 0) toast(`Opening ${file.name} alone: files come in one at a time.`);
    void attempt(async () => receive(await fromBrowserFile(file)));
  }
</script>

<svelte:window
  ondragover={hover}
  ondragleave={({ relatedTarget }) => (over &&= relatedTarget !== null)}
  ondrop={drop}
/>

{#if over}<div>Drop measurements, a Hamiltonian, an experiment or exported runs</div>{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 9;
    display: grid;
    place-content: center;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    background: color-mix(in srgb, var(--accent-wash) 92%, transparent);
    font-size: 16px;
    pointer-events: none;
  }
</style>
