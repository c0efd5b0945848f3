<script lang="ts">
  import { TERM_SETS } from '../../src-shared/contract/experiment.ts';
  import { qubitCount } from '../../src-shared/physics/sites.ts';
  import { untrack } from 'svelte';
  import { listed } from '../../src-shared/input-error.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import ReadoutField from '../data/ReadoutField.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { link } from '../state/route.svelte.ts';
  import type { Draft } from './draft.ts';
  import { editor } from './editor.svelte.ts';
  import RehearsalDialog from './RehearsalDialog.svelte';
  import { modelOf } from './setups.ts';

  /** `sound` says that the terms have no mistakes. */
  let { sound }: { sound: boolean } = $props();

  const GOALS = [
    ['mu', 'μ of these terms'],
    ['discover', 'Which terms are there'],
    ['thermometry', 'β, for these μ'],
  ] as const;
  const { targets, readout, rows, goal, pool } = $derived(editor.draft);
  const sets = new Query(() => lab('dataSets.list', {}));
  const key = $derived(
    targets.kind === 'simulated' ? targets.kind : `${targets.kind} ${targets.id}`,
  );
  const options = $derived<[string, string][]>([
    ['simulated', 'Simulated from these μ'],
    ...(targets.kind === 'run' ? [[key, `The data of run ${targets.id}`] as [string, string]] : []),
    ...(sets.value ?? []).map(({ id, name }): [string, string] => [`data-set ${id}`, name]),
  ]);
  /** Asks again only when the terms themselves change, and not their μ. */
  const termList = $derived(
    targets.kind === 'simulated' || !sound
      ? null
      : rows.map(({ term, fixed }) => term + fixed).join(),
  );
  const coverage = new Query(() =>
    termList === null
      ? undefined
      : lab('data.chooseTerms', { data: targets, terms: untrack(() => modelOf(editor.draft)) }),
  );
  let rehearsing = $state(false);

  function choose(own: string): void {
    const [kind, id] = own.split(' ');
    editor.change({ targets: (id ? { kind, id: Number(id) } : { kind }) as Draft['targets'] });
  }
</script>

<Panel title="Expectation values">
  <div class="padded fields">
    <SelectField wide bare label="Values come from" value={key} {options} onchange={choose} />
    {#if targets.kind === 'simulated'}
      <NumberField
        label="Total shots"
        whole
        blank="exact"
        value={targets.shots}
        onchange={(shots) =>
          editor.change(
            { targets: { ...targets, shots, bases: shots ? targets.bases : undefined } },
            'shots',
          )}
      />
      <NumberField
        label="Seed of shots"
        whole
        least={0}
        most={2 ** 32 - 1}
        blank="0"
        disabled={!targets.shots}
        value={targets.seed}
        onchange={(seed) => editor.change({ targets: { ...targets, seed } }, 'shot-seed')}
      />
      <label class="check wide">
        <input
          type="checkbox"
          disabled={!targets.shots}
          checked={!!targets.bases}
          onchange={() =>
            editor.change({ targets: { ...targets, bases: targets.bases ? undefined : 'random' } })}
        />
        Each shot in a random basis
      </label>
      <button disabled={!sound} onclick={() => (rehearsing = true)}>Plan shots…</button>
      <a class="button" href={link('data')}>Import data…</a>
    {:else}
      <ReadoutField
        qubits={qubitCount(editor.draft)}
        value={readout}
        onchange={(own) => editor.change({ readout: own }, 'readout')}
      />
      {#if coverage.error}
        <p class="wide problem">{coverage.error}</p>
      {:else if coverage.value?.unmeasured.length}
        <p class="wide muted">
          The data do not measure {listed(coverage.value.unmeasured)}. Such terms can be learned
          only through their effect on what was measured.
        </p>
      {/if}
    {/if}
    <SelectField
      wide
      label="Find"
      value={goal ?? 'mu'}
      options={GOALS}
      onchange={(own) => editor.change({ goal: own === 'mu' ? undefined : own })}
    />
    {#if goal === 'discover' && targets.kind === 'simulated'}
      <SelectField
        wide
        label="Among these terms and"
        value={pool ?? '2-local'}
        options={TERM_SETS}
        onchange={(own) => editor.change({ pool: own })}
      />
    {/if}
  </div>
</Panel>
{#if rehearsing}<RehearsalDialog onclose={() => (rehearsing = false)} />{/if}
