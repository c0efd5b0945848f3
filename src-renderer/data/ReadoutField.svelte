<script lang="ts">
  import { messageOf } from '../../src-shared/input-error.ts';
  import { parseReadout } from '../../src-shared/physics/readout-text.ts';
  import { sentence } from '../controls/wording.ts';
  import Defined from '../help/Defined.svelte';

  let {
    value,
    qubits,
    onchange,
  }: { value: string; qubits: number; onchange: (text: string) => void } = $props();

  const problem = $derived.by(() => {
    try {
      return value.trim() === '' ? null : void parseReadout(value, qubits);
    } catch (error) {
      return sentence(messageOf(error));
    }
  });
</script>

<label class="field wide">
  <span><Defined label="Readout errors, P(1|0):P(0|1)" /></span>
  <input
    {value}
    placeholder="as in 0.01:0.03"
    title="One pair for every qubit, or a pair a qubit with commas between"
    aria-invalid={!!problem}
    oninput={({ currentTarget }) => onchange(currentTarget.value)}
  />
  {#if problem}<span class="problem">{problem}</span>{/if}
</label>
