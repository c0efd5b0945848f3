<script lang="ts">
  import { parseNumber } from '../../src-shared/display.ts';
  import Defined from '../help/Defined.svelte';
  import { toast } from '../state/toasts.svelte.ts';

  interface Props {
    label: string;
    value: number | undefined;
    onchange: (value: number | undefined) => void;
    /** What a blank field means. Without it, the field may not be blank. */
    blank?: string;
    whole?: boolean;
    /** By default any number above 0. */
    least?: number;
    most?: number;
    disabled?: boolean;
  }
  let {
    label,
    value,
    onchange,
    blank,
    whole = false,
    least,
    most = Infinity,
    disabled,
  }: Props = $props();

  /** Only while the field has the focus; on leaving, it shows the value again. */
  let typed = $state.raw<{ text: string; gave: number | undefined } | null>(null);
  let atFocus: number | undefined;
  /** An undo, or any change from outside, wins over what was typed. */
  const text = $derived(typed && typed.gave === value ? typed.text : null);
  const problem = $derived(text === null ? null : check(text));

  function check(text: string): string | null {
    if (text.trim() === '') return blank === undefined ? 'Needs a number' : null;
    const number = parseNumber(text);
    if (Number.isNaN(number)) return 'Not a number';
    if (whole && !Number.isSafeInteger(number)) return 'Whole numbers only';
    if (least === undefined ? number <= 0 : number < least)
      return least === undefined ? 'Must be above 0' : `At least ${least}`;
    return number > most ? `At most ${most}` : null;
  }

  /** Text that is no number leaves the value as it was before typing began, and not at some prefix of it. */
  function accept(own: string): void {
    const number = check(own) ? atFocus : own.trim() === '' ? undefined : parseNumber(own);
    if (number !== value) onchange(number);
    typed = { text: own, gave: value };
  }

  function leave(): void {
    if (problem) toast(`${label} stays ${value ?? blank}: “${text}” was not taken.`);
    typed = null;
  }
</script>

<label class="field">
  <span class="clipped"><Defined {label} /></span>
  <input
    value={text ?? value ?? ''}
    aria-label={label}
    placeholder={blank}
    inputmode="decimal"
    aria-invalid={problem !== null}
    {disabled}
    oninput={({ currentTarget }) => accept(currentTarget.value)}
    onfocus={() => (atFocus = value)}
    onblur={leave}
  />
  {#if problem}<span class="problem" role="alert">{problem}</span>{/if}
</label>
