<script lang="ts">
  import { messageOf } from '../../../src-shared/input-error.ts';
  import { formulaText } from '../../../src-shared/model/formula-text.ts';
  import { IONS } from '../../../src-shared/model/ions.ts';
  import { parseModelFile } from '../../../src-shared/model/model-file.ts';
  import { POINT_GROUPS } from '../../../src-shared/model/point-groups.ts';
  import {
    defaultsOf,
    type TemplateName,
    templateText,
  } from '../../../src-shared/model/templates.ts';
  import Dialog from '../../controls/Dialog.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import RichText from '../../controls/RichText.svelte';
  import SelectField from '../../controls/SelectField.svelte';
  import { sentence } from '../../controls/wording.ts';
  import { SITE_CHOICES } from './site-choices.ts';

  interface Props {
    /** What the data suggest. */
    guess?: { kind: TemplateName; spin?: string; sites?: number };
    onchoose: (text: string) => void;
    onclose: () => void;
  }
  let { guess, onchoose, onclose }: Props = $props();

  const KINDS: Record<TemplateName, string> = {
    ion: 'A single ion',
    dimer: 'A dimer',
    triangle: 'A triangle',
    ring: 'A ring',
    'alternating-chain': 'An alternating chain',
    lanthanide: 'A lanthanide in its crystal field',
    'ising-chain': 'Qubits: an Ising chain in a field',
  };
  const LANTHANIDES = IONS.filter(({ isLanthanide }) => isLanthanide).map(({ name }) => name);

  // svelte-ignore state_referenced_locally (the guess only gives the first choice)
  let chosen = $state(guess ?? { kind: 'dimer' as TemplateName });
  let pointGroup = $state('D4d');
  const { kind } = $derived(chosen);
  const usual = $derived(defaultsOf(kind));
  const spin = $derived(chosen.spin ?? usual.spin);
  const sites = $derived(usual.least ? (chosen.sites ?? usual.sites) : usual.sites);
  const made = $derived.by(() => {
    try {
      const text = templateText(kind, {
        sites,
        spins: kind === 'ising-chain' ? undefined : [spin],
        pointGroup: kind === 'lanthanide' ? pointGroup : undefined,
      });
      return { text, formula: formulaText(parseModelFile(text).hamiltonian) };
    } catch (error) {
      return { problem: sentence(messageOf(error)) };
    }
  });

  /** A spin that was chosen for a cluster is kept for another cluster. */
  function choose(next: TemplateName): void {
    const keepsSpin = next !== 'lanthanide' && kind !== 'lanthanide';
    chosen = { kind: next, spin: keepsSpin ? chosen.spin : undefined };
  }
</script>

<Dialog title="Start from a template" {onclose}>
  <div class="fields" style:--field="130px">
    <SelectField
      wide
      label="Template"
      value={kind}
      options={Object.entries(KINDS) as [TemplateName, string][]}
      onchange={choose}
    />
    {#if kind !== 'ising-chain'}
      <SelectField
        label="Spin or ion"
        value={spin}
        options={kind === 'lanthanide' ? LANTHANIDES : SITE_CHOICES}
        onchange={(next) => (chosen.spin = next)}
      />
    {/if}
    {#if usual.least}
      <NumberField
        label="Sites"
        whole
        least={usual.least}
        most={1000}
        value={sites}
        onchange={(next) => (chosen.sites = next)}
      />
    {/if}
    {#if kind === 'lanthanide'}
      <SelectField
        label="Point group"
        value={pointGroup}
        options={POINT_GROUPS}
        onchange={(next) => (pointGroup = next)}
      />
    {/if}
  </div>
  {#if made.problem}<p class="problem" role="alert">{made.problem}</p>
  {:else}<p class="formula"><RichText text="H = {made.formula}" /></p>{/if}
  {#snippet actions()}
    <button class="primary" disabled={!made.text} onclick={() => made.text && onchoose(made.text)}>
      Use this template
    </button>
  {/snippet}
</Dialog>
