<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { Snippet } from 'svelte';
  import { fileModelOf } from '../../../src-shared/model/file-model.ts';
  import { formulaText } from '../../../src-shared/model/formula-text.ts';
  import { withParameter } from '../../../src-shared/model/model-edits.ts';
  import type { Parameter } from '../../../src-shared/model/model-file.ts';
  import Empty from '../../controls/Empty.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import Notice from '../../controls/Notice.svelte';
  import Panel from '../../controls/Panel.svelte';
  import RichText from '../../controls/RichText.svelte';
  import { sentence } from '../../controls/wording.ts';
  import { chooseFile } from '../../data/incoming.svelte.ts';
  import { save } from '../../host/save.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { modelDraft } from './model-draft.svelte.ts';
  import ModelForm from './ModelForm.svelte';
  import Sliders from './Sliders.svelte';
  import TextEditor from './TextEditor.svelte';
  import TrialCharts from './TrialCharts.svelte';
  import { Trials } from './trials.svelte.ts';

  let { heading }: { heading: Snippet } = $props();

  let editor: TextEditor;
  let dragged = $state.raw<Record<string, number>>({});
  const { problem } = $derived(modelDraft.parsed);

  /** While a mistake is being typed, the form and the sliders stay as they last were. */
  let lastSound: ({ text: string } & ReturnType<typeof fileModelOf>) | undefined;
  const sound = $derived.by(() => {
    const { text } = modelDraft;
    if (!problem) lastSound = { text, ...fileModelOf(text) };
    return lastSound;
  });
  const source = $derived(modelDraft.source);
  const trials = new Trials(() => source && { source, values: dragged });
  const mistake = $derived.by(() => {
    // Of the lab's messages, only those that begin with the model's name point into its text.
    const lead = `${modelDraft.fileName}, `;
    const message =
      problem ?? (trials.problem?.startsWith(lead) ? trials.problem.slice(lead.length) : '');
    const [, line, column, cause] = /^line (\d+), column (\d+): ([^]*)/.exec(message) ?? [];
    return cause
      ? { line: Number(line), column: Number(column), message: sentence(cause) }
      : undefined;
  });
  const obstacle = $derived(
    problem || trials.problem
      ? 'Mend the model first.'
      : !modelDraft.hasData && 'Add a file of data to fit.',
  );

  function change(parameter: Parameter): Promise<void> {
    dragged = {};
    return attempt(() => modelDraft.change({ text: withParameter(modelDraft.text, parameter) }));
  }

  function fit(): void {
    if (!obstacle) void attempt(() => modelDraft.fit());
  }

  const saveText = (): Promise<void> =>
    save(() => ({
      name: modelDraft.fileName,
      mediaType: 'application/toml',
      encoding: 'utf8',
      content: modelDraft.text,
    }));
</script>

<svelte:window
  onkeydown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && fit()}
/>

<header class="row">
  {@render heading()}
  <input
    aria-label="Name of the model file"
    maxlength="200"
    value={modelDraft.name}
    oninput={({ currentTarget }) => modelDraft.change({ name: currentTarget.value })}
  />
  <button onclick={chooseFile}>Open…</button>
  <button onclick={saveText}>Save…</button>
  <IconButton label="Undo" icon={Undo} onclick={() => editor.travel('undo')} />
  <IconButton label="Redo" icon={Redo} onclick={() => editor.travel('redo')} />
  <span class="fill muted clipped obstacle">{obstacle || ''}</span>
  <button class="primary" title="Ctrl+Enter" disabled={!!obstacle} onclick={fit}>
    <Play size={14} />Fit
  </button>
</header>
<div class="fill columns" style:--columns="224px minmax(0, 4fr) minmax(370px, 5fr)">
  {#if sound}
    <ModelForm model={sound.model} text={sound.text} disabled={!!problem} />
  {:else}
    <Panel title="Model" fill><Empty title="The form appears once the text can be read." /></Panel>
  {/if}
  <Panel title="Model file" fill>
    {#if sound}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
      <p
        class="padded formula scroll"
        class:muted={problem}
        role="math"
        aria-label="The Hamiltonian"
        tabindex="0"
      >
        <RichText text="H = {formulaText(sound.model.hamiltonian)}" />
      </p>
    {/if}
    <TextEditor
      bind:this={editor}
      label="Text of the model file"
      text={modelDraft.text}
      {mistake}
      onchange={(text) => modelDraft.change({ text })}
    />
    {#if problem}<Notice tone="bad">{sentence(problem)}</Notice>{/if}
  </Panel>
  <div class="stack">
    {#if sound}
      <TrialCharts {trials} unit={sound.model.unit} />
      <Sliders
        parameters={sound.model.parameters.map((parameter, j) => ({
          ...parameter,
          unit: sound.stored.parameters[j].unit,
        }))}
        disabled={!!problem}
        onmove={(name, value) => (dragged = { [name]: value })}
        onchange={change}
      />
    {/if}
  </div>
</div>

<style>
  input {
    width: 160px;
  }
  .obstacle {
    text-align: right;
  }
  .formula {
    flex: none;
    max-height: 100px;
    border-bottom: 1px solid var(--line);
  }
</style>
