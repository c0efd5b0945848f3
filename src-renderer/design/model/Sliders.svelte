<script lang="ts">
  import type { Parameter } from '../../../src-shared/model/model-file.ts';
  import Panel from '../../controls/Panel.svelte';
  import Slider from './Slider.svelte';

  interface Props {
    parameters: readonly (Parameter & { unit?: string })[];
    disabled: boolean;
    /** Called at each position of a slider that is being dragged. */
    onmove: (name: string, value: number) => void;
    onchange: (parameter: Parameter) => void;
  }
  let { parameters, disabled, onmove, onchange }: Props = $props();
</script>

<Panel title="Parameters" shrinks>
  <fieldset class="padded scroll" {disabled}>
    <span></span><span></span><span class="muted">value</span><span class="muted">min</span>
    <span class="muted">max</span><span></span>
    {#each parameters as parameter (parameter.name)}
      <Slider {parameter} onmove={(value) => onmove(parameter.name, value)} {onchange} />
    {:else}
      <p class="muted">This model has no parameters.</p>
    {/each}
  </fieldset>
</Panel>

<style>
  fieldset {
    display: grid;
    grid-template-columns: auto minmax(60px, 1fr) 64px 46px 46px auto;
    gap: 3px 4px;
    align-items: center;
    min-width: 0;
    max-height: 200px;
    margin: 0;
    padding-top: 4px;
    border: 0;
  }
  span {
    font-size: 11.5px;
  }
  p {
    grid-column: 1 / -1;
  }
</style>
