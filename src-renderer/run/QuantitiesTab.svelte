<script lang="ts">
  import type { TargetState } from '../../src-shared/contract/data.ts';
  import type { QuantitiesRequest, Quantity } from '../../src-shared/contract/physics.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { ifAny } from '../../src-shared/display.ts';
  import { positions, type Plot } from '../../src-shared/figures/plot.ts';
  import { withBars } from '../../src-shared/figures/term-plots.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { formatSites, parseSites } from '../../src-shared/physics/sites.ts';
  import {
    entanglementEnergy,
    quantityNotes,
    quantityRows,
    quantityText,
  } from '../../src-shared/runs/quantity-text.ts';
  import type { EntropyUnit } from '../../src-shared/runs/quantity-text.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import Segments from '../controls/Segments.svelte';
  import Defined from '../help/Defined.svelte';
  import { host, lab, unwrap } from '../host/lab.ts';
  import { saveCsv } from '../host/save.ts';
  import { Query } from '../state/query.svelte.ts';
  import { attempt, toast } from '../state/toasts.svelte.ts';
  import { quantitiesCsv } from './quantities-csv.ts';

  let { run }: { run: RunDetail } = $props();
  const { id, qubits } = $derived(run);

  const typed = $state({ sites: '', partner: '', fidelity: '' });
  let file = $state.raw<{ name: string; state: TargetState } | null>(null);
  let request = $state.raw<QuantitiesRequest>({});
  let unit = $state<EntropyUnit>('nats');
  let stage = $state('');

  const query = new Query(() => {
    stage = '';
    return lab('runs.quantities', { id, ...request });
  });
  $effect(() =>
    host.listen(
      (event) => event.type === 'analysis-progress' && event.id === id && (stage = event.stage),
    ),
  );

  const sitesIn = (text: string): number[] | undefined =>
    text.trim() === '' ? undefined : parseSites(text);
  const ask = (thorough?: true): Promise<void> =>
    attempt(() => {
      const fidelity =
        file && typed.fidelity === file.name ? file.state : typed.fidelity.trim() || undefined;
      request = {
        sites: sitesIn(typed.sites),
        partner: sitesIn(typed.partner),
        fidelity,
        thorough,
      };
    });

  async function openTarget(): Promise<void> {
    const opened = unwrap(await host.openFile());
    if (!opened) return;
    const { state, notices } = await lab('files.targetState', opened);
    for (const notice of notices) toast(notice.replace(/:? ?for that, use --.*/, '.'));
    file = { name: (typed.fidelity = opened.name), state };
    await ask();
  }

  function spectrumPlot(levels: readonly Quantity[]): Plot {
    const energies = levels.map(entanglementEnergy);
    const bars = withBars(
      energies.map((own) => own?.value ?? null),
      energies.map((own) => own?.error ?? null),
    );
    return {
      kind: 'curves',
      x: { label: 'level', whole: true },
      y: { label: '−ln p' },
      series: [
        {
          label: 'levels that the data resolve',
          x: positions(levels.length),
          ...bars,
          mark: 'dots',
          style: 0,
        },
      ],
    };
  }
  const text = (own: Quantity | null): string =>
    typeset(ifAny(own, (quantity) => quantityText(quantity, 7)));
</script>

{#if qubits}
  <form class="row bottom" onsubmit={(event) => (event.preventDefault(), ask())}>
    <label class="field">
      <span>Qubits</span><input
        placeholder="all, or as in 0-2,5"
        spellcheck="false"
        bind:value={typed.sites}
      />
    </label>
    <label class="field">
      <span>Mutual information with</span><input
        placeholder="the rest"
        spellcheck="false"
        bind:value={typed.partner}
      />
    </label>
    <label class="field">
      <span>Fidelity to</span><input
        placeholder="bell, psi-, ghz, w, 01+-"
        spellcheck="false"
        bind:value={typed.fidelity}
      />
    </label>
    <button class="primary">Compute</button>
    <button type="button" onclick={() => attempt(openTarget)}>Fidelity to a file…</button>
  </form>
{/if}
<Loaded {query} waiting="{stage || 'Computing'}…">
  {#snippet children(found)}
    <div class="fill columns" style:--columns="minmax(0, 5fr) minmax(0, 4fr)">
      <Panel
        title={found.sites ? `Of the qubits ${formatSites(found.sites)}` : 'Of the state'}
        fill
      >
        {#snippet tools()}
          <Segments label="Unit" options={{ nats: 'nats', bits: 'bits' }} bind:value={unit} />
          <button onclick={() => saveCsv(`run-${id}-quantities`, () => quantitiesCsv(found, unit))}>
            CSV
          </button>
        {/snippet}
        <PlainTable label="Quantities">
          <thead>
            <tr>
              <th>Quantity</th><th class="right">From the fit</th>{#if found.direct}<th
                  class="right"
                >
                  With no model
                </th>{/if}
            </tr>
          </thead>
          <tbody>
            {#each quantityRows(found, unit) as row (row.name)}
              <tr>
                <th scope="row">
                  <Defined label={row.label} />{#if row.unit}&nbsp;<span class="muted">
                      ({row.unit})
                    </span>{/if}
                </th>
                <td class="right">{text(row.fit)}</td>
                {#if found.direct}<td class="right">{text(row.direct)}</td>{/if}
              </tr>
            {/each}
          </tbody>
        </PlainTable>
        <div class="padded muted notes">
          {#each quantityNotes(found, '') as note (note)}<p>{note}</p>{/each}
          {#if found.omitted.some(({ costly }) => costly)}<button onclick={() => ask(true)}>
              Compute those too
            </button>{/if}
        </div>
      </Panel>
      {#if found.spectrum}
        <ChartPanel
          title="Entanglement spectrum"
          plot={spectrumPlot(found.spectrum)}
          stem="run-{id}-entanglement-spectrum"
        />
      {/if}
    </div>
  {/snippet}
</Loaded>

<style>
  input {
    width: 170px;
  }

  .notes {
    flex: none;
    font-size: 12.5px;
  }
  tbody th {
    white-space: normal;
  }
</style>
