<script lang="ts">
  import { MEASURES } from '../../src-shared/contract/study.ts';
  import type { Axis, Measure, StudyRow } from '../../src-shared/contract/study.ts';
  import {
    cellText,
    defaultView,
    MEASURE_LABELS,
    pivot,
    pivotCsv,
    sweptAxes,
    valueText,
  } from '../../src-shared/studies/aggregate.ts';
  import { AXIS_LABELS } from '../../src-shared/studies/expand.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import { typeset } from '../controls/notation.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { saveCsv } from '../host/save.ts';
  import { pivotPlot } from './pivot-plot.ts';

  let { id, rows }: { id: number; rows: StudyRow[] } = $props();

  // svelte-ignore state_referenced_locally (a study's axes never change)
  const [axes, first] = [sweptAxes(rows), defaultView(rows)];
  let measure = $state<Measure>(axes.includes('shots') ? 'muError' : 'iterations');
  let x = $state(first.x);
  let pooled = $state<Axis[]>(axes.filter((axis) => axis !== first.x && !first.by.includes(axis)));
  const others = $derived(axes.filter((axis) => axis !== x));
  const table = $derived(
    pivot(
      rows,
      measure,
      x,
      others.filter((axis) => !pooled.includes(axis)),
    ),
  );
  const stem = $derived(`study-${id}-${measure}-by-${x}`);
</script>

<div class="row wrap">
  <SelectField
    bare
    label="Result"
    value={measure}
    options={MEASURES.map((own) => [own, MEASURE_LABELS[own]] as const)}
    onchange={(own) => (measure = own)}
  />
  against
  <SelectField
    bare
    label="Against"
    value={x}
    options={[...new Set([x, ...axes])].map((own) => [own, AXIS_LABELS[own]] as const)}
    onchange={(own) => (x = own)}
  />
  {#if others.length > 0}<span>with medians over</span>{/if}
  {#each others as axis (axis)}
    <label class="check">
      <input type="checkbox" value={axis} bind:group={pooled} />
      {AXIS_LABELS[axis]}
    </label>
  {/each}
</div>
<ChartPanel title="Medians, with quartiles" plot={pivotPlot(table, measure, x)} {stem} />
<div class="stack pivot">
  <Panel title="Pivot table: median [quartiles] by {AXIS_LABELS[x]}" fill>
    {#snippet tools()}<button
        onclick={() => saveCsv(`${stem}-pivot`, () => pivotCsv(table, measure, x))}
      >
        CSV
      </button>{/snippet}
    <PlainTable label="Pivot table">
      <thead>
        <tr>
          <th>{MEASURE_LABELS[measure]}</th>{#each table.columns as value (value)}<th class="right">
              {valueText(value)}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each table.series as { label, cells } (label)}
          <tr>
            <th scope="row">{label}</th>{#each cells as cell, k (k)}<td class="right">
                {typeset(cellText(cell))}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </PlainTable>
  </Panel>
</div>

<style>
  .pivot {
    flex: none;
    max-height: 34%;
  }

  .pivot > :global(section) {
    flex-basis: auto;
  }
</style>
