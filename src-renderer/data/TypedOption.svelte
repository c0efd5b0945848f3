<script lang="ts" generics="T">
  import { messageOf } from '../../src-shared/input-error.ts';
  import Defined from '../help/Defined.svelte';

  interface Props {
    label: string;
    placeholder: string;
    text: string | number | undefined;
    /** Throws if the text cannot be read. */
    parse: (text: string) => T;
    suggestions?: readonly string[];
    onchange: (value: T | undefined) => void;
  }
  let { label, placeholder, text, parse, suggestions = [], onchange }: Props = $props();

  const list = $props.id();
  let fault = $state('');

  function change(typed: string): void {
    try {
      onchange(typed === '' ? undefined : parse(typed));
      fault = '';
    } catch (error) {
      fault = messageOf(error);
    }
  }
</script>

<label class="field wide">
  <span><Defined {label} /></span>
  <input
    {placeholder}
    list={suggestions.length > 0 ? list : undefined}
    aria-invalid={fault !== ''}
    title={fault}
    value={text ?? ''}
    onchange={({ currentTarget }) => change(currentTarget.value.trim())}
  />
</label>
{#if suggestions.length > 0}
  <datalist id={list}>
    {#each suggestions as value, k (k)}<option {value}></option>{/each}
  </datalist>
{/if}
