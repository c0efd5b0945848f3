<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { ENGINES, SOLVERS } from '../../src-shared/contract/experiment.ts';
  import { RUN_SORT_KEYS } from '../../src-shared/contract/methods.ts';
  import { STATUSES } from '../../src-shared/contract/result.ts';
  import { describeEngine } from '../../src-shared/runs/description.ts';
  import Menu from '../controls/Menu.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { chooseFile } from '../data/incoming.svelte.ts';
  import { lab } from '../host/lab.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { layout, RUN_COLUMNS } from './columns.ts';
  import type { RunKey } from './columns.ts';
  import RunTable from './RunTable.svelte';
  import SelectionActions from './SelectionActions.svelte';
  import { asked } from './question.svelte.ts';

  const { search, status, solver, engine, tag } = $derived(asked);
  const tags = new Query(() => lab('runs.tags', {}), anyRun);
  const selected = new SvelteSet<number>();
  const filter = $derived({
    search,
    statuses: status ? [status] : [],
    solvers: solver ? [solver] : [],
    engines: engine ? [engine] : [],
    tag: tag || undefined,
  });

  // Nothing out of sight may be deleted or exported along with what is shown.
  $effect(() => {
    if (filter) untrack(() => selected.clear());
  });

  function toggle(key: RunKey): void {
    const shown = RUN_SORT_KEYS.filter((own) => layout.value.shown.includes(own) !== (own === key));
    layout.value = { ...layout.value, shown };
  }
</script>

<div class="view">
  <header class="row">
    <h1>History</h1>
    <input type="search" aria-label="Search runs" placeholder="Search" bind:value={asked.search} />
    <SelectField
      bare
      label="Status"
      value={status}
      options={[['', 'Any status'], ...STATUSES]}
      onchange={(own) => (asked.status = own)}
    />
    <SelectField
      bare
      label="Solver"
      value={solver}
      options={[['', 'Any solver'], ...SOLVERS]}
      onchange={(own) => (asked.solver = own)}
    />
    <SelectField
      bare
      label="Engine"
      value={engine}
      options={[
        ['', 'Any engine'],
        ...ENGINES.slice(1).map((own) => [own, describeEngine(own)] as const),
      ]}
      onchange={(own) => (asked.engine = own)}
    />
    <SelectField
      bare
      label="Tag"
      value={tag}
      options={[
        ['', 'Any tag'],
        ...(tags.value ?? []).map((own) => [own, own.slice(0, 24)] as const),
      ]}
      onchange={(own) => (asked.tag = own)}
    />
    <span class="fill"></span>
    <button onclick={chooseFile}>Import…</button>
    <Menu label="Columns">
      {#each RUN_SORT_KEYS as key (key)}
        <label class="check">
          <input
            type="checkbox"
            disabled={key === 'name'}
            checked={layout.value.shown.includes(key)}
            onchange={() => toggle(key)}
          />
          {key === 'id' ? 'Number' : RUN_COLUMNS[key].label}
        </label>
      {/each}
    </Menu>
  </header>
  <RunTable {filter} {selected} filtered={[search, status, solver, engine, tag].some(Boolean)}>
    {#snippet tools()}<SelectionActions {selected} />{/snippet}
  </RunTable>
</div>

<style>
  input[type='search'] {
    width: 210px;
    margin-left: 8px;
  }
  header :global(select) {
    max-width: 108px;
  }
</style>
