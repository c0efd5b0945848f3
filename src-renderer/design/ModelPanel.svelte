<script lang="ts">
  import { messageOf } from '../../src-shared/input-error.ts';
  import { FAMILIES, PAPER_FAMILIES } from '../../src-shared/contract/experiment.ts';
  import type { Family } from '../../src-shared/contract/experiment.ts';
  import { hasRows, LATTICE_SHAPES } from '../../src-shared/physics/lattice.ts';
  import { MAX_QUBITS } from '../../src-shared/physics/limits.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { sentence } from '../controls/wording.ts';
  import { editor } from './editor.svelte.ts';
  import { redrawn, reshaped, usualValues } from './edits.ts';
  import NamedValueFields from './NamedValueFields.svelte';
  import { FAMILY_NAMES } from './names.ts';

  const { draft } = $derived(editor);
  const families = $derived<[Family | 'custom' | 'nothing', string][]>([
    ...FAMILIES.map((family): [Family, string] => [family, FAMILY_NAMES[family]]),
    ['nothing', 'Nothing'],
    ...(draft.family || draft.rows.length === 0
      ? []
      : [['custom', 'Terms of your own'] as ['custom', string]]),
  ]);
  /** Typing 12 passes through 1, which must not drop the μ of the sites between. */
  let beforeTyping: typeof draft | undefined;
  let refusal = $state<string | null>(null);

  function reshape(change: Parameters<typeof reshaped>[1], field?: string): void {
    refusal = null;
    try {
      editor.change(reshaped(field && beforeTyping ? beforeTyping : draft, change), field);
    } catch (error) {
      refusal = sentence(messageOf(error));
    }
  }

  function startFrom(choice: (typeof families)[number][0]): void {
    if (choice === 'nothing')
      editor.change({
        family: null,
        rows: [],
        drawn: false,
        parameters: undefined,
        uniform: undefined,
      });
    else if (choice !== 'custom') {
      // Terms that come from a data set get the all-pairs lattice by default. The user did not choose it,
      // so a family starts on a chain instead.
      const isInherited = !draft.family && draft.lattice.shape === 'all-pairs';
      reshape({
        family: choice,
        qubits: Math.max(draft.qubits, 3),
        ...(isInherited && { lattice: { shape: 'chain' } }),
      });
    }
  }
</script>

<Panel title="Model">
  <div class="padded fields" style:--field="72px" onfocusin={() => (beforeTyping = draft)}>
    <SelectField
      wide
      label="Start from"
      value={draft.family ?? (draft.rows.length > 0 ? 'custom' : 'nothing')}
      options={families}
      onchange={startFrom}
    />
    <SelectField
      label="Lattice"
      value={draft.lattice.shape}
      options={LATTICE_SHAPES}
      disabled={PAPER_FAMILIES.some((own) => own === draft.family)}
      onchange={(shape) => reshape({ lattice: { shape } })}
    />
    <NumberField
      label="Qubits"
      whole
      most={MAX_QUBITS}
      value={draft.qubits}
      onchange={(qubits) => reshape({ qubits }, 'qubits')}
    />
    {#if hasRows(draft.lattice.shape)}
      <NumberField
        label="Rows"
        whole
        blank="square"
        value={draft.lattice.rows}
        onchange={(rows) => reshape({ lattice: { shape: draft.lattice.shape, rows } }, 'rows')}
      />
    {/if}
    <NumberField
      label="β"
      value={draft.beta}
      onchange={(beta) => editor.change({ beta }, 'beta')}
    />
    <NumberField
      label="Seed of μ"
      whole
      least={0}
      most={2 ** 32 - 1}
      blank="none"
      value={draft.drawn ? draft.seed : undefined}
      onchange={(seed) =>
        editor.change(seed === undefined ? { drawn: false } : redrawn(draft, seed), 'seed')}
    />
    {#if draft.family}
      {@const { family } = draft}
      <div class="wide row wrap">
        <label
          class="check"
          title="Standard normal draws over the number of qubits, which leave a large system very warm"
        >
          <input
            type="checkbox"
            checked={!draft.parameters}
            onchange={() =>
              reshape({ parameters: draft.parameters ? undefined : usualValues(family) })}
          />
          Draw μ as in the paper
        </label>
      </div>
    {/if}
    <NamedValueFields />
    {#if refusal}<p class="wide problem" role="alert">{refusal}</p>{/if}
  </div>
</Panel>
