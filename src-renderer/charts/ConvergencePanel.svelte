<script lang="ts">
  import Segments from '../controls/Segments.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import ChartPanel from './ChartPanel.svelte';
  import { ABSCISSAS, convergencePlot, QUANTITIES } from './convergence.ts';
  import type { Trace } from './convergence.ts';

  interface Props {
    traces: readonly Trace[];
    stem: string;
    /** What to show until the user chooses. */
    first: keyof typeof QUANTITIES;
  }
  let { traces, stem, first }: Props = $props();

  let chosen = $state<keyof typeof QUANTITIES>();
  let abscissa = $state<keyof typeof ABSCISSAS>('iteration');

  const quantity = $derived(chosen ?? first);
  // Beside a long curve, a short one would be a spike at the axis.
  const lengths = $derived(
    traces.map(({ history }) => history?.iteration.length ?? 0).filter((own) => own > 1),
  );
  const log = $derived(Math.max(...lengths) > 25 * Math.min(...lengths));
</script>

<ChartPanel
  title="Convergence"
  plot={convergencePlot(traces, quantity, abscissa, log)}
  stem="{stem}-{quantity}{abscissa === 'iteration' ? '' : `-by-${abscissa}`}"
  logs={['x']}
>
  {#snippet controls()}
    <Segments
      label="Quantity"
      options={QUANTITIES}
      bind:value={() => quantity, (own) => (chosen = own)}
    />
    <SelectField
      bare
      label="Against"
      value={abscissa}
      options={Object.entries(ABSCISSAS) as [typeof abscissa, string][]}
      onchange={(own) => (abscissa = own)}
    />
  {/snippet}
</ChartPanel>
