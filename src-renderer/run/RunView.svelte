<script lang="ts">
  import { PAPER_SOLVERS } from '../../src-shared/contract/experiment.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { hasFittedCurves } from '../../src-shared/runs/blocks.ts';
  import { isParametric } from '../../src-shared/runs/parameters.ts';
  import { isActive } from '../../src-shared/runs/status.ts';
  import { verdictOf } from '../../src-shared/runs/verdict.ts';
  import ConvergencePanel from '../charts/ConvergencePanel.svelte';
  import Empty from '../controls/Empty.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { lab } from '../host/lab.ts';
  import { histories } from '../state/histories.ts';
  import { Query, theseRuns } from '../state/query.svelte.ts';
  import { route } from '../state/route.svelte.ts';
  import AnalysisTab from './AnalysisTab.svelte';
  import CoefficientsTab from './CoefficientsTab.svelte';
  import DetailsTab from './DetailsTab.svelte';
  import DiscoveryTab from './DiscoveryTab.svelte';
  import FitTab from './FitTab.svelte';
  import LevelsTab from './LevelsTab.svelte';
  import MinimaTab from './MinimaTab.svelte';
  import ModelCheckTab from './ModelCheckTab.svelte';
  import OverviewTab from './OverviewTab.svelte';
  import QuantitiesTab from './QuantitiesTab.svelte';
  import RunHeader from './RunHeader.svelte';
  import SolverFigures from './SolverFigures.svelte';
  import StateTab from './StateTab.svelte';

  const TABS = [
    'Overview',
    'Coefficients',
    'Fit',
    'Model check',
    'Discovery',
    'Minima',
    'Levels',
    'Quantities',
    'State',
    'Convergence',
    'Analysis',
    'Details',
  ] as const;

  const id = route.id ?? 0;
  let ended: RunDetail | undefined;
  const query = new Query(
    async () => {
      const fresh = await lab('runs.get', { id });
      // An ended run's terms never change; keeping them spares every chart a redraw.
      const kept =
        ended?.endedAt === fresh.endedAt ? { terms: ended.terms, result: ended.result } : {};
      ended = isActive(fresh.status) ? undefined : { ...fresh, ...kept };
      return ended ?? fresh;
    },
    theseRuns(() => [id]),
  );
  const curves = histories(() => [id]);
  const run = $derived(query.value);
  const terms = $derived(run?.terms ?? []);
  const history = $derived(curves.value?.[id]);
  const label = $derived(run?.solver ?? '');
  let chosen = $state<(typeof TABS)[number]>();
  /** One of the paper's solvers on exact values is there to be watched. */
  const isAboutSolver = $derived(
    run?.data.kind === 'simulated' &&
      !run.data.shots &&
      PAPER_SOLVERS.some((own) => own === run.solver),
  );
  const tab = $derived(chosen ?? (isAboutSolver ? 'Convergence' : 'Overview'));

  /** A model file's parameters are all on the overview, and the paper's analysis is of maximum entropy alone. */
  function applies(name: (typeof TABS)[number], shown: RunDetail): boolean {
    if (name === 'Discovery') return !!shown.setup.discover;
    if (name === 'Levels') return !!shown.result?.levels?.length;
    if (name === 'Minima')
      return !!(shown.result?.minima?.length || shown.result?.otherMinima?.length);
    if (name === 'Coefficients') return shown.setup.model.kind !== 'file';
    if (name === 'Model check') return !hasFittedCurves(shown) || !!shown.result?.outside.length;
    return name !== 'Analysis' || !isParametric(shown);
  }
</script>

{#snippet convergence()}
  <ConvergencePanel
    traces={[{ label, history }]}
    stem="run-{id}"
    first={run?.loss === null ? 'residual' : 'loss'}
  />
{/snippet}

<div class="view">
  {#if run && !query.error?.startsWith('There is no')}
    <RunHeader {run} />
    <Tabs
      label="Parts of the run"
      tabs={TABS.filter((name) => applies(name, run))}
      bind:value={() => tab, (own) => (chosen = own)}
      marked={verdictOf(run.goodness) === 'rejected' ||
      run.result?.outside.some(({ flagged }) => flagged)
        ? 'Model check'
        : null}
    >
      {#if tab === 'Details'}
        <DetailsTab {run} />
      {:else if terms.length === 0}
        <Empty
          title={isActive(run.status)
            ? run.setup.discover
              ? 'Searching for the terms…'
              : 'Waiting for the first iteration…'
            : 'This run ended before its first iteration'}
        />
      {:else if tab === 'Overview'}
        <OverviewTab {run} {convergence} />
      {:else if tab === 'Convergence'}
        <SolverFigures {run} />
        {@render convergence()}
      {:else if tab === 'Fit'}
        <FitTab {run} />
      {:else if run.status === 'infeasible'}
        <Empty title="No state gives these data, so there is no Hamiltonian to show" />
      {:else if tab === 'Coefficients'}
        <CoefficientsTab {run} />
      {:else if isActive(run.status)}
        <Empty title="This comes when the run has ended" />
      {:else if tab === 'Model check'}
        <ModelCheckTab {run} />
      {:else if tab === 'Discovery'}
        {#if run.result?.discovery}<DiscoveryTab
            {id}
            discovery={run.result.discovery}
          />{:else}<Empty title="This run ended before its search did" />{/if}
      {:else if tab === 'Levels'}
        <LevelsTab {run} />
      {:else if tab === 'Minima'}
        <MinimaTab {run} />
      {:else if tab === 'Quantities'}
        <QuantitiesTab {run} />
      {:else if tab === 'State'}
        <StateTab {run} />
      {:else}
        <AnalysisTab {run} {history} />
      {/if}
    </Tabs>
  {:else if query.error}
    <h1 class="unseen">Run {id}</h1>
    <Empty title={query.error} />
  {/if}
</div>
