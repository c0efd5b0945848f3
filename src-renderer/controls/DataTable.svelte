<script lang="ts" generics="Row">
  import { typeset } from '../../src-shared/notation.ts';
  import { sortRows } from './table.ts';
  import type { Column, Sort } from './table.ts';
  import Term from './Term.svelte';
  import VirtualTable from './VirtualTable.svelte';

  let {
    label,
    rows,
    columns,
  }: { label: string; rows: readonly Row[]; columns: readonly Column<Row>[] } = $props();

  let sort = $state<Sort | null>(null);
  const shown = $derived(
    columns.filter((column) => rows.some((row) => column.value(row) !== null)),
  );
  const heads = $derived(
    shown.map(({ label: own, width, right }) => ({
      key: own,
      label: own,
      width,
      right,
      sortable: true,
    })),
  );
  const sorted = $derived.by(() => {
    const column = shown.find((own) => own.label === sort?.key);
    return column && sort ? sortRows(rows, column, sort.descending) : rows;
  });
</script>

<VirtualTable {label} columns={heads} count={rows.length} {sort} onsort={(own) => (sort = own)}>
  {#snippet row(index)}
    {#each shown as column (column.label)}
      {@const value = sorted[index] === undefined ? null : column.value(sorted[index])}
      {@const text = value === null ? '' : (column.text?.(sorted[index]) ?? String(value))}
      <td class:right={column.right} title={typeof value === 'number' ? String(value) : undefined}>
        {#if column.notation}<Term
            term={text}
            mean={column.notation === 'mean'}
          />{:else}{column.right ? typeset(text) : text}{/if}
      </td>
    {/each}
  {/snippet}
</VirtualTable>
