<script lang="ts">
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { parseNumber } from '../../src-shared/display.ts';
  import { READ_LABELS } from './read-labels.ts';
  import TypedOption from './TypedOption.svelte';

  let { options = $bindable() }: { options: ReadOptions } = $props();

  const NUMBERS = {
    mass: "the file's",
    molarMass: "the file's",
    holder: 'none',
  };
  const LISTS = {
    sweeps: 'all; or as in 1, 3',
    temperatures: 'as in 2, 4, 8',
    fields: 'as in 0.1, 1',
  };

  function number(text: string): number {
    const value = parseNumber(text);
    if (Number.isNaN(value)) throw new Error('This must be a number.');
    return value;
  }
  const unitsIn = (text: string): ReadOptions['units'] =>
    Object.fromEntries(text.split(',').map((pair) => pair.split('=').map((part) => part.trim())));
</script>

{#each Object.keys(NUMBERS) as (keyof typeof NUMBERS)[] as name (name)}
  <TypedOption
    label={READ_LABELS[name]}
    placeholder={NUMBERS[name]}
    text={options[name]}
    parse={number}
    onchange={(value) => (options = { ...options, [name]: value })}
  />
{/each}
{#each Object.keys(LISTS) as (keyof typeof LISTS)[] as name (name)}
  <TypedOption
    label={READ_LABELS[name]}
    placeholder={LISTS[name]}
    text={options[name]?.join(', ')}
    parse={(text) => text.split(/[\s,]+/).map(number)}
    onchange={(list) => (options = { ...options, [name]: list })}
  />
{/each}
<TypedOption
  label={READ_LABELS.units}
  placeholder="as in B=Oe"
  text={options.units &&
    Object.entries(options.units)
      .map((pair) => pair.join('='))
      .join(', ')}
  parse={unitsIn}
  onchange={(units) => (options = { ...options, units })}
/>
