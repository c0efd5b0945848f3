<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { describeData } from '../../src-shared/data/summary.ts';
  import type { PauliModel, TermSet } from '../../src-shared/contract/experiment.ts';
  import type { TermChoice } from '../../src-shared/contract/jobs.ts';
  import { provenanceOfSet, withChosenTerms } from '../../src-shared/data/provenance.ts';
  import type { DataSet } from '../../src-shared/contract/run.ts';
  import { counted } from '../../src-shared/display.ts';
  import { hasRows, LATTICE_SHAPES } from '../../src-shared/physics/lattice.ts';
  import { qubitCount } from '../../src-shared/physics/sites.ts';
  import { listed } from '../../src-shared/input-error.ts';
  import { tiedByKind } from '../../src-shared/physics/uniform.ts';
  import DataTable from '../controls/DataTable.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Figures from '../controls/Figures.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import Notice from '../controls/Notice.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { dateTime } from '../controls/wording.ts';
  import EstimatorField from '../design/EstimatorField.svelte';
  import { FIRST_DRAFT, modelFields } from '../design/draft.ts';
  import type { Draft } from '../design/draft.ts';
  import { editor, openDraft } from '../design/editor.svelte.ts';
  import { reshaped } from '../design/edits.ts';
  import { setupOf } from '../design/setups.ts';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { go } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import ReadoutField from './ReadoutField.svelte';
  import { withoutFlags } from './read-labels.ts';

  let { set, ondelete }: { set: DataSet; ondelete: () => void } = $props();

  const SETS: [TermSet, string][] = [
    ['1-local', '1-local: fields alone'],
    ['chain', 'Chain: fields and neighbours'],
    ['ring', 'Ring: a chain, closed'],
    ['ladder', 'Ladder'],
    ['grid', 'Square lattice'],
    ['triangular', 'Triangular lattice'],
    ['honeycomb', 'Honeycomb lattice'],
    ['heavy-hex', 'Heavy-hex lattice'],
    ['2-local', '2-local: fields and all pairs'],
    ['3-local', '3-local: all triples too'],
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
  let uniform = $state(false);
  let rows = $state<number>();
  let estimator = $state<NonNullable<Draft['estimator']>>('auto');
  let deleting = $state(false);
  const chosen = $derived(
    picked ??
      (isTable
        ? 'rows'
        : (set.summary.qubits ?? 0) > (set.summary.rows === 1 ? 200 : 10)
          ? 'chain'
          : '2-local'),
  );
  const terms = $derived(
    SETS.find(([key]) => key === chosen)?.[0] ??
      (designs.value?.[Number(chosen)]?.setup.model as PauliModel | undefined),
  );
  const isPlane = $derived(hasRows(LATTICE_SHAPES.find((shape) => shape === chosen)));
  const choice = new Query(() =>
    lab('data.chooseTerms', { data: targets, terms, rows: isPlane ? rows : undefined }),
  );
  const ready = $derived.by(() => {
    const own = choice.waiting || choice.error ? undefined : choice.value;
    return own && uniform ? { ...own, model: tiedByKind(own.model) } : own;
  });

  function draftFor({ model }: TermChoice): Draft {
    return {
      ...FIRST_DRAFT,
      ...modelFields(model),
      name: set.name,
      beta,
      targets,
      readout,
      estimator,
      options: { ...FIRST_DRAFT.options, penalty },
    };
  }

  /** The Hamiltonian is the chosen design, or else a first guess, to be edited in the designer. */
  function measureBeta(): void {
    const given =
      typeof terms === 'object'
        ? modelFields(terms)
        : reshaped(FIRST_DRAFT, { qubits: set.summary.qubits ?? 2 });
    openDraft({
      ...FIRST_DRAFT,
      ...given,
      name: set.name,
      beta,
      targets,
      readout,
      goal: 'thermometry',
    });
  }

  function study(own: TermChoice): void {
    editor.change(draftFor(own));
    go('studies');
  }

  async function fit(own: TermChoice, goal?: Draft['goal']): Promise<void> {
    const source = withChosenTerms(provenanceOfSet(set), terms, own.unmeasured);
    const [id] = await lab('runs.start', {
      setups: [{ ...setupOf({ ...draftFor(own), goal }), source }],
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
        {#if isPlane}<NumberField
            label="Rows"
            whole
            blank="square"
            value={rows}
            onchange={(own) => (rows = own)}
          />{/if}
        {#if set.summary.kind === 'counts' && set.summary.rows === 1}<EstimatorField
            value={estimator}
            onchange={(own) => (estimator = own)}
          />{/if}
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
        <label class="check wide">
          <input type="checkbox" bind:checked={uniform} /> Uniform: tie all terms of a kind
        </label>
        {#if ready?.unmeasured.length}
          <div class="wide">
            <Notice tone="caution">
              The data do not measure {listed(ready.unmeasured, 24)}, so the model leaves them out.
              To learn them too, edit the model in the designer and start from a family.
            </Notice>
          </div>
        {/if}
        <div class="wide row wrap">
          <button
            class="primary"
            disabled={!ready}
            onclick={() => attempt(() => ready && fit(ready))}
          >
            <Play size={14} /> Fit
          </button>
          <button
            disabled={!ready || !set.summary.hasErrors}
            title="Keep only the significant ones of these terms; it needs data with errors"
            onclick={() => attempt(() => ready && fit(ready, 'discover'))}
          >
            Discover terms
          </button>
          <button title="For a Hamiltonian that you know" onclick={() => attempt(measureBeta)}>
            Measure β…
          </button>
          <button
            disabled={!ready}
            title="Sweep the subsystem, or several data sets"
            onclick={() => ready && study(ready)}
          >
            Make a study…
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
        {#snippet children(own)}
          <DataTable
            label="Terms of the model"
            rows={(ready ?? own).model.terms}
            columns={[
              { label: 'name', width: 72, value: ({ name }) => name ?? null },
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
