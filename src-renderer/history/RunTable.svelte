<script lang="ts" module>
  import type { MethodInput, MethodResult } from '../../src-shared/contract/methods.ts';

  /** The first page as it last was, shown at once on coming back while it is fetched again. */
  let lastSeen: (MethodResult<'runs.folded'> & { offset: number }) | undefined;
</script>

<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';

  import { untrack } from 'svelte';
  import type { Snippet } from 'svelte';
  import type { SvelteSet } from 'svelte/reactivity';
  import { RUN_SORT_KEYS } from '../../src-shared/contract/methods.ts';
  import type { FoldedRuns, StudyFold } from '../../src-shared/contract/run.ts';
  import { counted } from '../../src-shared/display.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import Empty from '../controls/Empty.svelte';
  import Panel from '../controls/Panel.svelte';
  import StatusBadge from '../controls/StatusBadge.svelte';
  import VerdictBadge from '../controls/VerdictBadge.svelte';
  import VirtualTable from '../controls/VirtualTable.svelte';
  import { lab } from '../host/lab.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import { layout, RUN_COLUMNS } from './columns.ts';
  import type { RunKey } from './columns.ts';
  import { asked } from './question.svelte.ts';

  interface Props {
    filter: MethodInput<'runs.list'>;
    filtered: boolean;
    selected: SvelteSet<number>;
    tools: Snippet;
  }
  let { filter, filtered, selected, tools }: Props = $props();

  /** Runs are fetched in whole pages, round the rows in sight. */
  const PAGE = 20;

  const { sort, descending } = $derived(layout.value);
  const shown = $derived(RUN_SORT_KEYS.filter((key) => layout.value.shown.includes(key)));
  const question = $derived({ ...filter, sort, descending });
  let offset = $state(0);
  let limit = $state(3 * PAGE);
  let anchor = 0;
  let table = $state<VirtualTable>();

  // A new question is answered from its first row.
  $effect.pre(() => {
    if (question) untrack(() => table?.reveal((offset = 0)));
  });

  const page = new Query(async () => {
    const [first, plain] = [offset, offset === 0 && !filtered];
    const found = {
      offset: first,
      ...(await lab('runs.folded', { ...question, offset, limit, open: asked.open })),
    };
    if (plain) lastSeen = found;
    return found;
  }, anyRun);
  page.value = lastSeen;
  const total = $derived(page.value?.total ?? 0);
  const columns = $derived([
    { key: 'selected', label: '', width: 34 },
    ...shown.flatMap((key) => [
      { ...RUN_COLUMNS[key], key, sortable: true },
      ...(key === 'name' ? [{ key: 'headline', label: 'Main result', leastWidth: 190 }] : []),
    ]),
  ]);
  type Row = FoldedRuns['rows'][number];
  const rowAt = (index: number): Row | undefined => page.value?.rows[index - page.value.offset];
  const idsOf = (row: Row): number[] => ('run' in row ? [row.run.id] : row.ids);
  const isSelected = (row: Row | undefined): boolean =>
    !!row && selected.size > 0 && idsOf(row).every((id) => selected.has(id));

  function toggle(fold: StudyFold): void {
    const { id } = fold.study;
    asked.open = asked.open.includes(id)
      ? asked.open.filter((own) => own !== id)
      : [...asked.open, id];
    // Nothing out of sight may stay selected.
    if (!isSelected(fold)) for (const run of fold.ids) selected.delete(run);
  }

  function fetchAround(first: number, end: number): void {
    offset = PAGE * Math.floor(first / PAGE);
    limit = PAGE * (1 + Math.ceil((end - first) / PAGE));
  }

  const selectRange = (from: number, count: number): Promise<void> =>
    attempt(async () => {
      const { rows } = await lab('runs.folded', {
        ...question,
        offset: from,
        limit: count,
        open: asked.open,
      });
      for (const id of rows.flatMap(idsOf)) selected.add(id);
    });

  /** Shift takes in every run since the last one clicked. */
  function select({ shiftKey }: MouseEvent, index: number, row: Row): void {
    const wasSelected = isSelected(row);
    for (const id of idsOf(row)) selected[wasSelected ? 'delete' : 'add'](id);
    if (shiftKey) void selectRange(Math.min(anchor, index), Math.abs(index - anchor) + 1);
    anchor = index;
  }
