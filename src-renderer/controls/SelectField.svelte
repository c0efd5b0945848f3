<script lang="ts" generics="T extends string">
  import Defined from '../help/Defined.svelte';

  interface Props {
    label: string;
    value: T;
    /** Values that are their own labels, or pairs of value and label. */
    options: readonly (T | readonly [T, string])[];
    onchange: (value: T) => void;
    wide?: boolean;
    /** In a toolbar: the label is for screen readers alone. */
    bare?: boolean;
    disabled?: boolean;
  }
  let { label, value, options, onchange, wide = false, bare = false, disabled }: Props = $props();

  const pairs = $derived(
    options.map((option) => (typeof option === 'string' ? [option, option] : option)),
  );
</script>

<div class="field" class:wide>
  {#if !bare}<span aria-hidden="true"><Defined {label} /></span>{/if}
  <select
    aria-label={label}
    {value}
    {disabled}
    onchange={({ currentTarget }) => onchange(currentTarget.value as T)}
  >
    {#each pairs as [key, text], k (k)}<option value={key}>{text}</option>{/each}
  </select>
</div>
