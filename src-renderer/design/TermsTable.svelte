<script lang="ts">
  import { tick } from 'svelte';
  import type { SvelteSet } from 'svelte/reactivity';
  import VirtualTable from '../controls/VirtualTable.svelte';
  import type { Row } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { withRows } from './edits.ts';
  import type { RowProblem } from './rows.ts';

  let { problems, chosen }: { problems: RowProblem[]; chosen: SvelteSet<number> } = $props();

  const COLUMNS = [
    { key: 'chosen', label: '', width: 34 },
    { key: 'row', label: '#', width: 44, right: true },
    { key: 'name', label: 'name', width: 58 },
    { key: 'term', label: 'term Hⱼ' },
    { key: 'mu', label: 'μⱼ', width: 104 },
    { key: 'fixed', label: 'fixed', width: 52 },
  ];

  const LABELS = { name: 'Name', term: 'Term', mu: 'μ' };
  const id = $props.id();
  const { rows } = $derived(editor.draft);
  const byRow = $derived(new Map(problems.map((problem) => [problem.index, problem])));
  let table: VirtualTable;
  let anchor = 0;

  function change(index: number, fields: Partial<Row>, field?: string): void {
    editor.change(withRows(editor.draft, rows.with(index, { ...rows[index], ...fields })), field);
  }

  /** Shift does the same to every row since the last one clicked. */
  function select({ shiftKey }: MouseEvent, index: number): void {
    const action = chosen.has(index) ? 'delete' : 'add';
    const from = shiftKey ? Math.min(anchor, rows.length - 1) : index;
    for (let k = Math.min(from, index); k <= Math.max(from, index); k++) chosen[action](k);
    anchor = index;
  }

  export async function focusRow(index: number): Promise<void> {
    table.reveal(index);
    await tick();
    document.getElementById(`${id}-${byRow.get(index)?.field ?? 'term'}-${index}`)?.focus();
  }

  /** Up and down move between rows, as in a spreadsheet. */
  function move(event: KeyboardEvent, field: string, index: number): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 1 }[event.key];
    if (!step || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.getElementById(`${id}-${field}-${index + step}`)?.focus();
  }
</script>

<VirtualTable
  bind:this={table}
  label="Terms"
  editable
  columns={COLUMNS}
  count={rows.length}
  selected={(index) => chosen.has(index)}
>
  {#snippet head()}
    <input
      type="checkbox"
      aria-label="Select all terms"
      checked={chosen.size === rows.length}
      onchange={({ currentTarget }) =>
        currentTarget.checked ? rows.forEach((_, k) => chosen.add(k)) : chosen.clear()}
    />
  {/snippet}
  {#snippet row(index)}
    {@const problem = byRow.get(index)}
    <td>
      <input
        type="checkbox"
        aria-label="Select row {index + 1}"
        checked={chosen.has(index)}
        onclick={(event) => select(event, index)}
      />
    </td>
    <td class="right muted number">{index + 1}</td>
    {#each ['name', 'term', 'mu'] as const as field (field)}
      <td class="typed">
        <input
          id="{id}-{field}-{index}"
          class="mono"
          aria-label="{LABELS[field]} {index + 1}"
          maxlength={field === 'name' ? 40 : undefined}
          aria-invalid={problem?.field === field}
          title={problem?.field === field ? problem.text : undefined}
          spellcheck="false"
          value={rows[index]?.[field] ?? ''}
          oninput={({ currentTarget }) =>
            change(index, { [field]: currentTarget.value }, `${field}-${index}`)}
          onkeydown={(event) => move(event, field, index)}
        />
      </td>
    {/each}
    <td>
      <input
        type="checkbox"
        aria-label="Fix row {index + 1}"
        checked={rows[index]?.fixed}
        onchange={({ currentTarget }) => change(index, { fixed: currentTarget.checked })}
      />
    </td>
  {/snippet}
</VirtualTable>

<style>
  .number {
    padding-left: 0;
    font-size: 11.5px;
  }

  .typed {
    padding: 0 2px;
  }

  .mono {
    width: 100%;
    height: 23px;
    text-overflow: ellipsis;
  }

  .mono[aria-invalid='false'] {
    border-color: transparent;
    background: none;
  }

  .mono[aria-invalid='false']:hover {
    border-color: var(--edge);
  }
</style>