</script>

<Panel
  title={page.value
    ? counted(page.value.runs, 'run') + (selected.size > 0 ? `, ${selected.size} selected` : '')
    : 'Runs'}
  fill
  {tools}
>
  {#if page.error && !page.value}
    <Empty title={page.error} />
  {:else if page.value && total === 0}
    <Empty title={filtered ? 'No run matches' : 'No runs yet'}>
      {#if !filtered}<p>
          Every run is kept here, those from the command line too. <a href={link('start')}>
            Try an example.
          </a>
        </p>{/if}
    </Empty>
  {:else}
    <VirtualTable
      bind:this={table}
      label="Runs"
      {columns}
      count={total}
      sort={{ key: sort, descending }}
      onsort={(own) =>
        (layout.value = { shown, sort: own.key as RunKey, descending: own.descending })}
      onrange={fetchAround}
      pending={(index) => !rowAt(index)}
      selected={(index) => isSelected(rowAt(index))}
    >
      {#snippet head()}
        <input
          type="checkbox"
          aria-label="Select all runs"
          checked={selected.size > 0}
          indeterminate={selected.size > 0 && selected.size < (page.value?.runs ?? 0)}
          onchange={() => (selected.size > 0 ? selected.clear() : selectRange(0, total))}
        />
      {/snippet}
      {#snippet row(index)}
        {@const own = rowAt(index) ?? page.value?.rows[0]}
        {#if own}
          <td>
            <input
              type="checkbox"
              aria-label={'run' in own
                ? `Select run ${own.run.id}`
                : `Select study ${own.study.id}`}
              checked={isSelected(own)}
              onclick={(event) => select(event, index, own)}
            />
          </td>
        {/if}
        {#if own && 'study' in own}
          {@const { id, name, state, runs } = own.study}
          {@const Chevron = asked.open.includes(id) ? ChevronDown : ChevronRight}
          <td colspan={columns.length - 1}>
            <div class="row">
              <button
                class="quiet"
                aria-expanded={asked.open.includes(id)}
                aria-label="Runs of study {id}"
                onclick={() => toggle(own)}
              >
                <Chevron size={14} /> Study
              </button>
              <a class="clipped" href={link('studies', id)}>{name}</a>
              <span class="muted">
                {own.ids.length < runs ? `${own.ids.length} of ` : ''}{counted(runs, 'run')}, {state}
              </span>
            </div>
          </td>
        {:else if own}
          {@const { run, inStudy, headline } = own}
          {#each shown as key (key)}
            {@const { right, text } = RUN_COLUMNS[key]}
            {@const value = String((text ? text(run) : run[key]) ?? '')}
            <td
              class:right
              class:muted={key === 'id' || key === 'createdAt'}
              title={right ? undefined : value}
            >
              {#if key === 'name'}<a
                  style:margin-left={inStudy === null ? undefined : '14px'}
                  href={link('run', run.id)}
                >
                  {inStudy !== null && value.startsWith(`${inStudy}: `)
                    ? value.slice(inStudy.length + 2)
                    : value}
                </a>
              {:else if key === 'status'}<StatusBadge {run} />
              {:else if key === 'goodness'}<VerdictBadge {run} /> <span class="muted">{value}</span>
              {:else}{right ? typeset(value) : value}{/if}
            </td>
            {#if key === 'name'}<td title={headline}>{headline}</td>{/if}
          {/each}
        {/if}
      {/snippet}
    </VirtualTable>
  {/if}
</Panel>

<style>
  td a {
    text-decoration: none;
  }
</style>
