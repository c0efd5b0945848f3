<script lang="ts">
  import type { PauliModel } from '../../src-shared/contract/experiment.ts';
  import type { OpenedFiles } from '../../src-shared/contract/host.ts';
  import type { ReadOptions } from '../../src-shared/contract/reading.ts';
  import { nameOfFiles } from '../../src-shared/data/file-names.ts';
  import { ADVICE_LEAD } from '../../src-shared/data/option-flags.ts';
  import { describeData, omittedText } from '../../src-shared/data/summary.ts';
  import { ifAny } from '../../src-shared/display.ts';
  import { describeModel } from '../../src-shared/runs/description.ts';
  import Empty from '../controls/Empty.svelte';
  import Figures from '../controls/Figures.svelte';
  import Notice from '../controls/Notice.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import { draftOf, FIRST_DRAFT, modelFields } from '../design/draft.ts';
  import { openDraft } from '../design/editor.svelte.ts';
  import { host, lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import AdviceButtons from './AdviceButtons.svelte';
  import ContentsTree from './ContentsTree.svelte';
  import ModelButtons from './ModelButtons.svelte';
  import ReadOptionsForm from './ReadOptionsForm.svelte';
  import SamplePanel from './SamplePanel.svelte';
  import SweepCharts from './SweepCharts.svelte';
  import { incoming } from './incoming.svelte.ts';
  import { withoutFlags } from './read-labels.ts';

  let { file, taken, onsave }: { file: OpenedFiles; taken: string[]; onsave: () => void } =
    $props();

  let options = $state.raw<ReadOptions>({});
  let saving = $state(false);
  let fraction = $state(0);
  let typedName = $state<string>();
  const reading = new Query(() => lab('files.preview', { ...file, options }));
  const { preview, data, model, setup } = $derived(
    reading.value ?? { preview: null, data: null, model: null, setup: null },
  );
  const firstLook = $derived(data ? preview?.firstLook : undefined);
  const isOneBasis = $derived(
    data?.kind === 'counts' && data.rows === 1 && !model && !file.others?.length,
  );
  const problem = $derived(reading.error ?? reading.value?.problem);
  const advice = $derived(reading.value?.advice ?? []);
  const hasTree = $derived(!!preview?.contents.length && (!!problem || !preview.columns));
  let wantsOptions = $state(false);
  /** Where some reading is known to work, the other controls would only distract from it. */
  const isFolded = $derived(
    advice.length > 0 && !wantsOptions && Object.keys(options).length === 0,
  );
  const busy = $derived(reading.waiting || saving);
  const names = $derived([file, ...(file.others ?? [])].map((own) => own.name));
  const title = $derived(file.incidental ? file.name.split('/')[0] : nameOfFiles(names));
  const name = $derived(typedName ?? freeName());

  $effect(() =>
    host.listen((event) => event.type === 'file-progress' && (fraction = event.fraction ?? 0)),
  );

  /** The buttons show the advice, and the tree shows what the file holds. */
  function causeOf(refusal: string): string {
    const [cause] = refusal.split(ADVICE_LEAD);
    return hasTree ? cause.replace(/the file holds .*, and (?=it is not clear)/, '') : cause;
  }

  function freeName(): string {
    let candidate = title;
    for (let k = 2; taken.includes(candidate); k++) candidate = `${title} (${k})`;
    return candidate;
  }

  async function finish(work: () => unknown): Promise<void> {
    [saving, fraction] = [true, 0];
    await attempt(async () => {
      await work();
      incoming.file = null;
    });
    saving = false;
  }

  async function keep(): Promise<void> {
    const { id } = await lab('dataSets.import', { ...file, options, saveAs: name });
    onsave();
    go('data', id);
  }

  const run = async (): Promise<void> => go('run', await lab('files.run', { ...file, options }));
  const design = (own: PauliModel): void =>
    openDraft(
      setup
        ? draftOf(setup, { kind: 'simulated', shots: data?.shots ?? undefined, seed: data?.seed })
        : { ...FIRST_DRAFT, ...modelFields(own), name: file.name },
    );
</script>

{#snippet notices()}
  {#each preview?.notices ?? [] as notice, k (k)}<Notice tone="caution">
      {withoutFlags(notice)}
    </Notice>{/each}
{/snippet}

{#snippet actions()}
  {#if isOneBasis}
    <p class="padded muted hint">
      These shots are in one basis. To learn a term that they do not measure, such as a transverse
      field, choose a model. To fit only the terms that they measure, keep them and choose terms.
    </p>
  {/if}
  <footer class="padded row wrap">
    <button onclick={() => (incoming.file = null)}>Discard</button>
    {#if firstLook}<button
        aria-pressed={wantsOptions}
        onclick={() => (wantsOptions = !wantsOptions)}
      >
        How it is read
      </button>{/if}
    <span class="fill"></span>
    <!-- Measured data reach the designer through their run. -->
    {#if model?.kind === 'pauli' && (!data || data.kind === 'simulated')}
      <button class:primary={!data} disabled={busy} onclick={() => finish(() => design(model))}>
        Open as a design
      </button>
    {/if}
    {#if data && !model && !file.others?.length}
      <ModelButtons
        {file}
        {options}
        {firstLook}
        qubits={data.qubits}
        isAdvised={!!firstLook || isOneBasis}
        disabled={busy}
      />
    {/if}
    {#if model && data}
      <button class="primary" disabled={busy} onclick={() => finish(run)}>Run it</button>
    {:else if !model && !firstLook}
      <input
        aria-label="Data set name"
        value={name}
        oninput={({ currentTarget }) => (typedName = currentTarget.value)}
      />
      <button
        class:primary={!isOneBasis}
        disabled={busy || !!problem || name.trim() === ''}
        onclick={() => finish(keep)}
      >
        Keep and choose terms
      </button>
    {/if}
  </footer>
{/snippet}

{#if firstLook && !wantsOptions}
  <div class="columns" style:--columns="minmax(0, 1fr) 320px">
    <div class="stack">
      <SweepCharts {firstLook} bind:options />
      <Panel title="{title}: {data ? describeData(data) : ''}">
        {@render notices()}
        {@render actions()}
      </Panel>
    </div>
    <div class="stack"><SamplePanel {firstLook} bind:options /></div>
  </div>
{:else}
  <div class="columns" style:--columns={isFolded ? 'minmax(0, 1fr)' : 'minmax(0, 1fr) 250px'}>
    <Panel title="Preview of {title}" fill>
      {#snippet tools()}
        {#if busy}<progress aria-label="Reading" value={fraction}></progress>{/if}
        {#if isFolded}<button onclick={() => (wantsOptions = true)}>
            Choose the options yourself…
          </button>{/if}
      {/snippet}
      <div class="padded stack summary scroll" class:tall={advice.length > 0}>
        <Figures
          figures={[
            ['Format', preview?.format || null],
            ['Holds', data ? describeData(data) : model && describeModel(model)],
            [
              'Qubit 0',
              preview?.qubitOrder
                ? `on the ${preview.qubitOrder}`
                : data || model
                  ? 'by index'
                  : null,
            ],
            ['Outcomes', preview?.outcomeEncoding],
            ['Text', preview?.textEncoding],
          ]}
        />
        {#if problem}<Notice tone="bad">
            {withoutFlags(causeOf(problem))}
          </Notice>{/if}
        <AdviceButtons {advice} onchoose={(chosen) => (options = chosen)} />
        {@render notices()}
      </div>
      {#if preview && hasTree}
        <div class="contents" class:alone={preview.sample.rows.length === 0}>
          <ContentsTree contents={preview.contents} bind:options />
        </div>
      {/if}
      {#if preview?.sample.rows.length}
        <PlainTable label="The first rows, as understood">
          <thead>
            <tr>
              {#each preview.sample.headers as header, k (k)}<th>{header || '·'}</th>{/each}
            </tr>
          </thead>
          <tbody class="mono">
            {#each preview.sample.rows as cells, i (i)}<tr>
                {#each cells as cell, k (k)}<td>{cell}</td>{/each}
              </tr>{/each}
          </tbody>
        </PlainTable>
        {#if omittedText(preview.sample)}<p class="padded muted">
            {omittedText(preview.sample)}
          </p>{/if}
      {:else if !preview?.contents.length}
        <Empty title={busy ? 'Reading…' : advice.length > 0 ? '' : 'Nothing could be read yet'} />
      {/if}
      {@render actions()}
    </Panel>
    {#if !isFolded}<ReadOptionsForm
        {preview}
        {names}
        problem={ifAny(problem, withoutFlags)}
        bind:options
      />{/if}
  </div>
{/if}

<style>
  .summary {
    flex: none;
    gap: 6px;
    max-height: 40%;
    border-bottom: 1px solid var(--line);
  }

  .summary.tall {
    max-height: 65%;
  }

  .contents {
    display: flex;
    flex: none;
    flex-direction: column;
    min-height: 0;
    max-height: 30%;
    border-bottom: 1px solid var(--line);
  }

  .contents.alone {
    flex: 1;
    max-height: none;
    border: 0;
  }

  .hint {
    flex: none;
  }

  footer {
    border-top: 1px solid var(--line);
  }

  input {
    width: 150px;
  }
</style>
