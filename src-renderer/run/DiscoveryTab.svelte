<script lang="ts">
  import type { Discovery } from '../../src-shared/contract/physics.ts';
  import { counted } from '../../src-shared/display.ts';
  import type { Plot, Series } from '../../src-shared/figures/plot.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import DataTable from '../controls/DataTable.svelte';
  import Panel from '../controls/Panel.svelte';
  import { numeric } from '../controls/table.ts';
  import type { Column } from '../controls/table.ts';
  import Term from '../controls/Term.svelte';

  let { id, discovery }: { id: number; discovery: Discovery } = $props();
  const { pool, threshold, path, strongestLeftOut } = $derived(discovery);

  const moves = $derived(
    path.flatMap((step, k) =>
      (['added', 'dropped'] as const).flatMap((move) =>
        step[move].map((own) => ({ ...own, move, step: k + 1 })),
      ),
    ),
  );
  const COLUMNS: Column<(typeof moves)[number]>[] = [
    { label: 'step', width: 60, right: true, value: ({ step }) => step },
    { label: 'move', width: 90, value: ({ move }) => move },
    { label: 'term', value: ({ term }) => term, notation: 'term' },
    numeric(
      'pull',
      ({ pull }) => Math.abs(pull),
      (own) => `${own.toFixed(1)}σ`,
      80,
    ),
  ];

  const plot = $derived.by((): Plot => {
    const series = (move: string, style: number): Series => {
      const own = moves.filter((one) => one.move === move && one.pull !== 0);
      return {
        label: move,
        x: own.map(({ step }) => step),
        y: own.map(({ pull }) => Math.abs(pull)),
        mark: 'dots',
        style,
      };
    };
    const last = path.length + 1;
    const left: Series[] = strongestLeftOut
      ? [
          {
            label: 'strongest left out',
            x: [last],
            y: [Math.abs(strongestLeftOut.pull)],
            mark: 'rings',
            style: 2,
          },
        ]
      : [];
    return {
      kind: 'curves',
      x: { label: 'step', whole: true },
      y: { label: 'pull (σ)', log: true },
      series: [
        ...[series('added', 0), series('dropped', 1)].filter(({ x }) => x.length > 0),
        ...left,
        {
          label: 'threshold',
          x: [0.5, last + 0.5],
          y: [threshold, threshold],
          mark: 'guide',
          style: 3,
        },
      ],
    };
  });
</script>

<p>
  Of {counted(pool, 'term')} in the pool, {path.at(-1)?.terms ?? 1} are kept. A term must pass {threshold.toFixed(
    1,
  )}σ, so that noise alone brings one in once in a hundred searches.
  {#if strongestLeftOut}
    The strongest left out is <Term term={strongestLeftOut.term} />, at {Math.abs(
      strongestLeftOut.pull,
    ).toFixed(1)}σ.
  {/if}
</p>
<div class="fill columns">
  <Panel title="The path" fill>
    <DataTable label="Path of the discovery" rows={moves} columns={COLUMNS} />
  </Panel>
  <ChartPanel title="Pulls at each step" {plot} stem="run-{id}-discovery" />
</div>
