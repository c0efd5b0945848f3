<script lang="ts">
  import Panel from '../controls/Panel.svelte';
  import { fromBrowserFiles } from '../host/file-bytes.ts';
  import { host } from '../host/lab.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import { receive } from './incoming.svelte.ts';

  const FORMS = [
    ['Magnetometer and PPMS files', 'Quantum Design .dat,\nas the instrument wrote it'],
    ['Curves of χ, M or C', 'T (K),chiT\n2.0,0.412'],
    ['Tables of values', 'term,value,error\nX0 Z1,0.31,0.02'],
    ['Counts by basis', '{"XZY": {"010": 480,\n  "110": 544}}'],
    ['Shadows and samples', '3\nX 1 Z -1 Y 1'],
    ['Photon coincidences', 'HH,5120\nDR,2490'],
    ['Arrays and density matrices', 'NumPy, MATLAB, HDF5,\n.xlsx, zip, gzip'],
    ['Hamiltonians', 'Qiskit, OpenFermion,\nPennyLane, Cirq, Stim'],
  ];

  let text = $state('');
  const read = (): Promise<void> =>
    attempt(async () =>
      receive(await fromBrowserFiles([{ file: new File([text], 'Pasted data') }], host)),
    );
</script>

<Panel title="Bring in measurements" fill>
  <div class="fill padded stack">
    <p>
      Open files, drop them or a folder anywhere on the window, or paste below. The format is found
      from the content, and you see how it was understood before anything is kept.
    </p>
    <div class="fields" style:--field="200px">
      {#each FORMS as [name, sample] (name)}
        <div class="form">
          <h3>{name}</h3>
          <code class="muted">{sample}</code>
        </div>
      {/each}
    </div>
    <textarea
      class="fill mono"
      aria-label="Pasted data"
      placeholder="Paste cells from a spreadsheet, JSON, or a printed Hamiltonian"
      spellcheck="false"
      bind:value={text}></textarea>
    <div class="row">
      <span class="fill"></span>
      <button class="primary" disabled={text.trim() === ''} onclick={read}>Preview</button>
    </div>
  </div>
</Panel>

<style>
  .form {
    padding: 8px 10px;
    border-radius: var(--radius);
    background: var(--ground);
  }

  code {
    white-space: pre;
  }
</style>
