<script lang="ts">
  import { maxAbs, sum } from '../../src-shared/algebra/vector.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { curvesOfRun, zeemanPlot } from '../../src-shared/figures/magnet-plots.ts';
  import { positions } from '../../src-shared/figures/plot.ts';
  import { unitText } from '../../src-shared/model/units.ts';
  import { LEVEL_HEADERS, levelsCaption, levelText } from '../../src-shared/runs/level-text.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Empty from '../controls/Empty.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';

  let { run }: { run: RunDetail } = $props();

  const DIAGRAM = { fields: 57, states: 40, tesla: [7, 14, 30, 60] };

  // svelte-ignore state_referenced_locally (a run that has ended never changes)
  const { id, result } = run;
  const levels = result?.levels ?? [];
  const measured = maxAbs(result?.blocks?.flatMap(({ curve }) => curve?.B ?? []) ?? []);
  let direction = $state<'x' | 'y' | 'z'>('z');
  let highest = $state(String(DIAGRAM.tesla.find((tesla) => tesla >= 0.99 * measured) ?? 60));
  const query = new Query(() =>
    lab('runs.levels', {
      id,
      direction,
      fields: positions(DIAGRAM.fields).map((k) => (Number(highest) * k) / (DIAGRAM.fields - 1)),
      levels: Math.min(sum(levels.map(({ states }) => states)), DIAGRAM.states),
    }),
  );
</script>

<div class="stack fill">
  <Panel title="Energy levels" shrinks>
    <p class="padded muted">{levelsCaption(levels, unitText(curvesOfRun(run).unit))}</p>
    <PlainTable label="Energy levels">
      <thead>
        <tr>
          {#each Object.values(LEVEL_HEADERS) as header (header)}<th>{header}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each levels.map(levelText) as row, n (n)}
          <tr>
            {#each Object.values(row) as cell, k (k)}<td>{cell}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </PlainTable>
  </Panel>
  {#if query.value && !query.error}
    <ChartPanel
      title="Zeeman diagram"
      plot={zeemanPlot(query.value)}
      stem="run-{id}-zeeman-{direction}"
      least={260}
      note={query.waiting
        ? 'Computing…'
        : 'The levels are drawn at the fitted values. The table gives their errors in zero field.'}
    >
      {#snippet controls()}
        <SelectField
          bare
          label="Direction of the field"
          value={direction}
          options={(['x', 'y', 'z'] as const).map((axis) => [axis, `along ${axis}`] as const)}
          onchange={(axis) => (direction = axis)}
        />
        <SelectField
          bare
          label="Highest field"
          value={highest}
          options={DIAGRAM.tesla.map((tesla) => [String(tesla), `to ${tesla} T`] as const)}
          onchange={(tesla) => (highest = tesla)}
        />
      {/snippet}
    </ChartPanel>
  {:else}
    <Panel title="Zeeman diagram" fill least={260}>
      <Empty title={query.error ?? 'Computing…'} />
    </Panel>
  {/if}
</div>

<style>
  p {
    flex: none;
  }
</style>
