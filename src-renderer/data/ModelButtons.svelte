<script lang="ts">
  import type { FirstLook } from '../../src-shared/contract/curves.ts';
  import type { OpenedFile } from '../../src-shared/contract/host.ts';
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { baseName } from '../../src-shared/data/file-names.ts';
  import { spinText } from '../../src-shared/model/ions.ts';
  import { withData, withBlock } from '../../src-shared/model/model-edits.ts';
  import type { TemplateName } from '../../src-shared/model/templates.ts';
  import { modelDraft, openModel, showModel } from '../design/model/model-draft.svelte.ts';
  import TemplateDialog from '../design/model/TemplateDialog.svelte';
  import { attempt } from '../state/toasts.svelte.ts';
  import { incoming } from './incoming.svelte.ts';

  /** The buttons that take a previewed file to a model file, with the options that it was read with. */
  interface Props {
    file: OpenedFile;
    options: ReadOptions;
    firstLook: FirstLook | undefined;
    qubits: number | null;
    isAdvised: boolean;
    disabled: boolean;
  }
  let { file, options, firstLook, qubits, isAdvised, disabled }: Props = $props();

  let isChoosing = $state(false);
  /** The simplest spins that would give the Curie constant. A lanthanide is taken only if no plain spins do. */
  const guess = $derived.by((): { kind: TemplateName; spin?: string; sites?: number } => {
    if (!firstLook) return { kind: 'ising-chain', sites: qubits ?? undefined };
    const ionOf = ({ description }: { description: string }): string | undefined =>
      description.split(' × ')[1];
    const best =
      firstLook.candidates.find((candidate) => !ionOf(candidate)) ?? firstLook.candidates[0];
    if (!best) return { kind: 'dimer' };
    if (ionOf(best) && best.count === 1) return { kind: 'lanthanide', spin: ionOf(best) };
    const kind = (['ion', 'dimer', 'triangle'] as const)[best.count - 1] ?? 'ring';
    return { kind, spin: ionOf(best) ?? spinText(best.spin), sites: best.count };
  });

  function start(template: string): void {
    const name = `${baseName(file.name).replace(/\.[^.]*$/, '')}.toml`;
    openModel({ name, text: withData(template, file.name, options) }, [file]);
    incoming.file = null;
  }

  function add(): void {
    modelDraft.attach([file]);
    modelDraft.change({ text: withBlock(modelDraft.text, file.name, options) });
    showModel();
    incoming.file = null;
  }
</script>

{#if modelDraft.isEdited}
  <button {disabled} onclick={() => attempt(add)}>Add to {modelDraft.fileName}</button>
{/if}
<button class:primary={isAdvised} {disabled} onclick={() => (isChoosing = true)}>
  Choose a model…
</button>
{#if isChoosing}
  <TemplateDialog
    {guess}
    onchoose={(template) => attempt(() => start(template))}
    onclose={() => (isChoosing = false)}
  />
{/if}
