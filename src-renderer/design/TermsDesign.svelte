<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { Snippet } from 'svelte';
  import { counted } from '../../src-shared/display.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { attempt } from '../state/toasts.svelte.ts';
  import DesignLattice from './DesignLattice.svelte';
  import { editor, runDraft } from './editor.svelte.ts';
  import Estimate from './Estimate.svelte';
  import ModelPanel from './ModelPanel.svelte';
  import { defaultName } from './names.ts';
  import { isBlank, rowProblems } from './rows.ts';
  import SavedDesigns from './SavedDesigns.svelte';
  import SolverPanel from './SolverPanel.svelte';
  import ValuesPanel from './ValuesPanel.svelte';
  import TermsPanel from './TermsPanel.svelte';

  let { heading }: { heading: Snippet } = $props();

  const { draft } = $derived(editor);
  const problems = $derived(rowProblems(draft));
  const obstacle = $derived.by(() => {
    if (problems.length > 0) return `${counted(problems.length, 'term')} to mend`;
    if (draft.rows.every(isBlank)) return 'Add a term to begin';
    return draft.solvers.length === 0 ? 'Choose a solver' : null;
  });

  function run(): void {
    if (!obstacle) void attempt(() => runDraft(draft));
  }

  function shortcut(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || document.querySelector('dialog[open]')) return;
    const key = event.key.toLowerCase();
    if (key === 'enter') {
      if (!document.querySelector('[aria-invalid=true]:focus')) run();
    } else if (key === 'y' || (key === 'z' && event.shiftKey)) editor.redo();
    else if (key === 'z') editor.undo();
    else return;
    event.preventDefault();
  }
</script>

<svelte:window onkeydown={shortcut} />

<header class="row">
  {@render heading()}
  <input
    aria-label="Design name"
    placeholder={defaultName(draft)}
    maxlength="400"
    value={draft.name}
    oninput={({ currentTarget }) => editor.change({ name: currentTarget.value }, 'name')}
  />
  <SavedDesigns savable={problems.length === 0 && !draft.rows.every(isBlank)} />
  <IconButton
    label="Undo"
    icon={Undo}
    disabled={editor.past.length === 0}
    onclick={() => editor.undo()}
  />
  <IconButton
    label="Redo"
    icon={Redo}
    disabled={editor.future.length === 0}
    onclick={() => editor.redo()}
  />
  <Estimate {obstacle} />
  <button class="primary" title="Ctrl+Enter" disabled={obstacle !== null} onclick={run}>
    <Play size={14} />{draft.solvers.length > 1 ? `Run ${draft.solvers.length} solvers` : 'Run'}
  </button>
</header>
<div class="fill columns" style:--columns="minmax(0, 1fr) minmax(0, 1fr) 268px">
  <div class="stack">
    <ModelPanel />
    <DesignLattice />
  </div>
  <TermsPanel {problems} />
  <div class="stack scroll">
    <ValuesPanel sound={obstacle === null} />
    <SolverPanel />
  </div>
</div>

<style>
  input {
    flex: 0 1 250px;
    min-width: 120px;
    text-overflow: ellipsis;
  }
</style>
