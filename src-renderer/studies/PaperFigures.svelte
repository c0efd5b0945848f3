<script lang="ts">
  import type { StudyPoint, StudyRow } from '../../src-shared/contract/study.ts';
  import { PAPER_FAMILIES } from '../../src-shared/contract/experiment.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import { convergencePlot } from '../charts/convergence.ts';
  import SelectField from '../controls/SelectField.svelte';
  import { histories } from '../state/histories.ts';

  let { rows }: { rows: StudyRow[] } = $props();

  const FIGURES: [title: string, stem: string, holds: (point: StudyPoint) => boolean][] = [
    ['QIS against GD', 'plain', ({ bb }) => bb === undefined],
    ['With BB', 'bb', ({ bb }) => bb === true],
    ['Without BB', 'no-bb', ({ bb }) => bb === false],
  ];

  const sizes = $derived([...new Set(rows.map(({ point }) => String(point.qubits)))]);
  let family = $state<(typeof PAPER_FAMILIES)[number]>('local1d');
  let picked = $state<string>();
  const qubits = $derived(picked ?? sizes[0]);
  const shown = $derived(
    rows.filter(({ point }) => point.family === family && String(point.qubits) === qubits),
  );
  /** As text, so that fresh rows with the same runs do not fetch their histories afresh. */
  const idList = $derived(shown.map(({ id }) => id).join());
  const curves = histories(() => idList.split(',').map(Number));
</script>

<div class="row">
  <SelectField
    bare
    label="Family"
    value={family}
    options={PAPER_FAMILIES}
    onchange={(own) => (family = own)}
  />
  <SelectField
    bare
    label="Qubits"
    value={qubits}
    options={sizes.map((own) => [own, `${own} qubits`] as const)}
    onchange={(own) => (picked = own)}
  />
  <span class="muted">Completion, which adds F₀ = I − ΣFⱼ, is run at {sizes[0]} qubits.</span>
</div>
<div class="fill columns" style:--columns="repeat(3, minmax(0, 1fr))">
  {#each FIGURES as [title, stem, holds] (stem)}
    {@const traces = shown
      .filter(({ point }) => holds(point))
      .map(({ id, point }) => ({
        label: `${point.solver?.toUpperCase()}${point.complete ? ', completed' : ''}`,
        history: curves.value?.[id],
      }))}
    <ChartPanel
      {title}
      plot={convergencePlot(traces, 'loss', 'iteration')}
      stem="{family}-{qubits}-{stem}"
    />
  {/each}
</div>
