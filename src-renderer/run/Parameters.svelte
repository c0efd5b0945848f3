<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { spinModelOf } from '../../src-shared/model/file-model.ts';
  import { formulaText, symbolText } from '../../src-shared/model/formula-text.ts';
  import { unitText } from '../../src-shared/model/units.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { parametersOf, parameterText, quotingAdvice } from '../../src-shared/runs/parameters.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import RichText from '../controls/RichText.svelte';

  let { run }: { run: RunDetail } = $props();

  const { model } = $derived(run.setup);
  const rows = $derived(
    parametersOf(run).map((parameter) => ({ ...parameter, text: parameterText(parameter) })),
  );
  /** The terms whose parameter has a name that does not show its operator. */
  const named = $derived(
    model.kind === 'pauli'
      ? model.terms.filter(({ name }) => rows.some((row) => row.name === name))
      : [],
  );
</script>

<Panel title="Parameters" shrinks>
  {#if model.kind === 'file'}<p class="padded formula scroll">
      <RichText text="H = {formulaText(spinModelOf(model).hamiltonian)}" />
    </p>
  {:else if named.length > 0}
    <div class="padded scroll operators">
      {#each named as { name, term }, j (j)}
        <div>{name} multiplies <code>{term}</code></div>
      {/each}
    </div>
  {/if}
  <PlainTable label="Parameters">
    <thead>
      <tr>
        <th>Parameter</th><th class="right">Value</th><th class="right">± error</th><th>
          {rows.some(({ unit }) => unit) ? 'Unit' : ''}
        </th><th>95% interval</th>
      </tr>
    </thead>
    <tbody>
      {#each rows as { name, unit, text }, j (j)}
        <tr>
          <th scope="row"><RichText text={symbolText(name)} /></th>
          <td class="right">{typeset(text.value)}</td>
          <td class="right">{typeset(text.error)}</td>
          <td>{unitText(unit)}</td>
          <td>{typeset(text.interval)}</td>
        </tr>
      {/each}
    </tbody>
  </PlainTable>
  {#if quotingAdvice(run)}<p class="padded muted">{quotingAdvice(run)}</p>{/if}
</Panel>

<style>
  p,
  .operators {
    flex: none;
    max-height: 100px;
  }
</style>
