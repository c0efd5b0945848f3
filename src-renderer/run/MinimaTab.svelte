<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { significant } from '../../src-shared/display.ts';
  import { curvesOfRun } from '../../src-shared/figures/magnet-plots.ts';
  import { comparedValuesPlot } from '../../src-shared/figures/term-plots.ts';
  import { symbolText } from '../../src-shared/model/formula-text.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { parametersOf } from '../../src-shared/runs/parameters.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Empty from '../controls/Empty.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import RichText from '../controls/RichText.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import FittedCurves from './FittedCurves.svelte';

  let { run }: { run: RunDetail } = $props();

  // svelte-ignore state_referenced_locally (a run that has ended never changes)
  const { id, setup, result } = run;
  const free = $derived(parametersOf(run).filter(({ fixed }) => !fixed));
  const rivals = result?.minima?.slice(1) ?? [];
  const others = [...rivals, ...(result?.otherMinima ?? [])];
  let chosen = $state(0);
  const query = new Query(() =>
    lab('models.try', {
      source: { setup, data: { kind: 'run', id } },
      values: others[chosen].values,
    }),
  );
  const trial = $derived(query.value);
  const fits = $derived([
    { ...curvesOfRun(run), name: 'the reported fit' },
    ...(trial ? [{ ...curvesOfRun(run), ...trial, name: `minimum ${chosen + 1}` }] : []),
  ]);
</script>

<div class="fill columns">
  <div class="stack">
    <Panel title="Other minima" shrinks>
      <PlainTable label="Minima">
        <thead>
          <tr>
            <th>Draw</th><th class="right">Δχ²</th>
            {#each free as { name } (name)}<th class="right">
                <RichText text={symbolText(name)} />
              </th>{/each}
            <th>Fits</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">reported</th><td class="right">0</td>
            {#each free as { name, value } (name)}<td class="right">
                {typeset(significant(value))}
              </td>{/each}
            <td></td>
          </tr>
          {#each others as { excess, values }, k (k)}
            <tr>
              <th scope="row">
                <label class="check">
                  <input type="radio" value={k} bind:group={chosen} /> minimum {k + 1}
                </label>
              </th>
              <td class="right">{typeset(significant(excess, 3))}</td>
              {#each free as { name } (name)}<td class="right">
                  {typeset(significant(values[name]))}
                </td>{/each}
              <td>{k < rivals.length ? 'as well' : 'worse'}</td>
            </tr>
          {/each}
        </tbody>
      </PlainTable>
      <p class="padded muted">
        If another minimum fits as well, the data cannot tell it from the reported one, and a paper
        should say so. Errors are found only for the reported fit.
      </p>
    </Panel>
    {#if hasFittedCurves(run)}<FittedCurves
        {fits}
        stem="run-{id}-minimum-{chosen + 1}"
        shown="residuals"
      />{/if}
  </div>
  {#if query.error || !trial}
    <Panel title="The minimum over the data" fill>
      <Empty title={query.error ?? 'Computing…'} />
    </Panel>
  {:else if hasFittedCurves(run)}
    <FittedCurves {fits} stem="run-{id}-minimum-{chosen + 1}" />
  {:else}
    <ChartPanel
      title="Measured values and minimum {chosen + 1}"
      plot={comparedValuesPlot(trial.values)}
      stem="run-{id}-minimum-{chosen + 1}"
    />
  {/if}
</div>

<style>
  p {
    flex: none;
  }
</style>
