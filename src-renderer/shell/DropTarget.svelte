<script lang="ts">
  import { receive } from '../data/incoming.svelte.ts';
  import { droppedFiles, fromBrowserFiles } from '../host/file-bytes.ts';
  import { host, unwrap } from '../host/lab.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  let over = $state(false);

  function hover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    over = true;
  }

  function drop(event: DragEvent): void {
    const { dataTransfer } = event;
    over = false;
    if (!dataTransfer?.files.length) return;
    event.preventDefault();
    const listFiles = droppedFiles(dataTransfer);
    const readByHost = host.openDropped?.([...dataTransfer.files]);
    void attempt(async () => {
      const opened = readByHost && unwrap(await readByHost);
      await receive(opened ?? (await fromBrowserFiles(await listFiles(), host)));
    });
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
