<script lang="ts">
  import type { ParameterChanges } from '../../src-shared/physics/parameters.ts';
  import NumberField from '../controls/NumberField.svelte';
  import { attempt } from '../state/toasts.svelte.ts';
  import type { Row } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import { withNamedValues } from './edits.ts';
  import { readRow } from './rows.ts';

  /** More names than this are better edited in the table. */
  const MAX_NAMES = 16;

  const { draft } = $derived(editor);
  const kinds = $derived(
    [...Map.groupBy(draft.rows, ({ name }) => name?.trim() ?? '')].filter(([name]) => name !== ''),
  );
  const usesMu = $derived(
    draft.targets.kind === 'simulated' ||
      draft.goal === 'thermometry' ||
      draft.rows.some(({ fixed }) => fixed),
  );

  function shown(name: string, rows: readonly Row[]): { value?: number; disorder?: number } {
    const own =
      draft.parameters && Object.hasOwn(draft.parameters, name)
        ? draft.parameters[name]
        : undefined;
    const { mu } = readRow(rows[0]);
    if (own && (draft.drawn || own.disorder)) return own;
    return rows.every((row) => readRow(row).mu === mu) ? { value: mu } : {};
  }
  const set = (name: string, change: ParameterChanges[string]): Promise<void> =>
    attempt(() =>
      editor.change(withNamedValues(draft, { [name]: change }), `${name} ${Object.keys(change)}`),
    );
</script>

{#if usesMu && kinds.length > 0 && kinds.length <= MAX_NAMES}
  <div class="wide fields scroll named" role="group" aria-label="Named values">
    {#each kinds as [name, rows] (name)}
      {@const { value, disorder } = shown(name, rows)}
      <NumberField
        label={name}
        least={-Infinity}
        blank="varies"
        {value}
        onchange={(own) => own !== undefined && set(name, { value: own })}
      />
      {#if rows.length > 1}
        <NumberField
          label="Disorder in {name}"
          least={0}
          blank="none"
          value={disorder}
          onchange={(own = 0) => set(name, { disorder: own })}
        />
      {/if}
    {/each}
  </div>
{/if}

<style>
  .named {
    grid-template-columns: repeat(2, minmax(0, 1fr));
    max-height: 108px;
  }
</style>
