<script lang="ts">
  import type { Axis, Measure, Study, StudyRow } from '../../src-shared/contract/study.ts';
  import { termText, typeset } from '../../src-shared/notation.ts';
  import { isEntropy } from '../../src-shared/runs/quantity-text.ts';
  import type { EntropyUnit } from '../../src-shared/runs/quantity-text.ts';
  import {
    cellText,
    defaultMeasure,
    defaultView,
    hasErrorBars,
    pivot,
    pivotCsv,
    seriesAxes,
    sweptAxes,
    valueText,
  } from '../../src-shared/studies/aggregate.ts';
  import { axisLabel, isSeed } from '../../src-shared/studies/axes.ts';
  import { ALL_MEASURES, measureLabel, measureOf } from '../../src-shared/studies/measures.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import Segments from '../controls/Segments.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { saveCsv } from '../host/save.ts';
  import { link } from '../state/route.svelte.ts';
  import { pivotPlot } from './pivot-plot.ts';

  interface Props {
    id: number;
    rows: StudyRow[];
    study: Study;
    coefficients: string[];
    /** The one that the rows hold. */
    coefficient?: string;
  }
  let { id, rows, study, coefficients, coefficient = $bindable() }: Props = $props();

  // svelte-ignore state_referenced_locally (a study's axes never change)
  const [axes, first] = [sweptAxes(rows), defaultView(rows)];
  let picked = $state<Measure>();
  let unit = $state<EntropyUnit>('nats');
  const measure = $derived(
    picked ??
      (axes.includes('shots') && !study.setup.thermometry
        ? 'rmsError'
        : defaultMeasure(study.setup)),
  );
  const shown = $derived({ measure, unit, coefficient });
  const measures = $derived(
    ALL_MEASURES.filter(
      (own) =>
        own === measure ||
        (own === 'mu'
          ? coefficients.length > 0
          : rows.some((row) => measureOf(row, { measure: own }))),
    ),
  );

  function choose(own: Measure): void {
    picked = own;
    if (own === 'mu') coefficient ??= coefficients[0];
  }
  let x = $state(first.x);
  let pooled = $state<Axis[]>(axes.filter(isSeed));
  const others = $derived(
    axes.filter((axis) => axis !== x && (isSeed(axis) || seriesAxes(rows, x).includes(axis))),
  );
  const table = $derived(
    pivot(
      rows,
      shown,
      x,
      others.filter((axis) => !pooled.includes(axis)),
    ),
  );
  const stem = $derived(`study-${id}-${measure}-by-${x.replace(/[^\p{L}\d]+/gu, '-')}`);
</script>

<div class="row wrap">
  <SelectField
    bare
    label="Result"
    value={measure}
    options={measures.map((own) => [own, measureLabel({ measure: own, unit })] as const)}
    onchange={choose}
  />
  {#if measure === 'mu'}
    <SelectField
      bare
      label="Coefficient"
      value={coefficient ?? ''}
      options={coefficients.map((own) => [own, termText(own)] as const)}
      onchange={(own) => (coefficient = own)}
    />
  {:else if isEntropy(measure)}
    <Segments label="Unit" options={{ nats: 'nats', bits: 'bits' }} bind:value={unit} />
  {/if}
  against
  <SelectField
    bare
    label="Against"
    value={x}
    options={[...new Set([x, ...axes])].map((own) => [own, axisLabel(own)] as const)}
    onchange={(own) => (x = own)}
  />
  {#if others.length > 0}<span>with medians over</span>{/if}
  {#each others as axis (axis)}
    <label class="check">
      <input type="checkbox" value={axis} bind:group={pooled} />
      {axisLabel(axis)}
    </label>
  {/each}
</div>
<ChartPanel
  title={hasErrorBars(table) ? 'Values, with one standard error' : 'Medians, with quartiles'}
  plot={pivotPlot(table, shown, x)}
  {stem}
  logs={['x', 'y']}
/>
<div class="stack pivot">
  <Panel
    title="Pivot table: {hasErrorBars(table)
      ? 'value ± error'
      : 'median [quartiles]'} by {axisLabel(x)}"
    fill
  >
    {#snippet tools()}<button
        onclick={() => saveCsv(`${stem}-pivot`, () => pivotCsv(table, measure, x))}
      >
        CSV
      </button>{/snippet}
    <PlainTable label="Pivot table">
      <thead>
        <tr>
          <th>{measureLabel(shown)}</th>{#each table.columns as value (value)}<th class="right">
              {valueText(value)}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each table.series as { label, cells } (label)}
          <tr>
            <th scope="row">{label}</th>{#each cells as cell, k (k)}<td class="right">
                {#if cell.run}<a
                    class:marked={cell.rejected + cell.regularized + cell.unsuccessful > 0}
                    href={link('run', cell.run)}
                    title="Open run {cell.run}"
                  >
                    {typeset(cellText(cell))}
                  </a>{:else}{typeset(cellText(cell))}{/if}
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
  a {
    color: inherit;
    text-decoration-color: var(--edge);
  }

  .marked {
    color: var(--caution);
  }
</style>
