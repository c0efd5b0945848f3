<script lang="ts">
  import type { Row } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { withRows } from './edits.ts';
  import { rowsToText, textToRows } from './rows.ts';

  let { invalid }: { invalid: boolean } = $props();

  /** The text stays as it was typed for as long as the rows are the ones that it gave. */
  let typed = $state.raw<{ text: string; rows: Row[] } | null>(null);
  const text = $derived(
    typed?.rows === editor.draft.rows ? typed.text : rowsToText(editor.draft.rows),
  );

  function accept(own: string): void {
    typed = { text: own, rows: textToRows(own, editor.draft.rows) };
    editor.change(withRows(editor.draft, typed.rows), 'text');
  }
</script>

<textarea
  class="fill mono"
  class:invalid
  aria-label="Terms as text: one a line, as term, μ, and optionally fixed"
  placeholder={['X0, 0.5', 'J: Z0 Z1 + Z1 Z2, -1', 'Y2, 0.1, fixed'].join('\n')}
  spellcheck="false"
  value={text}
  oninput={({ currentTarget }) => accept(currentTarget.value)}></textarea>

<style>
  textarea {
    padding: 8px 12px;
    border: 0;
    border-radius: 0;
    line-height: 1.7;
    white-space: pre;
  }

  .invalid {
    outline-color: var(--bad);
  }
</style>
