<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { spinModelOf } from '../../src-shared/model/file-model.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { parametersOf, parameterText, quotingAdvice } from '../../src-shared/runs/parameters.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';

  let { run }: { run: RunDetail } = $props();

  const { model } = $derived(run.setup);
  const rows = $derived(
    parametersOf(run).map((parameter) => ({ ...parameter, text: parameterText(parameter) })),
  );
</script>

<Panel title="Parameters" fill>
  {#if model.kind === 'file'}<p class="padded mono">H = {spinModelOf(model).hamiltonian}</p>{/if}
  <PlainTable label="Parameters">
    <thead>
      <tr>
        <th>Parameter</th><th class="right">Value</th><th class="right">± error</th><th>
          Unit
        </th><th>95% interval</th>
      </tr>
    </thead>
    <tbody>
      {#each rows as { name, unit, text }, j (j)}
        <tr>
          <th scope="row">{name}</th>
          <td class="right">{typeset(text.value)}</td>
          <td class="right">{typeset(text.error)}</td>
          <td>{unit?.replace('-1', '⁻¹')}</td>
          <td>{typeset(text.interval)}</td>
        </tr>
      {/each}
    </tbody>
  </PlainTable>
  {#if quotingAdvice(run)}<p class="padded muted">{quotingAdvice(run)}</p>{/if}
</Panel>
