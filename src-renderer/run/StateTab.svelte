<script lang="ts">
  import type { StateReport } from '../../src-shared/contract/result.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { positions, type Plot } from '../../src-shared/figures/plot.ts';
  import ChartPanel from '../charts/ChartPanel.svelte';
  import Loaded from '../controls/Loaded.svelte';
  import Segments from '../controls/Segments.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import Predictions from './Predictions.svelte';

  let { run }: { run: RunDetail } = $props();

  const { id, qubits } = $derived(run);
  const report = new Query(() => lab('runs.state', { id }));
  let part = $state<'re' | 'im'>('re');

  const spectrum = ({ energies, probabilities }: StateReport): Plot => ({
    kind: 'curves',
    x: { label: 'energy' },
    y: { label: 'probability', log: true },
    series: [{ label: 'levels', x: energies, y: probabilities, mark: 'dots', style: 0 }],
  });

  function density({ matrix }: StateReport): Plot {
    const plain = positions(matrix.re.length).map((k) =>
      qubits ? k.toString(2).padStart(qubits, '0') : String(k),
    );
    const values = matrix[part] ?? matrix.re.map((row) => row.map(() => 0));
    return {
      kind: 'heatmap',
      label: part === 're' ? 'Re ρ' : 'Im ρ',
      names: { plain, shown: (k) => plain[k] },
      values,
    };
  }
</script>

{#if qubits}<Predictions {id} />{/if}
<Loaded query={report} waiting="Diagonalising…">
  {#snippet children(own)}
    <div class="fill columns">
      <ChartPanel
        title="Spectrum"
        plot={spectrum(own)}
        stem="run-{id}-spectrum"
        note={run.status === 'boundary'
          ? 'Some coefficients are unbounded, so these energies are only where the fit stopped.'
          : null}
      />
      <ChartPanel title="Density matrix" plot={density(own)} stem="run-{id}-rho-{part}">
        {#snippet controls()}<Segments
            label="Part"
            options={{ re: 'Real', im: 'Imaginary' }}
            bind:value={part}
          />{/snippet}
      </ChartPanel>
    </div>
  {/snippet}
</Loaded>
