<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { ifAny, significant } from '../../src-shared/display.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { blocksOfRun } from '../../src-shared/runs/blocks.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';

  let { run }: { run: RunDetail } = $props();
</script>

<Panel title="Blocks of data" shrinks>
  <PlainTable label="Blocks of data">
    <thead>
      <tr>
        <th>File</th><th>Quantity</th><th class="right">Points</th><th class="right">
          Rms residual
        </th>
      </tr>
    </thead>
    <tbody>
      {#each blocksOfRun(run) as { file, quantity, points, rms }, b (b)}
        <tr>
          <th scope="row">{file}</th>
          <td>{quantity}</td>
          <td class="right">{Math.round(points).toLocaleString('en')}</td>
          <td class="right">{typeset(ifAny(rms, significant))}</td>
        </tr>
      {/each}
    </tbody>
  </PlainTable>
</Panel>
