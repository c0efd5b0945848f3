<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { tick } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { counted } from '../../src-shared/display.ts';
  import { CONVENTION } from '../../src-shared/physics/convention.ts';
  import Empty from '../controls/Empty.svelte';
  import Panel from '../controls/Panel.svelte';
  import Segments from '../controls/Segments.svelte';
  import type { Draft } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { madeUniform, reshaped, tied, untied, withRows } from './edits.ts';
  import { readRow } from './rows.ts';
  import type { RowProblem } from './rows.ts';
  import TermsTable from './TermsTable.svelte';
  import TermsText from './TermsText.svelte';

  let { problems }: { problems: RowProblem[] } = $props();

  const { draft } = $derived(editor);
  const count = $derived(draft.rows.length);
  const chosen = new SvelteSet<number>();
  let form = $state<'table' | 'text'>('table');
  let table = $state<TermsTable>();

  // Positions mean other rows once the table's length has changed.
  $effect(() => {
    if (count >= 0) chosen.clear();
  });

  async function edit(index: number, change?: Partial<Draft>): Promise<void> {
    if (change) editor.change(change);
    form = 'table';
    await tick();
    await table?.focusRow(index);
  }

  const add = (): Promise<void> =>
    edit(count, withRows(draft, [...draft.rows, { term: '', mu: '', fixed: false }]));
  const remove = (): void =>
    editor.change(
      withRows(
        draft,
        draft.rows.filter((_, k) => !chosen.has(k)),
      ),
    );
</script>

<Panel title="Terms" fill>
  {#snippet tools()}
    {#if chosen.size > 0 && form === 'table'}
      <button
        title="Give these terms one coefficient"
        disabled={chosen.size < 2}
        onclick={() => editor.change(tied(draft, chosen))}
      >
        Tie
      </button>
      <button
        disabled={!draft.rows.some(
          (row, k) => chosen.has(k) && (readRow(row).parsed?.length ?? 0) > 1,
        )}
        onclick={() => editor.change(untied(draft, chosen))}
      >
        Untie
      </button>
      <button onclick={remove}>Remove</button>
    {:else}
      {#if draft.family && draft.uniform}
        <button
          aria-pressed="true"
          title="Give each term its own coefficient again"
          onclick={() => editor.change(reshaped(draft, { uniform: false }))}
        >
          Uniform
        </button>
      {:else}
        <button
          aria-pressed="false"
          title="Tie all terms of a kind to one coefficient"
          disabled={count < 2 || problems.length > 0}
          onclick={() => editor.change(madeUniform(draft))}
        >
          Uniform
        </button>
      {/if}
      <button onclick={add}><Plus size={13} /> Add term</button>
    {/if}
    <Segments label="Form" options={{ table: 'Table', text: 'Text' }} bind:value={form} />
  {/snippet}
  {#if form === 'text'}
    <TermsText invalid={problems.length > 0} />
  {:else if count > 0}
    <TermsTable bind:this={table} {problems} {chosen} />
  {:else}
    <Empty title="No terms yet">
      <p>Pick sites or bonds on the lattice, add a term, or type them as text.</p>
    </Empty>
  {/if}
  <footer class="row" aria-live="polite">
    {#if problems.length > 0}
      {@const [{ index, text }] = problems}
      <span class="fill problem">
        Row {index + 1}: {text}{problems.length > 1 ? `; and ${problems.length - 1} more` : ''}
      </span>
      <button class="quiet" onclick={() => edit(index)}>Go there</button>
    {:else}
      <span class="fill muted">{counted(count, 'term')}</span>
      <span class="muted">{CONVENTION}</span>
    {/if}
  </footer>
</Panel>

<style>
  footer {
    flex: none;
    min-height: 32px;
    padding: 3px 12px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
</style>
