<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import type { Curves } from '../../src-shared/figures/plot.ts';
  import { symbolText } from '../../src-shared/model/formula-text.ts';
  import { unitText } from '../../src-shared/model/units.ts';
  import { parametersOf } from '../../src-shared/runs/parameters.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';

  let { run }: { run: RunDetail } = $props();

  const { id } = $derived(run);
  const free = $derived(parametersOf(run).filter(({ fixed }) => !fixed));
  let chosen = $state<string>();
  const { name, unit, massError } = $derived(
    free.find((parameter) => parameter.name === chosen) ?? free[0],
  );
  const query = new Query(() => lab('runs.profile', { id, parameter: name }));
  const plot = $derived.by((): Curves => {
    const {
      values = [],
      rises = [],
      threshold = 0,
    } = (!query.waiting && !query.error && query.value) || {};
    const ends = values.length > 0 ? [values[0], values[values.length - 1]] : [];
    return {
      kind: 'curves',
      x: { label: symbolText(name) + (unit ? ` (${unitText(unit)})` : '') },
      y: { label: 'Δχ²' },
      series: [
        { label: 'profile', x: values, y: rises, mark: 'line', style: 0 },
        { label: '95%', x: ends, y: ends.map(() => threshold), mark: 'guide', style: 0 },
      ],
    };
  });
  const isWidened = $derived(!!massError || !!run.result?.serialCorrelation?.intervals);
</script>

<ChartPanel
  title="Profile"
  {plot}
  stem="run-{id}-profile-{free.findIndex((parameter) => parameter.name === name) + 1}"
  note={query.error ??
    (query.waiting
      ? 'Computing…'
      : `At each value of ${name}, the other parameters are fitted again.${isWidened ? ' The quoted interval is wider, because it allows for the mass or for correlated residuals too.' : ''}`)}
>
  {#snippet controls()}
    <SelectField
      bare
      label="Parameter"
      value={name}
      options={free.map((parameter) => parameter.name)}
      onchange={(next) => (chosen = next)}
    />
  {/snippet}
</ChartPanel>
