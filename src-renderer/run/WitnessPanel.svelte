<script lang="ts">
  import type { Witness } from '../../src-shared/contract/result.ts';
  import { decimals, significant } from '../../src-shared/display.ts';
  import DataTable from '../controls/DataTable.svelte';
  import { typeset } from '../controls/notation.ts';
  import Panel from '../controls/Panel.svelte';

  let { witness }: { witness: Witness } = $props();
</script>

<Panel title="Witness" fill>
  <p class="padded">
    The measured mean of this sum is {typeset(significant(witness.measuredMean, 7))}, but none of
    its eigenvalues exceeds
    {typeset(significant(witness.upperBound, 7))}. So no state gives these values.
  </p>
  <DataTable
    label="Terms of the witness"
    rows={witness.terms}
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
