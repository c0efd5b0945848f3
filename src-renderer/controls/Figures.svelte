<script lang="ts">
  import { typeset } from '../../src-shared/notation.ts';
  import Defined from '../help/Defined.svelte';

  /** Pairs of name and value; one without a value is left out. */
  let { figures }: { figures: [string, string | number | null | undefined][] } = $props();
  const isNumber = (value: string | number): boolean =>
    /^-?[\d.]+(e-?\d+)?( ± .*)?$/.test(String(value));
</script>

<dl>
  {#each figures as [name, value] (name)}
    {#if value !== null && value !== undefined}
      <div>
        <dt class="muted"><Defined label={name} /></dt>
        <dd class:number={/^-?\d/.test(String(value))}>
          {isNumber(value) ? typeset(value) : value}
        </dd>
      </div>
    {/if}
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 2px 24px;
  }

  dt {
    font-size: 11.5px;
  }

  dd {
    font-size: 14px;
    font-weight: 500;
  }

  .number {
    font-variant-numeric: tabular-nums;
  }
</style>
