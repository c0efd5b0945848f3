<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import { clamp } from '../../../src-shared/algebra/vector.ts';
  import { parseNumber } from '../../../src-shared/display.ts';
  import { symbolText } from '../../../src-shared/model/formula-text.ts';
  import type { Parameter } from '../../../src-shared/model/model-file.ts';
  import { unitText } from '../../../src-shared/model/units.ts';
  import RichText from '../../controls/RichText.svelte';
  import { toast } from '../../state/toasts.svelte.ts';

  interface Props {
    parameter: Parameter & { unit?: string };
    onmove: (value: number) => void;
    onchange: (parameter: Parameter) => void;
  }
  let { parameter, onmove, onchange }: Props = $props();

  const STEPS = 400;
  const FIELDS = { value: 'Value', min: 'Lower bound', max: 'Upper bound' };

  const { name, value, min, max, fixed, unit } = $derived(parameter);
  let dragged = $state<number>();
  let reach = { middle: NaN, half: 0 };

  /** An unbounded slider reaches past zero. It keeps its range until the value nears an end. */
  const range = $derived.by(() => {
    if (!(Math.abs(value - reach.middle) < 0.9 * reach.half))
      reach = { middle: value, half: (/^g/.test(name) ? 0.4 : 2) * Math.abs(value) || 1 };
    const [from, to] = Number.isFinite(max - min)
      ? [min, max]
      : [Math.max(reach.middle - reach.half, min), Math.min(reach.middle + reach.half, max)];
    const step = 10 ** Math.floor(Math.log10((to - from) / STEPS));
    const tidy = (number: number): number => Number(number.toPrecision(12));
    return {
      min: tidy(step * Math.ceil(from / step)),
      max: tidy(step * Math.floor(to / step)),
      step,
    };
  });

  function typed(field: keyof typeof FIELDS, input: HTMLInputElement): void {
    const isOpen = field !== 'value' && input.value.trim() === '';
    const next = {
      ...parameter,
      [field]: isOpen ? (field === 'min' ? -Infinity : Infinity) : parseNumber(input.value),
    };
    const kept = clamp(next.value, next.min, next.max);
    const fault = Number.isNaN(next[field])
      ? `“${input.value}” is not a number.`
      : next.min >= next.max
        ? 'The lower bound must be below the upper one.'
        : field === 'value' && kept !== next.value && `${name} must lie within its bounds.`;
    if (!fault) return onchange({ ...next, value: kept });
    toast(fault);
    input.value = textOf(field);
  }

  function textOf(field: keyof typeof FIELDS): string {
    return Number.isFinite(parameter[field]) ? String(parameter[field]) : '';
  }
</script>

<span class="name">
  <RichText text={symbolText(name)} /> <span class="muted">{unitText(unit)}</span>
</span>
<input
  type="range"
  aria-label={name}
  {...range}
  value={dragged ?? value}
  disabled={fixed}
  oninput={({ currentTarget }) => onmove((dragged = currentTarget.valueAsNumber))}
  onchange={({ currentTarget }) => {
    onchange({ ...parameter, value: currentTarget.valueAsNumber });
    dragged = undefined;
  }}
/>
{#each Object.keys(FIELDS) as (keyof typeof FIELDS)[] as field (field)}
  <input
    aria-label="{FIELDS[field]} of {name}"
    inputmode="decimal"
    value={field === 'value' ? (dragged ?? value) : textOf(field)}
    onchange={({ currentTarget }) => typed(field, currentTarget)}
  />
{/each}
<button
  class="quiet"
  aria-label="Lock {name}"
  aria-pressed={fixed}
  title="A locked parameter keeps its value in the fit."
  onclick={() => onchange({ ...parameter, fixed: !fixed })}
>
  {#if fixed}<Lock size={14} />{:else}<LockOpen size={14} />{/if}
</button>

<style>
  .name {
    white-space: nowrap;
  }
  .muted {
    font-size: 11px;
  }
  input {
    height: 24px;
    padding: 0 4px;
    font-size: 12px;
  }
</style>
