<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { describeData } from '../../src-shared/formats/data-summary.ts';
  import type { PauliModel } from '../../src-shared/contract/experiment.ts';
  import type { TermChoice } from '../../src-shared/contract/jobs.ts';
  import { withUnmeasured } from '../../src-shared/formats/provenance.ts';
  import type { TermSet } from '../../src-shared/contract/reading.ts';
  import type { DataSet } from '../../src-shared/contract/run.ts';
  import { counted } from '../../src-shared/display.ts';
  import { qubitCount } from '../../src-shared/physics/sites.ts';
  import { listed } from '../../src-shared/input-error.ts';
  import DataTable from '../controls/DataTable.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Figures from '../controls/Figures.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import { dateTime, withoutFlags } from '../controls/notation.ts';
  import Notice from '../controls/Notice.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { FIRST_DRAFT, modelFields } from '../design/draft.ts';
  import type { Draft } from '../design/draft.ts';
  import { openDraft } from '../design/editor.svelte.ts';
  import { setupOf } from '../design/setups.ts';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import ReadoutField from './ReadoutField.svelte';

  let { set, ondelete }: { set: DataSet; ondelete: () => void } = $props();

  const SETS: [TermSet, string][] = [
    ['1-local', '1-local: fields alone'],
    ['chain', 'Chain: fields and neighbours'],
    ['ring', 'Ring: a chain, closed'],
    ['2-local', '2-local: fields and all pairs'],
    ['all', 'All strings'],
  ];

  const targets = $derived({ kind: 'data-set', id: set.id } as const);
  const isTable = $derived(set.summary.kind === 'values');
  const designs = new Query(() => lab('designs.list', {}));
  const options = $derived<[string, string][]>([
    ...(isTable ? [['rows', 'Every row of the table'] as [string, string]] : []),
    ...SETS,
    ...(designs.value ?? []).map(({ name }, k): [string, string] => [String(k), `Design: ${name}`]),
  ]);
  let picked = $state<string>();
  let beta = $state(1);
  let penalty = $state<number>();
  let readout = $state('');
  let deleting = $state(false);
  const chosen = $derived(
    picked ?? (isTable ? 'rows' : (set.summary.qubits ?? 0) > 10 ? 'chain' : '2-local'),
  );
  const terms = $derived(
    SETS.find(([key]) => key === chosen)?.[0] ??
      (designs.value?.[Number(chosen)]?.setup.model as PauliModel | undefined),
  );
  const choice = new Query(() => lab('data.chooseTerms', { data: targets, terms }));
  const ready = $derived(choice.waiting || choice.error ? undefined : choice.value);

  function draftFor({ model }: TermChoice): Draft {
    return {
      ...FIRST_DRAFT,
      ...modelFields(model),
      name: set.name,
      beta,
      targets,
      readout,
      options: { ...FIRST_DRAFT.options, penalty },
    };
  }

  async function fit(own: TermChoice): Promise<void> {
    const source = withUnmeasured(
      { name: set.name, format: set.format, notices: set.notices },
      own.unmeasured,
    );
    const [id] = await lab('runs.start', {
      setups: [{ ...setupOf(draftFor(own)), source }],
      data: targets,
    });
    go('run', id);
  }

  async function remove(): Promise<void> {
    await lab('dataSets.delete', { id: set.id });
    ondelete();
    go('data');
  }
</script>

<div class="stack">
  <Panel title={set.name}>
    {#snippet tools()}<button onclick={() => (deleting = true)}>Delete…</button>{/snippet}
    <div class="padded stack">
      <Figures
        figures={[
          ['Holds', describeData(set.summary)],
          ['Read as', set.format],
          ['Imported', `on ${dateTime(set.createdAt)}`],
        ]}
      />
      {#each set.notices as notice, k (k)}<Notice>{withoutFlags(notice)}</Notice>{/each}
    </div>
  </Panel>
  <div class="fill columns">
    <Panel title="Choose a model" fill>
      <div class="padded fields scroll" style:--field="140px">
        <SelectField
          wide
          label="Terms"
          value={chosen}
          {options}
          onchange={(own) => (picked = own)}
        />
        <NumberField
          label="β (the data fix only βμ)"
          value={beta}
          onchange={(own = 1) => (beta = own)}
        />
        <NumberField
          label="Penalty κ"
          least={0}
          blank="only if needed"
          value={penalty}
          onchange={(own) => (penalty = own)}
        />
        {#if isTable || set.summary.kind === 'counts'}
          <ReadoutField
            qubits={choice.value ? qubitCount(choice.value.model) : 1}
            value={readout}
            onchange={(own) => (readout = own)}
          />
        {/if}
        {#if ready?.unmeasured.length}
          <div class="wide">
            <Notice tone="caution">
              The data do not measure {listed(ready.unmeasured, 24)}, so the model leaves them out.
            </Notice>
          </div>
        {/if}
        <div class="wide row">
          <button
            class="primary"
            disabled={!ready}
            onclick={() => attempt(() => ready && fit(ready))}
          >
            <Play size={14} /> Fit
          </button>
          <button disabled={!ready} onclick={() => ready && openDraft(draftFor(ready))}>
            Edit in the designer
          </button>
        </div>
      </div>
    </Panel>
    <Panel
      title={ready ? `${counted(ready.model.terms.length, 'term')} in the model` : 'Terms'}
      fill
    >
      <Loaded query={choice} waiting="Finding what the data measure…">
        {#snippet children({ model })}
          <DataTable
            label="Terms of the model"
            rows={model.terms}
            columns={[
              { label: 'term', value: ({ term }) => term, notation: 'term' },
              { label: 'fixed μ', right: true, value: ({ mu }) => mu ?? null },
            ]}
          />
        {/snippet}
      </Loaded>
    </Panel>
  </div>
</div>
{#if deleting}
  <Dialog title="Delete {set.name}?" onclose={() => (deleting = false)}>
    <p>Runs on these data keep their own copy, and can still be repeated.</p>
    {#snippet actions()}<button class="primary" onclick={() => attempt(remove)}>
        Delete
      </button>{/snippet}
  </Dialog>
{/if}
