<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { duration, ifAny } from '../../src-shared/display.ts';
  import { formatSites } from '../../src-shared/physics/sites.ts';
  import { describeEngine } from '../../src-shared/runs/description.ts';
  import { fittedBy } from '../../src-shared/runs/fitted-setup.ts';
  import { conventionOf } from '../../src-shared/runs/parameters.ts';
  import { betaText } from '../../src-shared/runs/quantity-text.ts';
  import { isActive, isSuccess } from '../../src-shared/runs/status.ts';
  import { TimeLeft } from '../../src-shared/runs/time-left.ts';
  import {
    isMessageRoutine,
    rejectionText,
    verdictOf,
    verdictSentence,
  } from '../../src-shared/runs/verdict.ts';
  import ExportMenu from '../controls/ExportMenu.svelte';
  import Figures from '../controls/Figures.svelte';
  import Notice from '../controls/Notice.svelte';
  import StatusBadge from '../controls/StatusBadge.svelte';
  import VerdictBadge from '../controls/VerdictBadge.svelte';
  import { statusTone, verdictTone } from '../controls/tone.ts';
  import { warningsOf } from '../controls/warnings.ts';
  import { sentence } from '../controls/wording.ts';
  import { draftOf } from '../design/draft.ts';
  import { openDraft } from '../design/editor.svelte.ts';
  import { openModelOfRun } from '../design/model/model-draft.svelte.ts';
  import { lab } from '../host/lab.ts';
  import { compare, comparison } from '../state/comparison.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import NextStep from './NextStep.svelte';

  let { run }: { run: RunDetail } = $props();

  const MISSES = ['missing-terms', 'missed-values', 'not-thermal'];

  const { id, status, result, setup } = $derived(run);
  const meaningful = $derived(status === 'infeasible' ? null : result);
  const files = $derived([...new Set(run.data.blocks?.map(({ file }) => file))]);
  const rejection = $derived(rejectionText(run));
  /** The rejection already names the value that is missed most. */
  const warnings = $derived(
    warningsOf(
      result && rejection && result.warningCodes
        ? {
            ...result,
            warningCodes: result.warningCodes.filter(({ code }) => !MISSES.includes(code)),
          }
        : result,
    ),
  );
  // svelte-ignore state_referenced_locally (a run's settings never change)
  const pace = new TimeLeft(run.setup.solver.tolerance);
  const timeLeft = $derived(
    pace.after({
      seconds: run.totalSeconds ?? 0,
      stage: run.message,
      fraction: run.fraction,
      residual: run.settled ? null : run.residual,
    }),
  );
  const verdict = $derived(verdictSentence(run));
  const tone = $derived.by(() => {
    if (verdictOf(run.goodness) === 'rejected') return verdictTone(run.goodness);
    return status === 'converged' && warnings.length ? 'caution' : statusTone(run);
  });

  const restart = (method: 'runs.continue' | 'runs.repeat'): Promise<void> =>
    attempt(async () => go('run', await lab(method, { id })));

  /** Simulated runs bring their true μ, and measured ones what they learned. */
  function design(): void {
    const { kind, shots, seed, bases } = run.data;
    // The run's name would soon be wrong for a design that is changed.
    if (kind === 'simulated')
      return openDraft(
        draftOf({ ...setup, name: '' }, { kind, shots: shots ?? undefined, seed, bases }),
      );
    if (setup.thermometry || !meaningful) return openDraft(draftOf(setup, { kind: 'run', id }));
    const draft = draftOf(fittedBy(run).setup, { kind: 'run', id });
    const rows = draft.rows.map((row, k) =>
      run.terms[k].unbounded ? row : { ...row, mu: String(run.terms[k].mu) },
    );
    openDraft({ ...draft, rows });
  }
</script>

<header class="row">
  <h1 class="clipped">{run.name}</h1>
  <span class="muted">#{id}</span>
  <StatusBadge {run} />
  <VerdictBadge {run} prefix="model " />
  <span class="fill"></span>
  {#if isActive(status)}
    <button onclick={() => attempt(() => lab('runs.cancel', { ids: [id] }))}>Cancel</button>
  {:else}
    {#if !isSuccess(status) && status !== 'infeasible' && status !== 'diverged' && run.terms.length > 0}
      <button
        class="primary"
        title="A new run from the last saved coefficients"
        onclick={() => restart('runs.continue')}
      >
        Continue
      </button>
    {/if}
    <button onclick={() => restart('runs.repeat')}>Run again</button>
  {/if}
  {#if setup.model.kind === 'pauli'}<button onclick={() => attempt(design)}>
      Open as design
    </button>{:else if setup.model.kind === 'file' && run.data.kind !== 'simulated' && !rejection}<button
      onclick={() => attempt(() => openModelOfRun(run))}
    >
      Edit the model
    </button>{/if}
  <button onclick={() => compare([...comparison.value.ids, id])}>Add to Compare</button>
  <ExportMenu ids={[id]} {run} />
</header>
<Notice {tone}>
  <div class="row">
    <span class="fill">
      {#if isActive(status)}
        {run.message || 'Waiting in the queue'}…
        <span class="muted">{timeLeft ? sentence(timeLeft) : ''}</span>
      {:else}
        {#if verdict && (run.data.hasErrors || isMessageRoutine(run))}<strong>
            {verdict}
          </strong>{/if}
        {rejection}
        {isMessageRoutine(run) ? '' : sentence(run.message)}
      {/if}
    </span>
    {#if rejection}<NextStep {run} />{/if}
    {#if run.fraction !== null}<progress aria-label="This stage" value={run.fraction}
      ></progress>{/if}
  </div>
  {#if warnings.length}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
    <ul class="scroll" tabindex="0" aria-label="Notes">
      {#each warnings as warning, k (k)}<li>{warning}</li>{/each}
    </ul>
  {/if}
</Notice>
<Figures
  figures={[
    [
      setup.model.kind === 'file' ? 'Model' : conventionOf(setup.model),
      setup.model.kind === 'file'
        ? run.model
        : (ifAny(result?.thermometry, betaText) ?? `β = ${run.beta}`),
    ],
    [
      'Data',
      run.data.kind === 'simulated' ? run.source : (files.join(', ') || run.source).slice(0, 56),
    ],
    [
      'Qubits',
      setup.model.kind === 'pauli' && setup.model.sites
        ? `${run.qubits} (sites ${formatSites(setup.model.sites)})`
        : setup.model.kind === 'file'
          ? null
          : run.qubits,
    ],
    [setup.model.kind === 'file' ? 'Parameters' : 'Terms', run.termCount.toLocaleString('en')],
    ['Estimator', result?.estimator === 'maximum-entropy' ? null : result?.estimator],
    ['Engine', ifAny(run.engine, describeEngine)],
    ['χ² of the fit', result?.regularization?.chiSquared?.toFixed(1)],
    ['Time', ifAny(run.totalSeconds, duration)],
  ]}
/>

<style>
  ul {
    max-height: 78px;
    margin-top: 2px;
    padding-left: 18px;
    font-size: 12.5px;
  }
</style>
