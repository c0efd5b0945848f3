<script lang="ts" module>
  const parsedBefore = new WeakMap<readonly TermResult[], Term[]>();

  /** Thousands of terms are parsed once, and not at every visit to the tab. */
  function parsedTerms(terms: readonly TermResult[], sites: Sites): Term[] {
    const parsed = parsedBefore.get(terms) ?? terms.map(({ term }) => parseLocalTerm(term, sites));
    parsedBefore.set(terms, parsed);
    return parsed;
  }
</script>

<script lang="ts">
  import { coefficientNames } from '../../src-shared/physics/term-names.ts';
  import { coefficientText } from '../../src-shared/runs/coefficient-text.ts';
  import type { TermResult } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { decimals, magnitude } from '../../src-shared/display.ts';
  import { parseLocalTerm, qubitCount } from '../../src-shared/physics/sites.ts';
  import type { Sites } from '../../src-shared/physics/sites.ts';
  import type { Term } from '../../src-shared/physics/pauli.ts';
  import { measuredMu } from '../charts/term-plots.ts';
  import DataTable from '../controls/DataTable.svelte';
  import { nameSymbol } from '../controls/notation.ts';
  import Panel from '../controls/Panel.svelte';
  import { numeric } from '../controls/table.ts';
  import type { Column } from '../controls/table.ts';
  import LatticePanel from '../lattice/LatticePanel.svelte';

  let { run }: { run: RunDetail } = $props();

  const { terms, beta } = $derived(run);
  // svelte-ignore state_referenced_locally (a run's model never changes)
  const { model } = run.setup;
  const parsed = $derived(model.kind === 'pauli' ? parsedTerms(terms, model.sites) : []);
  const drawn = (value: (term: TermResult) => number | null): { parsed: Term; mu: number }[] =>
    terms.flatMap((term, j) =>
      value(term) === null ? [] : [{ parsed: parsed[j], mu: value(term) ?? 0 }],
    );

  const names = $derived(
    new Map(coefficientNames(terms).map((own, j) => [terms[j], own && nameSymbol(own)])),
  );
  const columns = $derived<Column<TermResult>[]>([
    { label: 'name', width: 72, value: (term) => names.get(term) ?? null },
    { label: 'term', value: ({ term }) => term, notation: 'term' },
    { ...numeric('learned μ', ({ mu }) => mu), text: (term) => coefficientText(term).mu },
    {
      ...numeric('± error', ({ error, fixed }) => (fixed ? 0 : error), decimals, 84),
      text: (term) => (term.fixed ? 'fixed' : (coefficientText(term).error ?? '0')),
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
      'difference',
      ({ mu, trueMu, unbounded }) => (trueMu === null || unbounded ? null : mu - trueMu),
      magnitude,
      92,
    ),
  ]);
</script>

<div
  class="fill columns"
  style:--columns={model.kind === 'pauli' ? 'minmax(0, 3fr) minmax(0, 2fr)' : '1fr'}
>
  <Panel title="Coefficients" fill><DataTable label="Coefficients" rows={terms} {columns} /></Panel>
  {#if model.kind === 'pauli'}
    {@const shape = {
      lattice: model.lattice ?? { shape: 'chain' as const },
      qubits: qubitCount(model),
      names: model.sites,
    }}
    <div class="stack">
      <LatticePanel title="Learned μ" {...shape} terms={drawn(measuredMu)} />
      {#if run.data.kind === 'simulated'}
        <LatticePanel title="True μ" {...shape} terms={drawn(({ trueMu, mu }) => trueMu ?? mu)} />
      {/if}
    </div>
  {/if}
</div>
