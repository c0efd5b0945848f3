<script lang="ts">
  import type { TermResult } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { decimals, magnitude } from '../../src-shared/display.ts';
  import { nameSymbol } from '../../src-shared/notation.ts';
  import { coefficientNames } from '../../src-shared/physics/term-names.ts';
  import { coefficientText } from '../../src-shared/runs/coefficient-text.ts';
  import { skewedIntervals } from '../../src-shared/runs/parameters.ts';
  import DataTable from '../controls/DataTable.svelte';
  import Panel from '../controls/Panel.svelte';
  import { numeric, type Column } from '../controls/table.ts';
  import CoefficientChart from './CoefficientChart.svelte';

  let { run }: { run: RunDetail } = $props();

  const { terms, beta } = $derived(run);
  // svelte-ignore state_referenced_locally (a run's model never changes)
  const { model } = run.setup;
  const names = $derived(
    new Map(coefficientNames(terms).map((own, j) => [terms[j], own && nameSymbol(own)])),
  );
  const intervals = $derived(new Map(skewedIntervals(run)?.map((text, j) => [terms[j], text])));
  const columns = $derived<Column<TermResult>[]>([
    { label: 'name', width: 72, value: (term) => names.get(term) ?? null },
    { label: 'term', value: ({ term }) => term, notation: 'term' },
    {
      ...numeric(run.setup.thermometry ? 'given μ' : 'learned μ', ({ mu }) => mu),
      text: (term) => coefficientText(term).mu,
    },
    {
      ...numeric('± error', ({ error, fixed }) => (fixed ? 0 : error), decimals, 84),
      text: (term) => (term.fixed ? 'fixed' : (coefficientText(term).error ?? '0')),
    },
    {
      label: '95% interval',
      width: 132,
      right: true,
      value: (term) => intervals.get(term) ?? null,
    },
    numeric('± engine', ({ engineError }) => engineError, magnitude, 84),
    numeric(
      'λ = −βμ',
      ({ mu, unbounded }) => (model.kind === 'operators' && !unbounded ? -beta * mu : null),
      (own) => decimals(own, 8),
    ),
    numeric(
      'true μ',
      ({ trueMu }) => trueMu,
      (own) => decimals(own, 8),
    ),
    numeric(
      'Δμ',
      ({ mu, trueMu, unbounded }) => (trueMu === null || unbounded ? null : mu - trueMu),
      magnitude,
      92,
    ),
  ]);
</script>

<div class="fill columns" style:--columns="minmax(0, 6fr) minmax(0, 5fr)">
  <Panel title="Coefficients" fill><DataTable label="Coefficients" rows={terms} {columns} /></Panel>
  <CoefficientChart {run} first="lattice" />
</div>
