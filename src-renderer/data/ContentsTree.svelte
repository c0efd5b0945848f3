<script lang="ts">
  import { COLUMN_ROLES } from '../../src-shared/contract/reading.ts';
  import type { ColumnRole, PartListing, ReadOptions } from '../../src-shared/contract/reading.ts';
  import PlainTable from '../controls/PlainTable.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { READ_LABELS } from './read-labels.ts';

  let { contents, options = $bindable() }: { contents: PartListing[]; options: ReadOptions } =
    $props();

  const ALONE = 'alone';
  const LABELS: Partial<Record<ColumnRole, string>> = {
    bits: 'outcomes (bits)',
    basis: 'bases',
    count: 'counts',
    state: 'density matrix',
    imaginary: 'its imaginary part',
    term: 'terms',
    value: 'values',
    error: 'errors',
    mu: 'coefficients',
    shots: 'shots',
  };
  const ROLES = Object.entries(LABELS);
  const parts = $derived(
    options.part === undefined ? contents : contents.filter(({ path }) => path === options.part),
  );

  function roleOf({ path, role }: PartListing): string {
    if (options.part === path) return ALONE;
    const chosen = COLUMN_ROLES.find((own) => options.columns?.[own] === path);
    return chosen ?? (role && options.columns?.[role] === undefined ? role : '');
  }

  function assign(part: PartListing, role: string): void {
    const before = roleOf(part);
    if (role === ALONE || before === ALONE)
      options = { ...options, part: role ? part.path : undefined, columns: undefined };
    else
      options = {
        ...options,
        columns: {
          ...options.columns,
          ...(before && { [before]: null }),
          ...(role && { [role]: part.path }),
        },
      };
  }
</script>

<PlainTable label="What the file holds">
  <thead><tr><th>part</th><th>holds</th><th>role</th></tr></thead>
  <tbody>
    {#each parts as part, k (k)}
      <tr>
        <td class="mono" style:padding-left="{12 + 16 * part.depth}px" title={part.path}>
          {part.path
            .slice(contents.findLast(({ path }) => part.path.startsWith(`${path}.`))?.path.length)
            .replace(/^\./, '')}
        </td>
        <td class="muted">{part.holds}</td>
        <td>
          {#if part.assignable || !part.path.includes('*')}
            <SelectField
              bare
              label="Role of {part.path}"
              value={roleOf(part)}
              options={[
                ['', '—'],
                ...(part.assignable && !options.part ? ROLES : []),
                [ALONE, READ_LABELS.part],
              ]}
              onchange={(role) => assign(part, role)}
            />
          {/if}
        </td>
      </tr>
    {/each}
  </tbody>
</PlainTable>

<style>
  td {
    padding-block: 2px;
  }

  td:last-child {
    width: 170px;
  }
</style>
