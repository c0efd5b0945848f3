<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { describeModel } from '../../src-shared/runs/description.ts';
  import { AXES } from '../../src-shared/contract/study.ts';
  import type { Axis, Study, Sweep } from '../../src-shared/contract/study.ts';
  import { counted } from '../../src-shared/display.ts';
  import { messageOf } from '../../src-shared/input-error.ts';
  import { AXIS_LABELS, runAt, studyPoints } from '../../src-shared/studies/expand.ts';
  import { parseAxisValues } from '../../src-shared/studies/parse-values.ts';
  import { sentence } from '../controls/notation.ts';
  import Panel from '../controls/Panel.svelte';
  import { editor, sourceOf } from '../design/editor.svelte.ts';
  import { rowProblems } from '../design/rows.ts';
  import { modelOf, setupOf } from '../design/setups.ts';
  import { lab } from '../host/lab.ts';
  import { go, link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  const HINTS: Record<Axis, string> = {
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
  };

  const { draft } = editor;
  const model = modelOf(draft);
  let name = $state('');
  const typed = $state<Partial<Record<Axis, string>>>(
    draft.solvers.length > 1 ? { solver: draft.solvers.join(', ') } : {},
  );

  const plan = $derived.by((): { study: Study; runs: number } | string => {
    try {
      if (rowProblems(draft).length > 0 || model.terms.length === 0)
        return 'The design has terms to mend first.';
      const axes = AXES.filter((axis) => typed[axis]?.trim());
      if (axes.length === 0) return 'Give values for at least one setting.';
      const sweep: Sweep = Object.fromEntries(
        axes.map((axis) => [axis, parseAxisValues(axis, typed[axis] ?? '')]),
      );
      const title =
        name.trim() ||
        `${draft.name || describeModel(model)} by ${axes.map((axis) => AXIS_LABELS[axis]).join(', ')}`;
      const study: Study = {
        name: title,
        kind: 'sweep',
        setup: setupOf(draft, undefined, model),
        sweeps: [sweep],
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
  <div class="padded stack scroll">
    <p>
      It sweeps the <a href={link('design')}>present design</a>: {describeModel(model)} on {counted(
        draft.qubits,
        'qubit',
      )}, β = {draft.beta}, with
      {draft.targets.kind === 'simulated' ? 'simulated' : 'measured'} values. Every combination of the
      values below is one run; a blank setting stays as designed.
    </p>
    <div class="fields" style:--field="190px">
      <label class="field wide"><span>Name</span><input maxlength="300" bind:value={name} /></label>
      {#each AXES as axis (axis)}
        <label class="field">
          <span>{AXIS_LABELS[axis]}</span><input
            placeholder="as in {HINTS[axis]}"
            spellcheck="false"
            bind:value={typed[axis]}
          />
        </label>
      {/each}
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
