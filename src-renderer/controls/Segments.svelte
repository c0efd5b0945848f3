<script lang="ts" generics="T extends string">
  import { meaningOf } from '../help/glossary.ts';

  interface Props {
    label: string;
    options: Readonly<Record<T, string>>;
    value: T;
  }
  let { label, options, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each Object.keys(options) as T[] as key (key)}
    <button
      title={meaningOf(options[key])}
      aria-pressed={key === value}
      onclick={() => (value = key)}
    >
      {options[key]}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
  }

  button {
    padding: 0 8px;
  }

  button:not(:first-child) {
    margin-left: -1px;
    border-start-start-radius: 0;
    border-end-start-radius: 0;
  }

  button:not(:last-child) {
    border-start-end-radius: 0;
    border-end-end-radius: 0;
  }

  button[aria-pressed='true'] {
    z-index: 1;
  }
</style>
