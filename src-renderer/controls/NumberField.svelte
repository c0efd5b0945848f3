<script lang="ts">
  import { parseNumber } from '../../src-shared/display.ts';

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

  /** Only while the field has the focus; on leaving, it shows the last good value again. */
  let typed = $state<string | null>(null);
  const problem = $derived(typed === null ? null : check(typed));

  function check(text: string): string | null {
    if (text.trim() === '') return blank === undefined ? 'Needs a number' : null;
    const number = parseNumber(text);
    if (Number.isNaN(number)) return 'Not a number';
    if (whole && !Number.isSafeInteger(number)) return 'Whole numbers only';
    if (least === undefined ? number <= 0 : number < least)
      return least === undefined ? 'Must be above 0' : `At least ${least}`;
    return number > most ? `At most ${most}` : null;
  }

  function accept(text: string): void {
    typed = text;
    if (!check(text)) onchange(text.trim() === '' ? undefined : parseNumber(text));
  }
</script>

<label class="field">
  <span class="clipped">{label}</span>
  <input
    value={typed ?? value ?? ''}
    placeholder={blank}
    inputmode="decimal"
    aria-invalid={problem !== null}
    {disabled}
    oninput={({ currentTarget }) => accept(currentTarget.value)}
    onblur={() => (typed = null)}
  />
  {#if problem}<span class="problem" role="alert">{problem}</span>{/if}
</label>
