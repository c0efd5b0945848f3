<script lang="ts">
  import type { Snippet } from 'svelte';
  import { meaningOf } from '../help/glossary.ts';
  import type { ColumnHead, Sort } from './table.ts';

  interface Props {
    label: string;
    columns: readonly ColumnHead[];
    count: number;
    /** The cells of one row. Only the rows in sight are drawn. */
    row: Snippet<[number]>;
    /** For a column without a label. */
    head?: Snippet<[ColumnHead]>;
    sort?: Sort | null;
    onsort?: (sort: Sort) => void;
    onrange?: (first: number, end: number) => void;
    selected?: (index: number) => boolean;
    /** A row that is not there yet keeps its place, unseen. */
    pending?: (index: number) => boolean;
    /** Rows are otherwise reused as they scroll, which would carry a caret to another row. */
    editable?: boolean;
  }
  let {
    label,
    columns,
    count,
    row,
    head,
    sort,
    onsort,
    onrange,
    selected,
    pending,
    editable = false,
  }: Props = $props();

  const ROW_HEIGHT = 28;
  /** Rows beyond the edge, so that Tab always has somewhere to go. */
  const SPARE_ROWS = 3;
  const LEAST_FREE_WIDTH = 110;

  let frame: HTMLElement;
  let top = $state(0);
  let height = $state(0);
  const inSight = $derived(Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const first = $derived(
    Math.max(0, Math.min(Math.floor(top / ROW_HEIGHT) - SPARE_ROWS, count - inSight)),
  );
  const end = $derived(Math.min(count, first + inSight));
  const indices = $derived(Array.from({ length: end - first }, (_, k) => first + k));
  const leastWidth = $derived(
    columns.reduce(
      (sum, column) => sum + (column.width ?? column.leastWidth ?? LEAST_FREE_WIDTH),
      0,
    ),
  );

  $effect(() => onrange?.(first, first + inSight));

  export function reveal(index: number): void {
    frame.scrollTop = top = Math.max(0, index * ROW_HEIGHT - height / 2);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
<div
  class="fill scroll"
  role="group"
  aria-label={label}
  tabindex="0"
  bind:this={frame}
  bind:clientHeight={height}
  onscroll={() => (top = frame.scrollTop)}
>
  <table aria-label={label} aria-rowcount={count + 1} style:min-width="{leastWidth}px">
    <thead>
      <tr aria-rowindex={1}>
        {#each columns as column (column.key)}
          {@const sorted = sort?.key === column.key}
          <th
            class:right={column.right}
            title={meaningOf(column.label)}
            style:width={column.width && `${column.width}px`}
            aria-sort={sorted ? (sort?.descending ? 'descending' : 'ascending') : undefined}
          >
            {#if column.sortable}
              <button
                class:sorted
                onclick={() =>
                  onsort?.({ key: column.key, descending: sorted && !sort?.descending })}
              >
                {column.label}{#if sorted}<span aria-hidden="true">
                    {sort?.descending ? '↓' : '↑'}
                  </span>{/if}
              </button>
            {:else if column.label}{column.label}{:else}{@render head?.(column)}{/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" style:height="{first * ROW_HEIGHT}px"></tr>
      {#each indices as index (editable ? index : index % inSight)}
        <tr
          class="line"
          class:selected={selected?.(index)}
          class:pending={pending?.(index)}
          aria-rowindex={index + 2}
        >
          {@render row(index)}
        </tr>
      {/each}
      <tr aria-hidden="true" style:height="{(count - end) * ROW_HEIGHT}px"></tr>
    </tbody>
  </table>
</div>

<style>
  div {
    background: var(--panel);
    contain: strict;
    overflow-anchor: none;
    scroll-padding-top: 30px;
  }

  table {
    table-layout: fixed;
  }

  .line > :global(td) {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .line:hover {
    background: var(--ground);
  }

  .line.pending {
    visibility: hidden;
  }

  .line.selected {
    background: var(--accent-wash);
  }

  th button {
    gap: 3px;
    height: 24px;
    margin: 0 -4px;
    padding: 0 4px;
    border: 0;
    color: inherit;
  }

  th button.sorted {
    color: var(--text);
  }
</style>
