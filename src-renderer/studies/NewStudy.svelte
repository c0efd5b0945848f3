<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import X from '@lucide/svelte/icons/x';
  import { parameterNames } from '../../src-shared/physics/parameters.ts';
  import { describeModel } from '../../src-shared/runs/description.ts';
  import { AXES, NAMED_AXIS } from '../../src-shared/contract/study.ts';
  import type { Axis, SettingAxis, Study, Sweep } from '../../src-shared/contract/study.ts';
  import { counted } from '../../src-shared/display.ts';
  import { messageOf } from '../../src-shared/input-error.ts';
  import {
    axesOf,
    axisLabel,
    isNamedAxis,
    isSeries,
    paired,
  } from '../../src-shared/studies/axes.ts';
  import { runAt, studyPoints } from '../../src-shared/studies/expand.ts';
  import { parseAxisValues } from '../../src-shared/studies/parse-values.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { sentence } from '../controls/wording.ts';
  import { editor, sourceOf } from '../design/editor.svelte.ts';
  import { defaultName } from '../design/names.ts';
  import { rowProblems } from '../design/rows.ts';
  import { modelOf, setupOf } from '../design/setups.ts';
  import Defined from '../help/Defined.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { go, link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  const HINTS: Record<SettingAxis, string> = {
    family: 'ising, local1d',
    qubits: '4..8',
    beta: '0.5, 1, 2',
    shots: '1e3, 1e4, 1e5',
    solver: 'qis, gd, am-qis',
    bb: 'on, off',
    complete: 'on, off',
    stepSize: '10, 20, 40',
    history: '5, 10',
    rcond: '1e-7, 1e-10',
    seed: '1..10',
    shotSeed: '1..10',
    size: '1..5',
    sites: '0-1; 2-3',
    data: '',
  };

  const { draft } = editor;
  const model = modelOf(draft);
  let name = $state('');
  let isPaired = $state(false);
  let wantsQuantities = $state(false);
  let chosenSets = $state<string[]>([]);
  const simulated = draft.targets.kind === 'simulated';
  const sets = new Query(() => (simulated ? undefined : lab('dataSets.list', {})));
  const SIMULATED_ONLY: Axis[] = ['family', 'qubits', 'shots', 'seed', 'shotSeed'];
  const named = parameterNames(
    model.terms.filter(({ fixed }) => fixed || simulated || draft.goal === 'thermometry'),
  );
  const offered: Axis[] = [
    ...named.slice(0, 16).map((own) => `${NAMED_AXIS}${own}` as const),
    'size',
    'sites',
    ...AXES.filter(
      (axis) =>
        !['size', 'sites', 'data'].includes(axis) && (simulated || !SIMULATED_ONLY.includes(axis)),
    ),
  ];
  const typed = $state<Partial<Record<Axis, string>>>(
    draft.solvers.length > 1 ? { solver: draft.solvers.join(', ') } : {},
  );

  const swept = $derived(Object.keys(typed) as Axis[]);
  let added = $state<Axis>();

  const plan = $derived.by((): { study: Study; runs: number } | string => {
    try {
      if (rowProblems(draft).length > 0 || model.terms.length === 0)
        return 'The design has terms to mend first.';
      const lists = swept
        .filter((axis) => typed[axis]?.trim())
        .map((axis) => [axis, parseAxisValues(axis, typed[axis] ?? '')]);
      const sweep = Object.fromEntries(
        chosenSets.length > 0 ? [...lists, ['data', chosenSets]] : lists,
      ) as Sweep;
      const axes = axesOf([sweep]);
      if (axes.length === 0) return 'Add a setting to sweep, and give its values.';
      const study: Study = {
        name:
          name.trim() || `${draft.name || defaultName(draft)} by ${axes.map(axisLabel).join(', ')}`,
        kind: 'sweep',
        setup: {
          ...setupOf(draft, undefined, model),
          quantities: wantsQuantities || isSeries(sweep) ? {} : undefined,
        },
        sweeps: isPaired ? paired(sweep) : [sweep],
      };
      const points = studyPoints(study);
      runAt(study, points[0], draft.targets.kind === 'simulated' ? draft.targets : null);
      return { study, runs: points.length };
    } catch (error) {
      return sentence(messageOf(error));
    }
  });

  async function create(paused: boolean): Promise<void> {
    if (typeof plan === 'string') return;
    const study = { ...plan.study, setup: { ...plan.study.setup, source: await sourceOf(draft) } };
    go('studies', await lab('studies.create', { study, data: draft.targets, paused }));
  }
</script>

<Panel title="New study" fill>
  <div class="padded stack scroll form">
    <p>
      It sweeps the <a href={link('design')}>present design</a>: {describeModel(model)} on {counted(
        draft.qubits,
        'qubit',
      )}, β = {draft.beta}, with
      {draft.targets.kind === 'simulated' ? 'simulated' : 'measured'} values. Every combination of the
      values below is one run, and all other settings stay as designed.
    </p>
    <div class="fields" style:--field="190px">
      <label class="field wide"><span>Name</span><input maxlength="300" bind:value={name} /></label>
      {#each swept as axis (axis)}
        <div class="wide row bottom">
          <label class="field fill">
            <span><Defined label={axisLabel(axis)} /></span><input
              placeholder="as in {isNamedAxis(axis) ? '0, 0.5, 1' : HINTS[axis]}"
              spellcheck="false"
              bind:value={typed[axis]}
              {@attach (input) => void (axis === added && input.focus())}
            />
          </label>
          <IconButton
            label="Do not sweep {axisLabel(axis)}"
            icon={X}
            onclick={() => Reflect.deleteProperty(typed, axis)}
          />
        </div>
      {/each}
      {#key swept.length}
        <SelectField
          label="Add a setting to sweep"
          value=""
          options={[
            ['', 'Choose a setting…'],
            ...offered
              .filter((axis) => !(axis in typed))
              .map((axis) => [axis, axisLabel(axis)] as const),
          ]}
          onchange={(axis) => axis && (typed[(added = axis)] = '')}
        />
      {/key}
      {#if sets.value?.length}
        <div class="wide row wrap" role="group" aria-label="Data sets">
          <span class="muted">Data sets, in the order that you tick them:</span>
          {#each sets.value as set (set.id)}
            <label class="check">
              <input
                type="checkbox"
                onchange={({ currentTarget }) =>
                  (chosenSets = currentTarget.checked
                    ? [...chosenSets, set.name]
                    : chosenSets.filter((own) => own !== set.name))}
              />
              {set.name}
            </label>
          {/each}
        </div>
      {/if}
      <div class="wide row wrap">
        <label class="check" title="As for data sets and their nominal β">
          <input type="checkbox" bind:checked={isPaired} /> Take the lists side by side, not in every
          combination
        </label>
        <label class="check" title="Always, where subsystems, data sets or named values are swept">
          <input type="checkbox" bind:checked={wantsQuantities} /> Compute the quantities of each run
        </label>
      </div>
    </div>
    <div class="row">
      <button
        class="primary"
        disabled={typeof plan === 'string'}
        onclick={() => attempt(() => create(false))}
      >
        <Play size={14} /> Run study
      </button>
      <button disabled={typeof plan === 'string'} onclick={() => attempt(() => create(true))}>
        Prepare for a cluster
      </button>
      <output class="muted" aria-label="Size of the study">
        {typeof plan === 'string' ? plan : counted(plan.runs, 'run')}
      </output>
    </div>
  </div>
</Panel>

<style>
  .form {
    max-width: 680px;
  }
</style>
