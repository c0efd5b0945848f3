<script lang="ts">
  import { ENGINES, SOLVERS } from '../../src-shared/contract/experiment.ts';
  import type { SolverName, SolverSettings } from '../../src-shared/contract/experiment.ts';
  import { describeEngine, isApproximate } from '../../src-shared/runs/description.ts';
  import { heeds } from '../../src-shared/runs/solver-properties.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import Defined from '../help/Defined.svelte';
  import EstimatorField from './EstimatorField.svelte';
  import { editor } from './editor.svelte.ts';
  import { hasKnownLoss } from './setups.ts';

  const ABOUT: Record<SolverName, string> = {
    auto: 'The fastest, and converges wherever a solution exists',
    newton: 'Damped Newton steps',
    qis: 'Quantum iterative scaling, as published',
    gd: 'Gradient descent, as published',
    'am-qis': 'QIS with Anderson mixing, as published',
    'lbfgs-gd': 'L-BFGS with unit steps, as published',
  };

  const { solvers, options, engine } = $derived(editor.draft);
  const applies = (option: keyof SolverSettings): boolean =>
    solvers.some((name) => heeds(name, option));
  const set = (own: Partial<SolverSettings>): void =>
    editor.change({ options: { ...options, ...own } }, Object.keys(own)[0]);
  const toggle = (name: SolverName): void =>
    editor.change({ solvers: SOLVERS.filter((own) => solvers.includes(own) !== (own === name)) });
</script>

<Panel title="Solvers">
  <div class="padded fields">
    <div class="wide fields" style:--field="70px" role="group" aria-label="Solvers to run">
      {#each SOLVERS as name (name)}
        <button
          aria-pressed={solvers.includes(name)}
          title={ABOUT[name]}
          onclick={() => toggle(name)}
        >
          {name}
        </button>
      {/each}
    </div>
    <NumberField
      label="Residual tolerance"
      value={options.tolerance}
      onchange={(tolerance) => set({ tolerance })}
    />
    <NumberField
      label="Maximum iterations"
      whole
      least={0}
      blank="automatic"
      value={options.maxIterations}
      onchange={(maxIterations) => set({ maxIterations })}
    />
    {#if hasKnownLoss(editor.draft)}
      <NumberField
        label="Or loss tolerance"
        blank="not used"
        value={options.lossTolerance}
        onchange={(lossTolerance) => set({ lossTolerance })}
      />
    {:else if applies('penalty')}
      <NumberField
        label="Penalty κ"
        least={0}
        blank="if needed"
        value={options.penalty}
        onchange={(penalty) => set({ penalty })}
      />
    {/if}
    {#if applies('stepSize')}
      <NumberField
        label="Step size"
        blank="as published"
        value={options.stepSize}
        onchange={(stepSize) => set({ stepSize })}
      />
    {/if}
    {#if applies('history')}
      <NumberField
        label="History"
        whole
        value={options.history}
        onchange={(history) => set({ history })}
      />
    {/if}
    {#if applies('rcond')}
      <NumberField
        label="rcond"
        least={0}
        value={options.rcond}
        onchange={(rcond) => set({ rcond })}
      />
    {/if}
    {#if applies('complete')}
      <div class="wide row wrap">
        <label class="check">
          <input
            type="checkbox"
            checked={options.complete}
            onchange={() => set({ complete: !options.complete })}
          />
          <Defined label="Completion" />
        </label>
        {#if applies('bb')}
          <label class="check">
            <input type="checkbox" checked={options.bb} onchange={() => set({ bb: !options.bb })} />
            <Defined label="Barzilai–Borwein" />
          </label>
        {/if}
      </div>
    {/if}
  </div>
</Panel>
<Panel title="Engine">
  <div class="padded fields">
    <SelectField
      label="Engine"
      value={engine.name}
      options={ENGINES.filter((own) => own !== 'lanczos').map(
        (own) => [own, describeEngine(own)] as const,
      )}
      onchange={(name) => editor.change({ engine: { ...engine, name } })}
    />
    <NumberField
      label="Accuracy in μ"
      blank="default"
      disabled={!isApproximate(engine.name)}
      value={engine.accuracy}
      onchange={(accuracy) => editor.change({ engine: { ...engine, accuracy } }, 'accuracy')}
    />
    {#if !hasKnownLoss(editor.draft)}<EstimatorField
        value={editor.draft.estimator ?? 'auto'}
        onchange={(estimator) => editor.change({ estimator })}
      />{/if}
  </div>
</Panel>
