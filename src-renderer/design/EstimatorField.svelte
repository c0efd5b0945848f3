<script lang="ts">
  import { ESTIMATORS } from '../../src-shared/contract/experiment.ts';
  import SelectField from '../controls/SelectField.svelte';

  type Choice = (typeof ESTIMATORS)[number];

  let { value, onchange }: { value: Choice; onchange: (value: Choice) => void } = $props();
</script>

<SelectField
  wide
  label="Estimator"
  {value}
  options={[
    ['auto', 'Automatic'],
    ['maximum-entropy', 'Maximum entropy'],
    ['pseudolikelihood', 'Pseudolikelihood'],
  ]}
  {onchange}
/>
