<script lang="ts">
  import type { PositivityViolation } from '../../src-shared/contract/warning.ts';
  import { decimals, significant } from '../../src-shared/display.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import DataTable from '../controls/DataTable.svelte';
  import Panel from '../controls/Panel.svelte';

  let { violation }: { violation: PositivityViolation } = $props();
</script>

<Panel title="Positivity violation" fill>
  <p class="padded">
    The measured mean of this sum is {typeset(significant(violation.measuredMean, 7))}, but none of
    its eigenvalues exceeds
    {typeset(significant(violation.upperBound, 7))}. So no state gives these values.
  </p>
  <DataTable
    label="Terms of the sum"
    rows={violation.terms}
    columns={[
      { label: 'term', value: ({ term }) => term, notation: 'term' },
      {
        label: 'weight',
        right: true,
        value: ({ weight }) => weight,
        text: ({ weight }) => decimals(weight),
      },
    ]}
  />
</Panel>
