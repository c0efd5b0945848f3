<script lang="ts">
  import { PAPER_SOLVERS } from '../../src-shared/contract/experiment.ts';
  import type { StudyRow } from '../../src-shared/contract/study.ts';
  import { paperTable, paperTableCsv, WHY_COUNTS_DIFFER } from '../../src-shared/studies/paper.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import { saveCsv } from '../host/save.ts';
  import { link } from '../state/route.svelte.ts';

  let { rows }: { rows: StudyRow[] } = $props();
  const table = $derived(paperTable(rows));
</script>

<Panel title="Iterations to a loss of 10⁻⁷, beside Table 1 of Gao, Ji and Wei">
  {#snippet tools()}<button onclick={() => saveCsv('table-1', () => paperTableCsv(table))}>
      CSV
    </button>{/snippet}
  <PlainTable label="Table 1">
    <thead>
      <tr>
        <th>Model</th>
        {#each PAPER_SOLVERS as solver (solver)}<th class="right ours">
            {solver.toUpperCase()}
          </th><th class="right">published</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table as { family, qubits, counts } (family + qubits)}
        <tr>
          <th scope="row">{family}, {qubits} qubits</th>
          {#each counts as { solver, run, ours, published } (solver)}
            <td class="right ours">
              {#if run}<a
                  href={link('run', run)}
                  aria-label={ours === null ? 'not finished' : undefined}
                >
                  {ours ?? '…'}
                </a>{/if}
            </td>
            <td class="right muted">{published ?? '–'}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </PlainTable>
  <p class="padded muted"><strong>Why the counts differ.</strong> {WHY_COUNTS_DIFFER}</p>
</Panel>

<style>
  .ours {
    border-left: 1px solid var(--line);
    color: var(--text);
    font-weight: 500;
  }

  a {
    text-decoration: none;
  }
</style>
